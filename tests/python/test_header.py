"""The ctypes declarations against polsphere.h, as the C compiler reads it."""

import ctypes
import os
import re
import subprocess
from pathlib import Path

from polsphere import _header as c

INCLUDE = Path(__file__).resolve().parents[2] / "include"
HEADER = re.sub(r"/\*.*?\*/", "", (INCLUDE / "polsphere.h").read_text(), flags=re.DOTALL)
STRUCTS = {
    "polsphere" + re.sub("([A-Z])", r"_\1", each.__name__).lower(): each
    for each in vars(c).values()
    if isinstance(each, type) and hasattr(each, "_fields_")
}
SCALARS = {
    ctypes.c_double: "double",
    ctypes.c_int: "int",
    ctypes.c_bool: "bool",
    ctypes.c_size_t: "size_t",
}


def claims():
    for name, value in vars(c).items():
        if name.isupper() and isinstance(value, int):
            yield f"POLSPHERE_{name} == {value}"
    for name, struct in STRUCTS.items():
        yield f"sizeof({name}) == {ctypes.sizeof(struct)}"
        for member, kind in struct._fields_:
            value = f"(({name} *)0)->{member}"
            yield f"offsetof({name}, {member}) == {getattr(struct, member).offset}"
            yield f"sizeof({value}) == {ctypes.sizeof(kind)}"
            yield f"_Generic({value}, double: 1, default: 0) == {int(kind is ctypes.c_double)}"


def test_layouts_and_constants():
    source = '#include "polsphere.h"\n'
    source += "".join(f'_Static_assert({claim}, "{claim}");\n' for claim in claims())
    command = [os.environ.get("CC", "cc"), "-std=c11", "-fsyntax-only", f"-I{INCLUDE}", "-xc", "-"]
    subprocess.run(command, input=source, text=True, check=True)


def test_no_member_hides_in_padding():
    bodies = {name: body for body, name in re.findall(r"struct \{([^}]*)\} (\w+);", HEADER)}
    for name, struct in STRUCTS.items():
        members = re.findall(r"(\w+)(?:\[\w+\])*[,;]", bodies[name])
        assert members == [member for member, _ in struct._fields_]


def test_parameters():
    for name, kinds in c.CALLS.items():
        declared = re.search(rf"polsphere_status polsphere_{name}\(([^)]*)\)", HEADER)[1]
        found = ["*" if set("*[") & set(each) else each.split()[0] for each in declared.split(",")]
        found = ["int" if each == "polsphere_occasion" else each for each in found]
        assert found == ["*", *(SCALARS.get(kind, "*") for kind in kinds)], name
