"""The `[[loads]]` of a structure file."""

from typing import get_args

from sympy import S

from ...common.files.entries import Entry
from ..exact.numbers import is_zero
from ..forces import unit_vector
from ..structure import Couple, Direction, DistributedLoad, Load, Measure, PointLoad
from ..vectors import difference, scaled
from .values import DOWN, Scope

_KEYS = {
    "force": ("force", "at", "on"),
    "size": ("size", "at", "on", "angle", "slope"),
    "mass": ("mass", "at", "on", "angle", "slope"),
    "couple": ("couple", "on", "at"),
    "distributed": ("distributed", "on", "from", "to", "per"),
}
_ANY_KEY = tuple(dict.fromkeys(key for keys in _KEYS.values() for key in keys))
_DOWN_IN_SPACE = Direction((S.Zero, S.Zero, S.NegativeOne))


def read_load(entry: Entry, scope: Scope) -> Load:
    given = entry.table(_ANY_KEY)
    kinds = [key for key in given if key in _KEYS]
    if len(kinds) != 1:
        raise entry.error(f"a load needs exactly one of {', '.join(_KEYS)}. Give it one.")
    kind = kinds[0]
    for key, value in given.items():
        if key not in _KEYS[kind]:
            raise value.error(
                f"this does not go with {kind}, which takes {', '.join(_KEYS[kind][1:])}."
            )
    if kind == "distributed":
        return _distributed(entry, scope)
    if kind == "couple":
        return _couple(entry, scope)
    on = scope.body(given["on"]) if "on" in given else None
    at = scope.joint(entry["at"], on)
    if kind == "force":
        return PointLoad(at, on, scope.sizes(given["force"], scope.dimension))
    if kind == "size":
        mass, size, direction = None, scope.size(given["size"]), scope.direction(entry)
    else:
        mass = scope.positive(given["mass"])
        size = scope.weight(mass)
        direction = scope.direction(entry, DOWN if scope.dimension == 2 else _DOWN_IN_SPACE)
    return PointLoad(at, on, scaled(unit_vector(direction), size), size, direction, mass)


def _couple(entry: Entry, scope: Scope) -> Couple:
    on, size = scope.body(entry["on"]), entry["couple"]
    moment = (scope.size(size),) if scope.dimension == 2 else scope.sizes(size, 3)
    return Couple(on, moment, scope.joint(entry["at"], on) if entry["at"] else None)


def _distributed(entry: Entry, scope: Scope) -> DistributedLoad:
    on = scope.body(entry["on"])
    start, end = scope.joint(entry["from"], on), scope.joint(entry["to"], on)
    given = entry["distributed"]
    ends = given.items(2) if any(isinstance(e.value, list) for e in given.items()) else [given] * 2
    first, last = (scope.sizes(intensity, scope.dimension) for intensity in ends)
    per: Measure = entry["per"].choice(get_args(Measure), "measure", "length")
    if per != "length" and scope.dimension == 3:
        raise entry["per"].error("in space a load is per length of its segment. Remove this.")
    span = difference(scope.joints[end], scope.joints[start])
    if all(map(is_zero, span if per == "length" else [span[per == "vertical"]])):
        measure = "length" if per == "length" else f"{per} length"
        raise entry.error(f"{start} to {end} has no {measure} to carry it. Check from and to.")
    return DistributedLoad(on, start, end, (first, last), per)
