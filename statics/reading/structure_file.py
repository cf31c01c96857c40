"""Reading a structure file. docs/structures.md describes the format."""

import keyword
import math
from collections import Counter
from collections.abc import Mapping
from functools import partial
from os import PathLike
from typing import Any

from sympy import Symbol

from ...common.arithmetic import FUNCTIONS
from ...common.files.entries import Entry
from ...common.files.toml_files import read_toml
from ...common.units import METRES, NEWTONS, Units
from ..forces import all_forces
from ..structure import Body, Structure, Vector
from .connections import cable_loads, read_cable, read_members, read_slots, read_support
from .loads import read_load
from .values import Scope, checked_name, number, vector

LIMITS = {
    "joints": 5000,
    "members": 15_000,
    "ties": 15_000,
    "loads": 10_000,
    "bodies": 500,
    "cables": 100,
    "symbols": 20,
    "unknowns": 20,
}
_KEYS = (*LIMITS, "title", "units", "supports", "slots", "pulleys", "output", "drawing")
_PLAIN_KEYS = ("title", "units", "members", "ties", "symbols", "unknowns", "output")


def load(path: str | PathLike[str]) -> Structure:
    """Read a structure file. Raise `InputError`, naming the place and the fix, if it is faulty."""
    return from_data(read_toml(path), str(path))


def from_data(data: Mapping[str, Any], source: str = "structure") -> Structure:
    """Build a structure from what its file would hold. `source` names it in messages."""
    file = Entry(dict(data), source)
    _check_outline(file)
    scope = _scope(file)
    for key in ("slots", "pulleys", "cables"):
        if scope.dimension == 3 and data.get(key):
            raise file[key].error("these are for plane structures. In space, use ties and loads.")
    pulleys = {
        scope.joint(Entry(name, source, entry.path)): scope.positive(entry)
        for name, entry in file["pulleys"].table().items()
    }
    cables = [read_cable(e, i, pulleys, scope) for i, e in enumerate(file["cables"].items())]
    loads = [read_load(entry, scope) for entry in file["loads"].items()]
    structure = Structure(
        title=file["title"].text(""),
        source=source,
        units=scope.units,
        joints=scope.joints,
        members=read_members(file, scope),
        bodies=tuple(Body(name, joints) for name, joints in scope.bodies.items()),
        supports=tuple(read_support(j, e, scope) for j, e in file["supports"].table().items()),
        loads=(*loads, *(pull for cable in cables for pull in cable_loads(cable))),
        slots=read_slots(file, scope),
        pulleys=pulleys,
        cables=tuple(cables),
        symbols=scope.symbols,
        unknowns=scope.unknowns,
        output=file["output"].text() if file["output"] else None,
        drawing={key: entry.value for key, entry in file["drawing"].table().items()},
    )
    _check_quantities(structure, file)
    return structure


def _check_outline(file: Entry) -> None:
    for key, entry in file.table(_KEYS).items():
        if isinstance(entry.value, list | dict) and len(entry.value) > LIMITS.get(key, math.inf):
            raise entry.error(f"there are more than {LIMITS[key]:,}. Split the structure.")
        if key in ("joints", "supports") and isinstance(entry.value, dict):
            for stray in entry.value.keys() & _PLAIN_KEYS:
                raise entry[stray].error(f"move this line above [{key}] and every other table.")
    if not file["joints"].value:
        raise file.error("it has no joints. Add a [joints] table, with lines such as A = [0, 0].")
    if not any(file[key].value for key in ("members", "ties", "bodies")):
        raise file.error('nothing joins the joints. Add members = ["AB", ...] or [bodies].')


def _scope(file: Entry) -> Scope:
    units = file["units"]
    units.table(("length", "force"))
    symbols = _symbols(file["symbols"], ())
    unknowns = _symbols(file["unknowns"], symbols)
    joints: dict[str, Vector] = {}
    sizes: tuple[int, ...] = (2, 3)
    coordinate = partial(number, symbols=symbols)
    for name, entry in file["joints"].table().items():
        joints[checked_name(name, entry)] = vector(entry, coordinate, *sizes)
        sizes = (len(joints[name]),)
    bodies = {}
    for name, entry in file["bodies"].table().items():
        listed = tuple([item.choice(joints, "joint") for item in entry.items()])
        if not listed or len(set(listed)) < len(listed):
            raise entry.error("list each joint that lies on the body, once.")
        bodies[checked_name(name, entry)] = listed
    length = units["length"].choice(METRES, "unit of length", Units.length)
    force = units["force"].choice(NEWTONS, "unit of force", Units.force)
    return Scope(Units(length, force), sizes[0], symbols, unknowns, joints, bodies)


def _symbols(entry: Entry, taken: tuple[Symbol, ...]) -> tuple[Symbol, ...]:
    names = [symbol.name for symbol in taken]
    for item in entry.items():
        name = checked_name(item.text(), item)
        if not name.isidentifier() or keyword.iskeyword(name) or name in (*FUNCTIONS, "pi", *names):
            raise item.error(f"{name!r} is taken, or is no plain name. Use one such as P or L1.")
        names.append(name)
    # An unknown's sign is for equilibrium to find.
    assumption = {"positive" if entry.path == "symbols" else "real": True}
    return tuple(Symbol(name, **assumption) for name in names[len(taken) :])


def _check_quantities(structure: Structure, file: Entry) -> None:
    names = [part.name for part in (*structure.members, *structure.unknowns)]
    names += [cable.name for cable in structure.cables if cable.tension is None]
    if len(set(names)) < len(names):
        twice = Counter(names).most_common(1)[0][0]
        raise file.error(f"two members, cables or unknowns are called {twice}. Rename one.")
    if structure.unknowns or structure.output:
        unknowns, actions = all_forces(structure)
        names = [name for unknown in unknowns for name in unknown.shares]
        for unused in sorted({x.name for x in structure.unknowns} - {a.quantity for a in actions}):
            raise file["unknowns"].error(f"no load uses {unused}. Use it, or remove it.")
    if structure.output:
        file["output"].choice(dict.fromkeys(names), "quantity")
