"""The Python of the manual's pages."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def python_blocks(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), flags=re.DOTALL)


def run_page(page):
    """Returns the names that its examples leave, each of which continues from those before it."""
    names = {}
    for block in python_blocks(page):
        exec(block, names)
    return names
