"""Writes a section's table and plot into the manual, and its headline into the README."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure


@dataclass(frozen=True)
class Result:
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    figure: Figure | None = None
    headline: str = ""  # for the README
    caption: str = ""  # what the figure shows

    def table(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def percent(share: float) -> str:
    """To two digits, with no exponent."""
    rounded = float(f"{100 * share:.2g}")
    return f"{rounded:g}%" if rounded >= 0.001 else "<0.001%"


def publish(page: Path, readme: Path, name: str, result: Result) -> None:
    body = f"\n{result.table()}\n"
    if result.figure is not None:
        (page.parent / "images").mkdir(exist_ok=True)
        result.figure.savefig(page.parent / "images" / f"bench_{name}.png")
        body += f"![{result.caption}](images/bench_{name}.png)\n\n"
    replace_block(page, name, body)
    if result.headline:
        replace_block(readme, name, f"\n{result.headline}\n")


def replace_block(page: Path, name: str, body: str) -> None:
    """Replaces what stands between <!-- bench NAME --> and <!-- end -->."""
    start, end = f"<!-- bench {name} -->\n", "<!-- end -->"
    text, found = re.subn(
        f"{start}.*?{end}",
        lambda _: start + body + end,
        page.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    if found != 1:
        sys.exit(f"{page} needs the line {start.strip()} once, followed by {end}.")
    page.write_text(text, encoding="utf-8")
