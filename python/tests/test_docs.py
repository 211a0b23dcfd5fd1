"""The manual's examples run, in order."""

import re
from pathlib import Path

import matplotlib

ROOT = Path(__file__).parents[2]


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


def test_examples(tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    for page in ("README.md", "docs/python.md"):
        names = {}
        for example in examples(page):
            exec(compile(example, page, "exec"), names)
    assert (tmp_path / "eigenpair.png").stat().st_size > 0
