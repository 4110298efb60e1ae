"""Measures speed and accuracy, and rewrites the figures of docs/performance.md and the README."""

import argparse
import shutil
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "examples"))
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "build" / "python"))
import cap_tables
import dielectric
import engines
import equation
import janus
import long_range
import python_layer
import screening
import slabs
import solver
import speed
import walls
import ways
from measure import Bench
from page import publish

import moves

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "performance.md"
OWN_PAGES = {"cap_tables": ROOT / "docs" / "patches.md"}
SECTIONS = {
    section.__name__: section
    for section in (
        speed.machine,
        equation.nonlinear,
        equation.nonlinear_cost,
        screening.screening,
        janus.janus,
        cap_tables.cap_tables,
        ways.runs,
        ways.series,
        speed.cost,
        speed.isa,
        speed.degree,
        speed.size,
        speed.parallel,
        long_range.longrange,
        walls.walls,
        slabs.slabs,
        solver.sweeps,
        solver.drift,
        dielectric.dielectric,
        python_layer.python,
        engines.engines,
        moves.moves,
    )
}


def command_line() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="small, rough runs, as a trial")
    parser.add_argument(
        "--output",
        type=Path,
        metavar="DIR",
        help="where the pages and images go (default: in place, or output/bench with --quick)",
    )
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}; choose from {', '.join(SECTIONS)}")
    return arguments


def copy_of(page: Path, folder: Path | None) -> Path:
    """The page itself if there is no folder. An earlier copy is kept, with its results."""
    if folder is None:
        return page
    if not (folder / page.name).exists():
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(page, folder / page.name)
    return folder / page.name


def main() -> None:
    arguments = command_line()
    output = arguments.output or (ROOT / "output" / "bench" if arguments.quick else None)
    page, readme = copy_of(PAGE, output), copy_of(ROOT / "README.md", output)

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), arguments.quick)
        for name in arguments.sections or SECTIONS:
            print(f"Measuring: {name}", flush=True)
            start = time.monotonic()
            result = SECTIONS[name](bench)
            own_page = copy_of(OWN_PAGES[name], output) if name in OWN_PAGES else page
            publish(own_page, readme, name, result)
            print(f"\n{result.table()}\nThat took {time.monotonic() - start:.0f} s.\n")
    print(f"The results are in {page.parent}.")


if __name__ == "__main__":
    main()
