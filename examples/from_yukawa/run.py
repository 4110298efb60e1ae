"""From yukawa/colloid to polsphere: the same colloids under both, at fixed charge and potential."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

SURFACES = {"charge": "Fixed charge, 2500 e", "potential": "Fixed potential, 25 mV"}
MODELS = {
    "colloid": ("yukawa/colloid", support.GREY, "-"),
    "order1": ("polsphere, order 1", support.BLUE, "-"),
    "yukawa": ("yukawa", support.ORANGE, ":"),
    "polarized": ("polsphere, all orders", support.RED, "-"),
}


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    figure, panels = support.new_figure(2)
    results: dict[str, float] = {}
    for axes, (surface, title) in zip(panels, SURFACES.items()):
        force = {}
        for model, (label, colour, line) in MODELS.items():
            example.run("in.from_yukawa", {"points": 4}, model=model, surface=surface)
            gap, force[model] = support.read_dump(example.output / f"{model}-{surface}.dump")[
                :, 0
            ].T
            axes.plot(
                gap, force[model] / support.KT_NANO, line, color=colour, label=label, linewidth=2
            )
        axes.set(title=title, xlabel="gap (nm)", ylabel="force ($kT$/nm)", yscale="log")

        debye_length, prefactor = np.loadtxt(example.output / "coefficients.txt")
        ratio = {model: force[model] / force["order1"] for model in MODELS}
        results |= {
            "Debye length (nm)": debye_length,
            f"{surface}, prefactor A of yukawa/colloid (pN)": prefactor,
            f"{surface}, yukawa/colloid over order 1 near contact": ratio["colloid"][0],
            f"{surface}, yukawa/colloid over order 1 at 4 Debye lengths": ratio["colloid"][-1],
            f"{surface}, yukawa against order 1, worst": np.abs(ratio["yukawa"] - 1).max(),
            f"{surface}, all orders over order 1 near contact": ratio["polarized"][0],
        }
    panels[0].legend()
    figure.suptitle("Two latex spheres of radius 200 nm in water with 1 mM salt")
    example.finish(figure, results)


if __name__ == "__main__":
    main()
