"""Fits a colloidal probe's force curve for the zeta potential and the regulation parameter p."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

RADIUS = 1000  # nm
WATER = {"dielectric": 78.4, "units": "nano", "estimate": False}
ZETA, P = -55.0, 0.45  # of the made-up measurement; zeta in mV
NOISE = 0.02
GAPS = np.geomspace(2, 45, 24)  # nm
MODELS = {"nonlinear": (True, support.BLUE), "linear": (False, support.RED)}


def half_gap(middle: float, zeta: float, p: float) -> float:
    """Between two plates with this potential halfway, in Debye lengths and kT/e."""
    stretch = np.linspace(0, np.arccosh(2 * zeta / middle + 10), 4000)
    potential = middle * np.cosh(stretch)
    field = np.sqrt(2 * (np.cosh(potential) - np.cosh(middle)))
    way = np.cumsum(2 * np.diff(potential) / (field[1:] + field[:-1]))
    charge = 2 * np.sinh(zeta / 2) - np.cosh(zeta / 2) * (1 - p) / p * (potential - zeta)
    return float(np.interp(0, (field - charge)[1:], way))


def measurement() -> support.Array:
    """Stands in for your data, in pN: Gouy-Chapman plates, Derjaguin's approximation and noise."""
    salt = support.solver("1mM", **WATER)
    zeta = abs(ZETA) / 25.693
    middle = np.geomspace(1e-3, 1.5 * zeta, 600)
    gap = np.array([2 * half_gap(each, zeta, P) for each in middle]) / salt.kappa
    pressure = salt.thermal_energy * salt.kappa**2 / (4 * np.pi * salt.bjerrum_length)
    pressure *= np.cosh(middle) - 1
    energy = -np.cumsum(np.diff(gap) * (pressure[1:] + pressure[:-1]) / 2)
    force = np.pi * RADIUS * np.exp(np.interp(GAPS, gap[:0:-1], np.log(energy[::-1])))
    return np.asarray(force * np.random.default_rng(1).normal(1, NOISE, len(GAPS)))


def model(nonlinear: bool, parameters: support.Array) -> support.Array:
    solver = support.solver("1mM", nonlinear=nonlinear, accuracy=1e-3, **WATER)
    zeta, p = parameters
    material = support.package().Material(
        "silica", radius=RADIUS, zeta=(zeta, "mV"), regulation_p=p
    )
    return support.pair_forces(solver, material, RADIUS, GAPS)


def fit(nonlinear: bool, data: support.Array, rounds: int) -> support.Array:
    """By Gauss and Newton, on the logarithm of the force."""
    parameters, nudges = np.array([-40.0, 0.6]), np.diag([-0.5, 0.01])
    for _ in range(rounds):
        found = np.log(model(nonlinear, parameters))
        slopes = [np.log(model(nonlinear, parameters + nudge)) - found for nudge in nudges]
        steps = np.linalg.lstsq(np.transpose(slopes), np.log(data) - found, rcond=None)[0]
        parameters = np.clip(parameters + steps @ nudges, [-150, 0], [-1, 0.98])
    return parameters


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    figure, (curve, residual) = support.new_figure(2, width=4.6)
    data = measurement()
    curve.semilogy(GAPS, data, "o", color=support.BLACK, fillstyle="none", label="data")
    results = {}
    for name, (nonlinear, colour) in MODELS.items():
        zeta, p = parameters = fit(nonlinear, data, 3 if example.short else 6)
        force = model(nonlinear, parameters)
        curve.plot(GAPS, force, color=colour, label=f"{name}: {zeta:.1f} mV, p = {p:.2f}")
        residual.plot(GAPS, 100 * (force / data - 1), ".-", color=colour)
        results.update({f"zeta (mV), {name}": zeta, f"p, {name}": p})
    curve.set(xlabel="gap (nm)", ylabel="force (pN)")
    curve.legend()
    residual.axhline(0, color=support.GREY, linewidth=0.6)
    residual.set(xlabel="gap (nm)", ylabel="fit less data (%)")
    figure.suptitle(
        f"Two spheres of radius 1 µm in 1 mM of salt, made with {ZETA:g} mV and p = {P}"
    )
    example.finish(figure, results)


if __name__ == "__main__":
    main()
