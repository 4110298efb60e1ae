"""The sections that time the suspension."""

from __future__ import annotations

import os
import platform
import re
from dataclasses import replace
from pathlib import Path

import support
from matplotlib.axes import Axes
from measure import FAST, RATIOS, YUKAWA, Bench, Case
from page import Result, percent

WAYS = (
    Case(YUKAWA),
    Case("order 1"),
    Case("order 2 accuracy 1e-2"),
    Case("sweeps 1 accuracy 3e-2"),
    Case(FAST),
    Case(f"{FAST} nmax 4"),
    Case("sweeps 3 accuracy 1e-3"),
    Case("order inf accuracy 1e-2"),
    Case("order inf"),
)
CORES = os.cpu_count() or 1
COLOURS = (support.BLUE, support.ORANGE, support.RED, support.GREEN, support.PURPLE)


def processor_fact(name: str) -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(rf"^{name}\s*: (.*)", info.read_text() if info.exists() else "", re.MULTILINE)
    return found[1] if found else ""


def machine(bench: Bench) -> Result:
    screen = bench.run("in.time", Case("order 1", side=6, laps=1))
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    row = (
        processor_fact("model name") or platform.machine(),
        CORES,
        f"{memory / 1e9:.0f} GB",
        re.findall(r"^LAMMPS \((.*)\)", screen, re.MULTILINE)[0],
    )
    return Result(("processor", "cores", "memory", "LAMMPS"), [row])


def plot_ways(axes: Axes, times: list[float], errors: list[float]) -> None:
    for case, time, error, marker in zip(WAYS, times, errors, "Xs^voD*P<>"):
        colour = support.GREY if case.settings == YUKAWA else support.BLUE
        if case.settings.startswith(("sweeps", "order inf")):
            colour = support.RED if "accuracy" in case.settings else support.GREEN
        axes.plot(time, 100 * error, marker, color=colour, markersize=8, label=case.settings)
    axes.set(xscale="log", yscale="log", xlabel="time of a step / that of yukawa/colloid")
    axes.set_ylabel("force error (%)")
    axes.grid(alpha=0.25)
    support.plain_ticks(axes)


def cost(bench: Bench) -> Result:
    figure, panels = support.new_figure(2, width=5.2, height=3.8)
    rows = []
    for axes, (ratio, eps) in zip(panels, RATIOS.items()):
        cases = [replace(way, eps=eps) for way in WAYS]
        costs = bench.costs(cases, rounds=2)
        # A slow spell in the first row would flatter every other, so it gets many more rounds.
        costs[0] = min(costs[0], *bench.costs(cases[:1], rounds=10))
        times = [each.seconds / costs[0].seconds for each in costs]
        errors = [bench.error(replace(case, side=6)) for case in cases]
        for case, each, time, error in zip(cases, costs, times, errors):
            numbers = f"{1e3 * each.seconds:.2f}", f"{time:.2f}", percent(error)
            rows.append((ratio, f"`{case.settings}`", *numbers))
        plot_ways(axes, times, errors)
        axes.set_title(f"Permittivity ratio {ratio}")
    panels[1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    header = ("permittivity ratio", "settings", "ms a step", f"against `{YUKAWA}`")
    caption = (
        "Force error against the time of a step: under sweeps and accuracy the error falls a "
        "hundredfold for a few times the cost"
    )
    return Result((*header, "force error"), rows, figure, caption=caption)


def isa(bench: Bench) -> Result:
    flags = processor_fact("flags").split()
    needs = {"portable": None, "avx2": "avx2", "avx512": "avx512f"}
    names = [name for name, flag in needs.items() if flag is None or flag in flags]
    rows = []
    for settings in ("order 2", FAST):
        cases = [Case(f"{settings} isa {name}") for name in names]
        costs = bench.costs(cases, rounds=2)
        rows.append((f"`{settings}`", *(f"{1e3 * each.seconds:.2f}" for each in costs)))
    return Result(("settings", *(f"`{name}`, ms a step" for name in names)), rows)


def degree(bench: Bench) -> Result:
    degrees = (1, 4, 8) if bench.quick else (1, 2, 4, 8, 12)
    figure, (axes,) = support.new_figure(1, width=5.2)
    ways = ("order 2", FAST, "sweeps 2")
    columns = []
    for settings, colour in zip(ways, COLOURS):
        cases = [Case(f"{settings} nmax {nmax}", laps=6 if nmax < 8 else 1) for nmax in degrees]
        times = [1e3 * each.seconds for each in bench.costs(cases, rounds=2)]
        axes.loglog(degrees, times, "o-", color=colour, label=settings)
        columns.append([f"{time:.2f}" for time in times])
    axes.set(xlabel="nmax", ylabel="ms a step")
    support.plain_ticks(axes)
    axes.legend()
    header = ("nmax", *(f"`{settings}`, ms a step" for settings in ways))
    caption = (
        "The time of a step rises steeply with nmax, and far less where accuracy limits the "
        "reach of each degree"
    )
    return Result(header, list(zip(degrees, *columns)), figure, caption=caption)


def size(bench: Bench) -> Result:
    ladder = [((1, 1, 1), 20), ((5, 2, 1), 10), ((5, 5, 4), 3), ((10, 10, 10), 1)]
    figure, (time, memory) = support.new_figure(2)
    rows = []
    for settings, colour in ((FAST, support.RED), ("order inf", support.BLUE)):
        cases = [
            Case(settings, copies=copies, warmup=4, steps=3, laps=laps)
            for copies, laps in ladder[: 2 if bench.quick else None]
        ]
        costs = bench.costs(cases[:2], rounds=2) + bench.costs(cases[2:], rounds=1)
        spheres = [case.spheres for case in cases]
        each_sphere = [1e6 * cost.seconds / count for cost, count in zip(costs, spheres)]
        time.semilogx(spheres, each_sphere, "o-", color=colour, label=settings)
        memory.loglog(spheres, [cost.peak_megabytes for cost in costs], "o-", color=colour)
        for count, cost, micro in zip(spheres, costs, each_sphere):
            times = f"{1e3 * cost.seconds:.1f}", f"{micro:.2f}"
            sizes = f"{cost.reported_megabytes:.0f}", f"{cost.peak_megabytes:.0f}"
            rows.append((f"`{settings}`", f"{count:,}", *times, *sizes))
    time.set(xlabel="spheres", ylabel="µs a sphere and step", ylim=(0, 1.3 * time.get_ylim()[1]))
    time.legend()
    memory.set(xlabel="spheres", ylabel="peak memory of the process (MiB)")
    header = ("ms a step", "µs a sphere and step", "MiB reported", "MiB at the peak")
    caption = "Time and memory grow in proportion to the number of spheres"
    return Result(("settings", "spheres", *header), rows, figure, caption=caption)


def parallel(bench: Bench) -> Result:
    counts = [count for count in (2, 4, 8) if count <= CORES]
    layouts = [(1, 1), *((count, 1) for count in counts), *((1, count) for count in counts)]
    copies = (2, 1, 1) if bench.quick else (2, 2, 2)
    rows = []
    for settings in (FAST, "order inf accuracy 1e-2"):
        case = Case(settings, copies=copies, warmup=2, laps=3)
        costs = bench.costs([replace(case, ranks=r, threads=t) for r, t in layouts], rounds=8)
        speedups = [costs[0].seconds / each.seconds for each in costs]
        rows += [
            (f"`{settings}`", *layout, f"{1e3 * each.seconds:.1f}", f"{speedup:.2f}")
            for layout, each, speedup in zip(layouts, costs, speedups)
        ]
    return Result(("settings", "ranks", "threads", "ms a step", "speed-up"), rows)
