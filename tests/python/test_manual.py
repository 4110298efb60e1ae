"""The manual: its Python runs as printed, its links lead somewhere, and its units are right."""

import re

import polsphere
import pytest
from manual import ROOT, run_page

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "examples" / "README.md"]

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def test_the_readme_leaves_a_plot(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    run_page("README.md")
    assert (tmp_path / "pair.png").read_bytes().startswith(b"\x89PNG")


def test_python_tables_and_monte_carlo():
    assert run_page("docs/python.md")["psi"].min() < -30  # millivolts, around negative spheres
    assert run_page("docs/tables.md")["force"] > 0
    assert run_page("docs/monte-carlo.md")["state"].energy > 0


def test_ase_finds_the_secondary_minimum():
    names = run_page("docs/ase.md")
    assert 150 < names["gap"] < 300 and names["atoms"].get_potential_energy() < 0


def test_openmm():
    pytest.importorskip("openmm", reason="OpenMM has no wheel for this platform and Python")
    assert run_page("docs/openmm.md")["context"].getStepCount() > 0


def anchors_of(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def test_the_table_of_units():
    rows = re.findall(
        r"^\| `(\w+)`.*\| ([\d.e-]+) \| ([\d.e-]+) \|[^|]*\|$",
        (ROOT / "docs/units.md").read_text(),
        re.MULTILINE,
    )
    assert len(rows) == 8
    for units, millivolt, kt in rows:
        solver = polsphere.Solver(0, units=units)
        assert solver.millivolt == pytest.approx(float(millivolt), rel=1e-5), units
        assert solver.thermal_energy == pytest.approx(float(kt), rel=1e-5, abs=0), units
