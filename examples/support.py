"""What the examples share: their command line, running LAMMPS, reading its files and plot style."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module, metadata, util
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.ticker import LogLocator, NullFormatter
from numpy.typing import NDArray

Array = NDArray[np.float64]

BLUE, RED, ORANGE, GREEN, PURPLE = "#2166ac", "#c0392b", "#e69f00", "#1b9e77", "#7b4ea3"
GREY, BLACK = "#8c8c8c", "#1a1a1a"
KT_REAL = 0.0019872067 * 298.15  # kT at 25 C, in kcal/mol
KT_NANO = 0.013806504 * 298.15  # and in pN nm

# Of LAMMPS's screen: this style's set-up lines, warnings, and the thermodynamic table.
PROGRESS = re.compile(r"polsphere|WARNING|\s+Step |(\s+[-+.\de]+)+\s*$")

mpl.rcParams["axes.spines.top"] = mpl.rcParams["axes.spines.right"] = False
mpl.rcParams["axes.titlesize"] = "medium"
mpl.rcParams["legend.frameon"] = False


def plugin_folders() -> list[Path]:
    """Where the plugin was built or put by hand. Empty if pip installed it: lmp then finds it."""
    named = os.environ.get("LAMMPS_PLUGIN_PATH", "").split(os.pathsep)
    folders = [Path(name).resolve() for name in named if name]
    if any((folder / "polsphereplugin.so").exists() for folder in folders):
        return folders
    if any(metadata.distributions(name="polsphere")):
        return folders
    build = Path(__file__).resolve().parents[1] / "build"
    if not (build / "polsphereplugin.so").exists():
        sys.exit(
            f"There is no polsphereplugin.so in {build}. Run `make build`, install polsphere "
            "with pip, or name the plugin's folder in LAMMPS_PLUGIN_PATH."
        )
    return [*folders, build]


def program(name: str) -> str:
    """A program from beside the running Python, or else from the PATH."""
    found = shutil.which(name, path=Path(sys.executable).parent) or shutil.which(name)
    if found is None:
        sys.exit(f"There is no {name} beside {sys.executable} or on the PATH.")
    return found


def lammps(
    script: Path,
    variables: Mapping[str, object],
    *,
    ranks: int = 1,
    threads: int = 1,
    progress: bool = False,
) -> str:
    """Runs a script in its own folder and returns the screen. Stops the program if it fails."""
    command = [program("mpiexec"), "-n", str(ranks)] if ranks > 1 else []
    command += [program("lmp"), "-in", script.name, "-nocite", "-nonbuf"]
    for name, value in variables.items():
        command += ["-var", name, str(value)]
    environment = {
        **os.environ,
        "LAMMPS_PLUGIN_PATH": os.pathsep.join(map(str, plugin_folders())),
        "OMP_NUM_THREADS": str(threads),
    }
    screen = []
    with subprocess.Popen(
        command,
        cwd=script.parent,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        for line in process.stdout or ():
            screen.append(line)
            if progress and PROGRESS.match(line):
                print(line, end="", flush=True)
    if process.returncode != 0:
        sys.exit(f"LAMMPS failed on {script}:\n{''.join(screen[-15:])}")
    return "".join(screen)


def package() -> Any:  # noqa: ANN401
    """The module polsphere, of the pip install or else of the build folder."""
    if util.find_spec("polsphere") is None:
        sys.path.append(str(Path(__file__).resolve().parents[1] / "build" / "python"))
    return import_module("polsphere")


def solver(*arguments: Any, **keywords: Any) -> Any:  # noqa: ANN401
    return package().Solver(*arguments, **keywords)


def pair_forces(of: Any, material: object, radius: float, gaps: Array) -> Array:  # noqa: ANN401
    """A Solver's force between two equal spheres at each gap, positive if they repel."""
    pairs = ([[0, 0, 0], [2 * radius + gap, 0, 0]] for gap in gaps)
    return np.array([of.compute(pair, material=material).force[1, 0] for pair in pairs])


def read_dump(path: Path) -> Array:
    """The numbers of a `dump custom`, as [frame, atom, column]."""
    frames = path.read_text().split("ITEM: TIMESTEP")[1:]
    tables = [frame.split("ITEM: ATOMS")[1].splitlines()[1:] for frame in frames]
    return np.array([np.loadtxt(table, ndmin=2) for table in tables])


def new_figure(panels: int, width: float = 4.2, height: float = 3.6) -> tuple[Figure, list[Axes]]:
    """A row of panels, each of that size in inches."""
    figure = Figure(figsize=(panels * width, height), dpi=110, layout="constrained")
    return figure, [figure.add_subplot(1, panels, place + 1) for place in range(panels)]


def plot_series(axes: Axes, distance: Array, forces: Array) -> None:
    """Partial sums beside the full force. forces is [distance, (full, terms 1 to 4)]."""
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(distance, forces[:, 0], color=BLACK, linewidth=2.6, label="full force")
    labels = ("order 1 (DLVO)", "order 2", "order 3", "order 4")
    styles: list[dict[str, Any]] = [
        {"color": BLUE},
        {"color": ORANGE},
        {"color": GREEN, "linestyle": "--"},
        {"color": RED, "linestyle": ":"},
    ]
    for total, label, style in zip(np.cumsum(forces[:, 1:], axis=1).T, labels, styles):
        axes.plot(distance, total, label=label, **style)
    axes.set_xlabel("distance $R$ (Å)")


def plain_ticks(axes: Axes) -> None:
    """Labels logarithmic axes 1, 2, 5, 10 and so on."""
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())


def draw_spheres(axes: Axes, frame: Array, colours: Sequence[str]) -> None:
    """Draws rows of id, type, radius, x, y and z as seen from above, in a colour for each type."""
    for _, kind, radius, x, y, _ in frame[np.argsort(frame[:, 5])]:
        colour = colours[int(kind) - 1]
        axes.add_patch(Circle((x, y), radius, facecolor=colour, edgecolor=BLACK, linewidth=0.4))


def frame_snapshot(axes: Axes, title: str) -> None:
    """Fits a plain square frame around the particles that were drawn."""
    axes.set(title=title, aspect="equal", xticks=[], yticks=[], xmargin=0.01, ymargin=0.01)
    axes.autoscale_view()
    for spine in axes.spines.values():
        spine.set(visible=True, color=GREY)


def sign_change(distance: Array, force: Array) -> float:
    """Where a force first passes through zero."""
    first = np.flatnonzero(force[:-1] * force[1:] < 0)[0]
    share = force[first] / (force[first] - force[first + 1])
    return float(distance[first] + share * (distance[first + 1] - distance[first]))


@dataclass(frozen=True)
class Example:
    """One run of an example. Its inputs are copied to the output folder, and run there."""

    name: str
    output: Path
    short: bool

    @classmethod
    def from_command_line(cls, script: str, description: str | None) -> Example:
        source = Path(script).resolve().parent
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("--short", action="store_true", help="a coarse run of a few seconds")
        parser.add_argument(
            "--output",
            type=Path,
            default=Path("output", source.name),
            metavar="DIR",
            help="where the results go (default: %(default)s)",
        )
        arguments = parser.parse_args()
        output = arguments.output.resolve()
        try:
            output.mkdir(parents=True, exist_ok=True)
            if output != source:
                for file in (*source.glob("in.*"), *source.glob("*.pqr")):
                    shutil.copyfile(file, output / file.name)
        except OSError as error:
            parser.error(f"cannot write to {output}: {error.strerror}")
        return cls(source.name, output, arguments.short)

    def run(self, script: str, short: Mapping[str, object], **variables: object) -> None:
        """Runs an input. short overrides its variables in the short form."""
        chosen = {**(short if self.short else {}), **variables}
        print(f"\nlmp -in {script}", *(f"-var {name} {chosen[name]!r}" for name in chosen))
        lammps(self.output / script, chosen, progress=True)

    def finish(self, figure: Figure, results: Mapping[str, float]) -> None:
        """Saves the plot, and prints and saves the numbers that sum the run up."""
        picture = self.output / f"{self.name}.png"
        figure.savefig(picture)
        summary = "".join(f"{name}: {value:.7g}\n" for name, value in results.items())
        (self.output / "summary.txt").write_text(summary)
        print(f"\n{summary}\nThe plot is {picture}, beside the other results.")
