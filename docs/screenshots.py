#!/usr/bin/env python3
"""Regenerates the README's pictures by running the explorer in tmux.

    docs/screenshots.py target/release/acsa

It needs tmux, Pillow and the DejaVu Sans Mono font.
"""

import argparse
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

Rgb = tuple[int, ...]

BACKGROUND: Rgb = (24, 26, 31)
FOREGROUND: Rgb = (220, 223, 228)
CELL_WIDTH, CELL_HEIGHT, FONT_SIZE, MARGIN = 10, 20, 16, 10
TIMEOUT_SECONDS = 60


@dataclass(frozen=True)
class Scene:
    """A picture. Each action presses some keys, and then waits for a text to appear."""

    name: str
    arguments: str
    actions: list[tuple[str, str]]
    columns: int = 96
    rows: int = 26


SCENES = [
    Scene("run", "", [("", "converged: local minimum")]),
    Scene("step", "-n 3", [("", "done"), ("Tab Home", "Start 0"), ("", "▼")], 110, 32),
    Scene(
        "proof",
        "--family hilbert -n 1e6 --target max --method auto",
        [("", "converged: local maximum")],
    ),
    Scene("modes", "tide.csv", [("", "unexplained")], 110, 30),
]


@dataclass(frozen=True)
class Style:
    foreground: Rgb = FOREGROUND
    background: Rgb = BACKGROUND
    attributes: frozenset[int] = frozenset()


# The numbers of the SGR escape sequence, from ECMA-48.
BOLD, DIM, UNDERLINE, REVERSE = 1, 2, 4, 7
ATTRIBUTES_ENDED_BY = {22: {BOLD, DIM}, 24: {UNDERLINE}, 27: {REVERSE}}


def xterm_colour(index: int) -> Rgb:
    """A colour of the 6x6x6 cube or of the grey ramp. The explorer uses no others."""
    if index >= 232:
        return (8 + 10 * (index - 232),) * 3
    levels = ((index - 16) // place % 6 for place in (36, 6, 1))
    return tuple(55 + 40 * level if level else 0 for level in levels)


def restyled(style: Style, parameters: str) -> Style:
    codes = (int(code or 0) for code in parameters.split(";"))
    for code in codes:
        if code == 0:
            style = Style()
        elif code in (38, 48):
            _, index = next(codes), next(codes)
            colour = xterm_colour(index)
            if code == 38:
                style = replace(style, foreground=colour)
            else:
                style = replace(style, background=colour)
        elif code == 39:
            style = replace(style, foreground=FOREGROUND)
        elif code == 49:
            style = replace(style, background=BACKGROUND)
        elif code in ATTRIBUTES_ENDED_BY:
            style = replace(style, attributes=style.attributes - ATTRIBUTES_ENDED_BY[code])
        else:
            style = replace(style, attributes=style.attributes | {code})
    return style


def cells(capture: str) -> Iterator[tuple[int, int, str, Style]]:
    """The column, row, character and style of each cell. A style carries over to the next row."""
    style = Style()
    for row, line in enumerate(capture.splitlines()):
        column = 0
        for parameters, character in re.findall(r"\x1b\[([\d;]*)m|(.)", line):
            if character:
                yield column, row, character, style
                column += 1
            else:
                style = restyled(style, parameters)


def draw_shape(pen: ImageDraw.ImageDraw, x: int, y: int, character: str, ink: Rgb) -> bool:
    """Draws blocks, braille and frames as a terminal does, without gaps. False for any other."""
    right, bottom = x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1
    centre = (x + CELL_WIDTH // 2, y + CELL_HEIGHT // 2)
    # Each end of a frame's lines, with the characters that reach it.
    ends = {
        (x, centre[1]): "─╮╯┤",
        (right, centre[1]): "─╭╰├",
        (centre[0], y): "│╰╯├┤",
        (centre[0], bottom): "│╭╮├┤",
    }
    if character == "░":
        for left, top in product(range(x, right + 1, 2), range(y, bottom + 1, 2)):
            pen.point((left, top), ink)
    elif character == "▀":
        pen.rectangle((x, y, right, centre[1] - 1), ink)
    elif "▁" <= character <= "█":
        eighths = ord(character) - ord("▁") + 1
        pen.rectangle((x, bottom + 1 - CELL_HEIGHT * eighths // 8, right, bottom), ink)
    elif "\u2800" <= character <= "\u28ff":
        dots = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
        for bit, (across, down) in enumerate(dots):
            if ord(character) >> bit & 1:
                left, top = x + 1 + across * CELL_WIDTH // 2, y + 1 + down * CELL_HEIGHT // 4
                pen.rectangle((left, top, left + 2, top + 2), ink)
    elif character in "".join(ends.values()):
        for end, characters in ends.items():
            if character in characters:
                pen.line([centre, end], ink)
    else:
        return False
    return True


def render(scene: Scene, capture: str) -> Image.Image:
    plain, bold = (
        ImageFont.truetype(f"DejaVuSansMono{face}.ttf", FONT_SIZE) for face in ("", "-Bold")
    )
    size = (scene.columns * CELL_WIDTH + 2 * MARGIN, scene.rows * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, BACKGROUND)
    pen = ImageDraw.Draw(image)
    for column, row, character, style in cells(capture):
        x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
        right, bottom = x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1
        ink, paper = style.foreground, style.background
        if DIM in style.attributes:
            ink = tuple((3 * a + 2 * b) // 5 for a, b in zip(ink, paper, strict=True))
        if REVERSE in style.attributes:
            ink, paper = paper, ink
        pen.rectangle((x, y, right, bottom), paper)
        if not draw_shape(pen, x, y, character, ink):
            font = bold if BOLD in style.attributes else plain
            pen.text((x, y), character, ink, font)
        if UNDERLINE in style.attributes:
            pen.line((x, bottom - 1, right, bottom - 1), ink)
    # A palette keeps the file small. Median cut leaves the commonest colours as they are.
    return image.quantize(128, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)


def capture(program: Path, scene: Scene, folder: str) -> str:
    """Plays the scene in a tmux server of its own, away from the user's presets."""
    environment = {**os.environ, "LC_ALL": "C.UTF-8", "ACSA_CONFIG_DIR": folder, "NO_COLOR": ""}

    def tmux(*words: str) -> str:
        command = ["tmux", "-u", "-S", f"{folder}/socket", "-f", os.devnull, *words]
        return subprocess.check_output(command, env=environment, cwd=folder, encoding="utf-8")

    shutil.copy(Path(__file__).parent.parent / "examples" / "tide.csv", folder)
    size = ["-x", str(scene.columns), "-y", str(scene.rows)]
    # With two words or more, tmux runs a command without a shell.
    command = ["env", str(program), *scene.arguments.split()]
    tmux("new-session", "-d", *size, *command, ";", "set", "status", "off")
    try:
        tmux("resize-window", *size)
        for keys, awaited in scene.actions:
            if keys:
                tmux("send-keys", *keys.split())
            deadline = time.monotonic() + TIMEOUT_SECONDS
            while awaited not in (screen := tmux("capture-pane", "-p")):
                if time.monotonic() > deadline:
                    raise SystemExit(f"{scene.name}: {awaited!r} did not appear in\n{screen}")
                time.sleep(0.1)
        # Let the last frame arrive.
        time.sleep(0.5)
        return tmux("capture-pane", "-p", "-e", "-N")
    finally:
        tmux("kill-server")


def main() -> None:
    parser = argparse.ArgumentParser(description="Regenerates the README's pictures.")
    parser.add_argument("program", type=Path, help="the acsa program, best a release build")
    program = parser.parse_args().program.resolve()
    if not program.is_file():
        parser.error(f"{program} does not exist; build it with cargo build --release")
    pictures = Path(__file__).parent / "pictures"
    pictures.mkdir(exist_ok=True)
    for scene in SCENES:
        with tempfile.TemporaryDirectory() as folder:
            image = render(scene, capture(program, scene, folder))
        path = pictures / f"{scene.name}.png"
        image.save(path, optimize=True)
        print(f"{path}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
