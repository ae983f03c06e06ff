#!/usr/bin/env python3
"""Makes the manual's pictures from the real planner, run in tmux.

    cargo build --release && docs/picture.py

Given a file, it takes any other screen: picture.py --size 80x24 --theme light --out day.svg scenarios/shop-day.ron -- Down +
"""

import argparse
import html
import os
import re
import subprocess
import tempfile
import time
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parent.parent
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 20, 14
# xterm's defaults.
SIXTEEN: list[str] = (
    "000000 cd0000 00cd00 cdcd00 0000ee cd00cd 00cdcd e5e5e5 7f7f7f ff0000 00ff00 ffff00 5c5cff ff00ff 00ffff ffffff".split()
)
# Fonts leave seams between blocks, so each is a rectangle: top and height as shares of a cell, and opacity.
BLOCKS: dict[str, tuple[float, float, float]] = {
    **{glyph: (1 - eighths / 8, eighths / 8, 1) for eighths, glyph in enumerate("▁▂▃▄▅▆▇█", 1)},
    **{glyph: (0.1, 0.85, opacity) for glyph, opacity in zip("░▒▓", (0.3, 0.4, 0.7))},
    "━": (0.42, 0.18, 1),
    "─": (0.48, 0.05, 1),
    "▌": (0, 1, 1),
    "▐": (0, 1, 1),
}
# Those that do not fill their cell's width: left and width as shares of it.
NARROW: dict[str, tuple[float, float]] = {"▌": (0, 0.5), "▐": (0.5, 0.5), "│": (0.45, 0.11)}
BLOCKS["│"] = (0, 1, 1)


@dataclass(frozen=True)
class Shot:
    file: str
    size: str
    keys: tuple[str, ...] = ()
    theme: str = "dark"
    today: str = "2027-01-01"


MANUAL: dict[str, Shot] = {
    "week": Shot("scenarios/restaurant.ron", "180x38", ("Down", "Right", "Right", "Space"), today="2027-01-12"),
    "month": Shot("scenarios/ward.ron", "150x32"),
    "day": Shot("scenarios/shop-day.ron", "120x34"),
    "person": Shot("scenarios/ward.ron", "130x32", ("Down",) * 7 + ("s",)),
    "cover": Shot("scenarios/drivers.ron", "100x26", ("Right", "Right", "c"), "light"),
    "rule": Shot("scenarios/ward.ron", "100x28", ("Tab", "Tab", "Tab", "a", "sunday", "Enter"), "light"),
    "year": Shot("scenarios/building-site.ron", "130x30"),
    "tipping-points": Shot("scenarios/building-site.ron", "150x30", ("BTab", "Down")),
}


@dataclass(frozen=True)
class Style:
    ink: str | None = None
    paper: str | None = None
    bold: bool = False
    dim: bool = False
    reverse: bool = False
    underline: bool = False


def colour(index: int) -> str:
    if index < 16:
        return "#" + SIXTEEN[index]
    if index >= 232:
        return "#" + f"{8 + 10 * (index - 232):02x}" * 3
    levels: list[int] = [(index - 16) // step % 6 for step in (36, 6, 1)]
    return "#" + "".join(f"{level and 55 + 40 * level:02x}" for level in levels)


def restyled(style: Style, codes: str) -> Style:
    numbers: Iterator[int] = (int(code or 0) for code in codes.split(";"))
    switches: dict[int, dict] = {
        0: vars(Style()), 1: {"bold": True}, 2: {"dim": True}, 7: {"reverse": True},
        4: {"underline": True}, 24: {"underline": False},
        22: {"bold": False, "dim": False}, 27: {"reverse": False}, 39: {"ink": None}, 49: {"paper": None},
    }  # fmt: skip
    for code in numbers:
        if code in switches:
            style = replace(style, **switches[code])
        elif code // 10 in (9, 10):
            style = replace(style, **{"ink" if code < 100 else "paper": colour(8 + code % 10)})
        elif code // 10 in (3, 4):
            index: int = (next(numbers), next(numbers))[1] if code % 10 == 8 else code % 10
            style = replace(style, **{"ink" if code < 40 else "paper": colour(index)})
    return style


def cells(screen: str) -> Iterator[tuple[int, int, str, Style]]:
    row, column, style = 0, 0, Style()
    for codes, glyph in re.findall(r"\x1b\[([\d;]*)m|(.)", unicodedata.normalize("NFC", screen), re.DOTALL):
        if not glyph:
            style = restyled(style, codes)
        elif glyph == "\n":
            row, column = row + 1, 0
        else:
            yield row, column, glyph, style
            column += 2 if unicodedata.east_asian_width(glyph) in "WF" else 1


def svg(screen: str, columns: int, rows: int, is_light: bool) -> str:
    corner: Style = next(cells(screen))[3]
    plain_ink, plain_paper = ("#000000", "#ffffff") if is_light else ("#e5e5e5", "#000000")
    plain_paper = corner.paper or plain_paper
    width, height = columns * CELL_WIDTH + 2 * MARGIN, rows * CELL_HEIGHT + 2 * MARGIN
    parts: list[str] = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
        'font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15" shape-rendering="crispEdges">',
        f'<rect width="{width}" height="{height}" rx="8" fill="{plain_paper}"/>',
    ]
    runs = groupby(cells(screen), lambda it: (it[0], it[3], BLOCKS.get(it[2]), it[2] in NARROW and it[1]))
    for (row, style, block, _), group in runs:
        run: list[tuple[int, str]] = [(MARGIN + column * CELL_WIDTH, glyph) for _, column, glyph, _ in group]
        ink, paper = style.ink or plain_ink, style.paper or plain_paper
        ink, paper = (paper, ink) if style.reverse else (ink, paper)
        y, opacity = MARGIN + row * CELL_HEIGHT, 0.55 if style.dim else 1
        across: str = f'x="{run[0][0]}" width="{run[-1][0] - run[0][0] + CELL_WIDTH}"'
        letters: list[tuple[int, str]] = [(x, glyph) for x, glyph in run if glyph != " "]
        if paper != plain_paper:
            parts.append(f'<rect {across} y="{y}" height="{CELL_HEIGHT}" fill="{paper}"/>')
        if block:
            top, tall, shade = block
            if run[0][1] in NARROW:
                left, wide = NARROW[run[0][1]]
                across = f'x="{run[0][0] + left * CELL_WIDTH:g}" width="{wide * CELL_WIDTH:g}"'
            down: str = f'y="{y + top * CELL_HEIGHT:g}" height="{tall * CELL_HEIGHT:g}"'
            faint: str = f' opacity="{opacity * shade:g}"' * (opacity * shade < 1)
            parts.append(f'<rect {across} {down} fill="{ink}"{faint}/>')
        elif letters:
            look: str = f'fill="{ink}"' + ' font-weight="bold"' * style.bold + f' opacity="{opacity}"' * style.dim
            look += ' text-decoration="underline"' * style.underline
            # Other scripts may come from a font of another width, so only ASCII letters run on from one another.
            words = groupby(enumerate(letters), lambda it: it[1][0] - it[0] * CELL_WIDTH if it[1][1].isascii() else -it[0])
            pieces: list[list[tuple[int, str]]] = [[letter for _, letter in word] for _, word in words]
            spans: str = "".join(
                f'<tspan x="{word[0][0]}">{html.escape("".join(glyph for _, glyph in word))}</tspan>' for word in pieces
            )
            parts.append(f'<text y="{y + 15}" {look}>{spans}</text>')
    return "\n".join([*parts, "</svg>\n"])


def capture(binary: str, shot: Shot, columns: int, rows: int) -> str:
    with tempfile.TemporaryDirectory() as state:
        environment: dict[str, str] = {
            **os.environ, "ROTAPLAN_STATE_DIR": state, "ROTAPLAN_THEME": shot.theme, "ROTAPLAN_TODAY": shot.today,
        }  # fmt: skip
        environment.pop("NO_COLOR", None)

        def tmux(*words: str) -> str:
            command: list[str] = ["tmux", "-u", "-f", os.devnull, "-S", f"{state}/socket", *words]
            return subprocess.run(command, env=environment, check=True, capture_output=True, encoding="utf-8").stdout

        def settle() -> None:
            time.sleep(0.5)
            while re.search(r"planning…|searching ·|Reading|Esc stops|\A\s*\Z", tmux("capture-pane", "-p")):
                time.sleep(0.1)

        tmux("new-session", "-d", "-x", str(columns), "-y", str(rows), binary, str(ROOT / shot.file))
        try:
            settle()
            tmux("send-keys", "", *shot.keys)
            settle()
            return tmux("capture-pane", "-p", "-e", "-N")
        finally:
            tmux("kill-session")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", default=str(ROOT / "target/release/rotaplan"))
    parser.add_argument("--out", type=Path, default=Path("screen.svg"))
    parser.add_argument("--size", default="120x33")
    parser.add_argument("--theme", default="dark")
    parser.add_argument("--light", action="store_true", help="a white background, where the theme paints none")
    parser.add_argument("file", nargs="?")
    parser.add_argument("keys", nargs="*", help="as tmux names them")
    options: argparse.Namespace = parser.parse_args()
    shots: dict[Path, Shot] = {ROOT / f"docs/pictures/{name}.svg": shot for name, shot in MANUAL.items()}
    if options.file:
        shots = {options.out: Shot(str(Path(options.file).resolve()), options.size, tuple(options.keys), options.theme)}
    for path, shot in shots.items():
        columns, rows = map(int, shot.size.split("x"))
        picture: str = svg(capture(options.binary, shot, columns, rows), columns, rows, options.light)
        path.write_text(picture, encoding="utf-8")


if __name__ == "__main__":
    main()
