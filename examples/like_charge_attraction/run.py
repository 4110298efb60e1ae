"""The paper's second example: two spheres of like charge attract at short range."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    example.run("in.like_charge_attraction", {"stride": 1})
    scan = support.read_dump(example.output / "forces.dump")[:, 0]
    distance, forces = scan[:, 2], scan[:, 5::3]

    figure, (near, far) = support.new_figure(2)
    for axes, shown, title in (
        (near, distance <= 46, "Attraction near contact"),
        (far, distance >= 43, "Repulsion further out"),
    ):
        support.plot_series(axes, distance[shown], forces[shown] / support.KT_REAL)
        axes.set(title=title, ylabel="force on the small sphere ($kT$/Å)")
    near.legend()
    figure.suptitle("Charges +3 e and +2 e, permittivity 80 in a solvent of 2")

    results = {"force at 36 A (kcal/mol/A)": forces[0, 0]}
    for order in range(1, 5):
        results[f"order {order} at 36 A (kcal/mol/A)"] = forces[0, 1 : order + 1].sum()
    results["attraction ends at (A)"] = support.sign_change(distance, forces[:, 0])
    example.finish(figure, results)


if __name__ == "__main__":
    main()
