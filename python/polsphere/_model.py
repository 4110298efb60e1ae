"""Keeps a handle in step with the systems that it is given, and tells it only what has changed."""

import math
from typing import Optional, Union

from polsphere import _header as c
from polsphere._adviser import Adviser
from polsphere._cutoff import Outline
from polsphere._kinds import ABSENT, Materials, Uniform
from polsphere._library import Handle
from polsphere._scale import Scale
from polsphere._settings import Keywords, complete_settings, is_word, parse_style
from polsphere._system import System, field_vector
from polsphere._unused import arguments_read, check_arguments
from polsphere._values import text
from polsphere._words import read_material, read_wall

MOST_CUTOFFS = 4  # that one call tries


class Model:
    def __init__(self, keywords: Keywords) -> None:
        self.handle = Handle()
        self._style = parse_style(self.handle, keywords)
        self.settings, self._field_unit = complete_settings(self.handle, self._style, keywords)
        self.handle.call("configure", self.settings)
        self.keywords = keywords
        self.scale = Scale(self.handle, self.settings, keywords)
        self._efield = field_vector(keywords["efield"])
        self._reach = self.settings.cutoff, self.settings.smooth  # where the cutoff is not auto
        self._materials: Optional[Materials] = None
        self._outline: Optional[Outline] = None
        self._planned_for: object = None
        self._arguments_read: list[set[str]] = []  # by each material
        self.adviser = Adviser(self.handle, self._style, text("units", keywords["units"]))

    def set_salt(self, kappa: Union[float, str]) -> None:
        """The handle keeps its history, and its tables while they serve."""
        keywords = {**self.keywords, "kappa": kappa}
        style = parse_style(self.handle, keywords)
        settings, _ = complete_settings(self.handle, style, keywords)
        self._configure(kappa=settings.kappa)
        self._reach = settings.cutoff, settings.smooth
        self._style.molar, self._style.settings.kappa = style.molar, style.settings.kappa
        self.keywords = keywords

    def load(self, system: System, next_step: bool = False) -> c.System:
        """Makes the handle ready for a system, and returns that in the library's form."""
        if system.efield is None:
            system.efield = self._efield
        borrowed = system.borrow()
        borrowed.next_step = next_step
        if system.efield is not None:
            borrowed.efield[:] = [self._field_unit * part for part in system.efield.tolist()]
        self._style.auto_cutoff = self._cutoff_is_auto(system)
        self._configure(efield=system.efield is not None, auto_cutoff=self._style.auto_cutoff)
        borrowed.starts_anew = system.materials != self._materials
        self._set_materials(system.materials)
        check_arguments(system, self._arguments_read)
        walls = self._set_walls(system)
        if self._style.auto_cutoff:
            self._choose_cutoff(system, Outline(system, walls, self.settings.kappa))
        else:
            self._fix_cutoff(system)
        self._plan(system, next_step)
        return borrowed

    def compute(self, system: System, output: c.Output, next_step: bool, holds: bool) -> c.Report:
        """Takes a longer cutoff at once if `auto` is measured to be too short."""
        for _ in range(MOST_CUTOFFS):
            borrowed = self.load(system, next_step)
            borrowed.tol_suffices = holds
            self.handle.call("compute", borrowed, output)
            report = self.handle.report()
            if not report.short_cutoff or (holds and not next_step):
                break
            self._outline = None
        self.adviser.on_step(system)
        return report

    def material(self, described: Union[str, Uniform]) -> c.Material:
        if isinstance(described, Uniform):
            return c.Material(permittivity=described.permittivity, has_dipole=described.has_dipole)
        return read_material(self.handle, self.keywords["units"], described)

    def arguments_read_by(self, material: int) -> set[str]:
        return set() if material == ABSENT else self._arguments_read[material]

    def _configure(self, **changes: float) -> None:
        if all(getattr(self.settings, name) == value for name, value in changes.items()):
            return
        settings = c.Settings.from_buffer_copy(self.settings)
        for name, value in changes.items():
            setattr(settings, name, value)
        self.handle.call("configure", settings)
        self.settings, self._planned_for = settings, None

    def _set_materials(self, described: Materials) -> None:
        if described == self._materials:
            return
        self._materials = None  # in case of an interrupt
        materials = [self.material(each) for each in described]
        self.handle.call("set_materials", len(materials), (c.Material * len(materials))(*materials))
        self._arguments_read = [arguments_read(each) for each in materials]
        self._materials, self._planned_for = described, None

    def _set_walls(self, system: System) -> list[c.Wall]:
        walls = [read_wall(self.handle, self.keywords["units"], words) for words in system.walls]
        self.handle.call("set_walls", len(walls), (c.Wall * len(walls))(*walls))
        return walls

    def _cutoff_is_auto(self, system: System) -> bool:
        cutoff = self.keywords["cutoff"]
        return system.periodic if cutoff is None else is_word(cutoff, "auto")

    def _choose_cutoff(self, system: System, outline: Outline) -> None:
        if outline.resembles(self._outline):
            return
        chosen, keep_smooth = c.Cutoff(), not self._style.auto_smooth
        self.handle.call("choose_cutoff", system.borrow(), system.box, keep_smooth, chosen)
        self._configure(cutoff=chosen.cutoff, smooth=chosen.smooth)
        self._outline = outline

    def _fix_cutoff(self, system: System) -> None:
        cutoff, smooth = self._reach
        if math.isinf(cutoff) and system.count > c.MAX_WITHOUT_PAIRS:
            raise ValueError(
                f"there are {system.count} spheres, and an infinite cutoff takes at most "
                f"{c.MAX_WITHOUT_PAIRS}; give the Solver cutoff='auto', or a number"
            )
        self._outline = None
        self._configure(cutoff=cutoff, smooth=smooth)

    def _plan(self, system: System, next_step: bool) -> None:
        """The library would keep the degrees of earlier radii, which suits only a trajectory."""
        spheres = system.fingerprint()
        if spheres == self._planned_for:
            return
        if next_step and self._planned_for is not None:
            self._planned_for = "whichever timestep the library last planned for"
            return
        plan, self._planned_for = c.Plan(), None
        self.handle.call("prepare", system.borrow(), plan)
        self._planned_for = spheres
        self.adviser.on_plan(system, plan)
