import json
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def sine():
    """Example 1 of the paper, with m = 4 and n = 5."""
    return np.sin(np.arange(4, 21))


@pytest.fixture
def command(tmp_path, monkeypatch):
    """The installed `acsa` command, with a home of its own."""
    for name in ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    return str(Path(sysconfig.get_path("scripts"), "acsa"))


@pytest.fixture
def cli(command, tmp_path):
    """Runs a subcommand with keywords as its flags, and returns its JSON."""

    def run(subcommand, tensor, **keywords):
        keywords["vector" if tensor.ndim == 1 else "tensor"] = tensor
        words = [command, subcommand, "--json"]
        for name, value in keywords.items():
            if isinstance(value, np.ndarray):
                np.save(tmp_path / name, value)
                value = tmp_path / f"{name}.npy"
            words.append("--" + name.replace("_", "-") + ("" if value is True else f"={value}"))
        return json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)

    return run
