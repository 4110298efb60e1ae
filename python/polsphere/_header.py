"""The part of polsphere.h that Python uses. A test compares it with the header."""

from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_longlong,
    c_size_t,
    c_void_p,
)
from typing import Any

ABI_VERSION = 3
ORDER_INF = 0
NMAX_AUTO = -1
MAX_ORDER = 100
MAX_WITHOUT_PAIRS = 10000
MAX_GROUPS = 12

OK, BAD_INPUT, NOT_CONVERGED, FAILED_ELSEWHERE, OUT_OF_MEMORY, INTERRUPTED = range(6)
CONTACT_AUTO, CONTACT_YES, CONTACT_NO = range(3)
AT_SETUP, AT_PLAN, AT_STEP, AT_ESTIMATE = range(4)
POTENTIAL, CHARGE, DIPOLE, FORCE, MAXWELL, OSMOTIC = range(6)

_doubles = POINTER(c_double)
_vector = c_double * 3


def _members(*declarations: tuple[Any, str]) -> list[tuple[str, Any]]:
    """Like C, a declaration gives a type and then the names that have it."""
    return [(name, kind) for kind, names in declarations for name in names.split()]


class Settings(Structure):
    _fields_ = _members(
        (c_double, "coulomb dielectric kappa cutoff smooth"),
        (c_int, "order nmax"),
        (c_double, "maxradius accuracy tol"),
        (c_int, "maxiter sweeps"),
        (c_bool, "warm mixed direct"),
        (c_int, "isa threads contact"),
        (c_double, "thermal_energy elementary_charge"),
        (c_bool, "longrange efield"),
        (c_int, "nonlinear"),
        (c_int * 2, "valence"),
        (c_bool, "has_pH"),
        (c_double, "pH"),
        (c_bool, "accuracy_off auto_cutoff estimate"),
    )


class Style(Structure):
    _fields_ = _members(
        (Settings, "settings"),
        (c_double, "temperature molar"),
        (_vector, "efield"),
        (c_int * 3, "efield_word"),
        (c_bool, "auto_cutoff auto_smooth estimate"),
    )


class Medium(Structure):
    _fields_ = _members((c_char_p, "units"), (c_double, "dielectric coulomb"))


class Point(Structure):
    _fields_ = _members((_vector, "position"), (c_double, "charge"))


class Cap(Structure):
    _fields_ = _members((c_double, "charge half_angle"), (_vector, "axis"), (c_double, "zeta"))


class Group(Structure):
    _fields_ = _members((c_double, "density pK"), (c_bool, "is_base"))


class Chemistry(Structure):
    _fields_ = _members(
        (c_bool, "has_p"),
        (c_double, "p"),
        (c_int, "group_count"),
        (Group * MAX_GROUPS, "groups"),
        (c_double, "stern"),
    )


class LoneSphere(Structure):
    _fields_ = _members((c_double, "zeta bare effective p"))


class Material(Structure):
    _fields_ = _members(
        (c_double, "permittivity"),
        (c_bool, "has_radius"),
        (c_double, "radius"),
        (c_bool, "has_charge"),
        (c_double, "charge"),
        (c_bool, "has_potential"),
        (c_double, "potential regulation"),
        (c_bool, "has_dipole"),
        (c_int, "point_count"),
        (POINTER(Point), "points"),
        (c_int, "cap_count"),
        (POINTER(Cap), "caps"),
        (c_double, "shell_thickness shell_permittivity"),
        (c_bool, "has_zeta has_bare"),
        (c_double, "zeta bare"),
        (c_bool, "has_confine"),
        (c_double, "confine"),
        (Chemistry, "chemistry"),
    )


class Reading(Structure):
    _fields_ = _members((c_char_p, "units search_path"))


class Wall(Structure):
    _fields_ = _members(
        (c_int, "axis"),
        (c_bool, "upper"),
        (c_double, "position permittivity sigma regulation"),
        (c_bool, "has_potential has_zeta"),
        (c_double, "potential zeta"),
        (c_bool, "has_bare"),
        (c_double, "bare"),
        (Chemistry, "chemistry"),
        (c_bool, "varies"),
    )


class Box(Structure):
    _fields_ = _members((_vector * 3, "cell"), (c_bool * 3, "periodic"), (c_bool, "grows"))


class Pairs(Structure):
    _fields_ = _members(
        (c_size_t, "count"),
        (POINTER(c_int), "first second"),
        (_doubles, "weight covered_radius"),
        (c_bool, "unchanged"),
        (_doubles, "share"),
    )


class System(Structure):
    _fields_ = _members(
        (c_int, "owned ghosts"),
        (_doubles, "position"),
        (POINTER(c_int), "material"),
        (_doubles, "radius charge quaternion dipole"),
        (POINTER(Pairs), "pairs"),
        (_doubles, "history"),
        (c_bool, "next_step tol_suffices"),
        (POINTER(Box), "box"),
        (_vector, "efield"),
        (_doubles, "unwrapped"),
        (c_int, "stage"),
        (c_bool, "starts_anew"),
    )


class Cutoff(Structure):
    _fields_ = _members((c_double, "cutoff smooth gap"), (c_bool, "covers_all"))


class Plan(Structure):
    _fields_ = _members(
        (c_int, "nmax nmax_wanted"),
        (c_double, "smallest_radius largest_radius"),
        (c_int, "isa history_width"),
        (c_bool, "oriented"),
        (c_double, "pattern_loss"),
        (c_int, "pattern_material"),
        (c_double, "cutoff_loss"),
        (c_bool, "contact pairwise"),
        (POINTER(c_int), "degrees"),
        (c_double, "splitting"),
        (c_int * 3, "mesh"),
        (c_int, "mesh_order mesh_degree"),
        (c_bool, "nonlinear solved_caps"),
    )


class Output(Structure):
    _fields_ = _members(
        (_doubles, "force torque energy order_energy virial sphere_energy sphere_virial"),
        (_doubles, "wall_force wall_charge"),
    )


class Report(Structure):
    _fields_ = _members(
        (c_int, "sweeps"),
        (c_double, "residual smallest_gap overlaps"),
        (c_bool, "direct outgrown"),
        (c_int, "nmax"),
        (c_double, "checked_error net_charge wall_gap"),
        (c_bool, "checked replanned short_cutoff"),
    )


class Sphere(Structure):
    _fields_ = _members(
        (_vector, "position"),
        (c_int, "material"),
        (c_double, "radius charge"),
        (c_double * 4, "quaternion"),
        (_vector, "dipole"),
    )


class Trial(Structure):
    _fields_ = _members((c_double, "change smallest_gap"))


class State(Structure):
    _fields_ = _members(
        (c_int, "count"),
        (POINTER(Sphere), "spheres"),
        (c_double, "energy cutoff"),
        (c_longlong, "solves"),
    )


class Column(Structure):
    _fields_ = _members((c_int, "quantity order"))


class Estimate(Structure):
    _fields_ = _members(
        (c_double, "degree order cutoff"),
        (c_int, "better_nmax"),
        (c_bool, "melted valid"),
        (c_double, "better_accuracy better_cutoff cost mesh nonlinear"),
    )


class Context(Structure):
    _fields_ = _members(
        (POINTER(Style), "style"),
        (c_char_p, "units"),
        (POINTER(Box), "box"),
        (POINTER(c_int), "types"),
        (c_longlong, "step edition"),
        (c_bool, "dlvo_is_meant"),
    )


class Note(Structure):
    _fields_ = _members((c_bool, "is_warning"), (c_char * 512, "text"))


class Advice(Structure):
    _fields_ = _members((c_int, "count"), (POINTER(Note), "notes"), (c_bool, "wants_estimate"))


Question = CFUNCTYPE(c_bool, c_void_p)

_settings, _system, _material = POINTER(Settings), POINTER(System), POINTER(Material)
_reading, _words = POINTER(Reading), POINTER(c_char_p)
_sphere, _trial = POINTER(Sphere), POINTER(Trial)

# The functions that return a status, with their parameters after the handle.
CALLS: dict[str, list[Any]] = {
    "parse_style": [c_int, _words, POINTER(Style)],
    "complete_style": [POINTER(Style), POINTER(Medium), _settings, _doubles],
    "configure": [_settings],
    "parse_material": [_reading, c_int, _words, _material],
    "read_material": [_reading, c_char_p, c_char_p, _material],
    "amend_material": [_reading, c_int, _words, _material],
    "set_materials": [c_int, _material],
    "solve_lone_sphere": [_material, c_double, POINTER(LoneSphere)],
    "parse_wall": [_reading, c_int, _words, POINTER(Wall)],
    "set_walls": [c_int, POINTER(Wall)],
    "choose_cutoff": [_system, POINTER(Box), c_bool, POINTER(Cutoff)],
    "prepare": [_system, POINTER(Plan)],
    "compute": [_system, POINTER(Output)],
    "start_moves": [_system, c_double],
    "try_move": [c_int, _doubles, _trial],
    "try_swap": [c_int, c_int, _trial],
    "try_replace": [c_int, _sphere, _trial],
    "try_insert": [_sphere, _trial],
    "try_remove": [c_int, _trial],
    "accept": [],
    "analyze": [_system, c_int, POINTER(Column), _doubles],
    "potential": [_system, c_size_t, _doubles, _doubles],
    "estimate_error": [_system, c_bool, POINTER(Estimate)],
    "advise": [_system, POINTER(Context), c_int],
}

# The others, with their result and all their parameters.
FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {
    "version": (c_char_p, []),
    "create": (c_void_p, []),
    "destroy": (None, [c_void_p]),
    "message": (c_char_p, [c_void_p]),
    "set_interrupt": (None, [c_void_p, Question, c_void_p]),
    "release_threads": (None, []),
    "parse_number": (c_bool, [c_char_p, _doubles]),
    "bjerrum_length": (c_double, [_settings]),
    "last_report": (Report, [c_void_p]),
    "last_state": (State, [c_void_p]),
    "last_advice": (Advice, [c_void_p]),
}
