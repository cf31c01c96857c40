"""The free bodies that a student could draw, and the equations that they could write for each."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations
from operator import add
from typing import NamedTuple

from ...common.translation import listed
from ..free_bodies.cuts import sides_of_cuts
from ..vectors import cross
from .model import Model, Node, Point, Wrench

_PARALLEL = 1e-9
_MOST_LINES = 7  # on one free body, for which pairs are still taken; more would not be drawn

Sum = tuple[str, Wrench]  # an equation's name, and the weight that it gives each part of a wrench


class FreeBody(NamedTuple):
    name: str
    wrenches: dict[int, Wrench]  # of each force that acts on it from outside, by index
    pivots: list[str]  # joints to take moments about; none for a pin
    lines: list[int]  # the forces that an equation may be chosen to leave out


def free_bodies(model: Model, asked: Collection[int]) -> Iterator[FreeBody]:
    """Yield the free bodies, the plainest first. `asked` has the indices of the forces asked."""
    structure = model.structure
    pins: list[Node] = [(None, joint) for joint in model.points]
    yield _isolate(model, "the whole structure", list(model.acting))
    for pin in pins:
        name = f"{'the pin at' if structure.bodies else 'joint'} {pin[1]}"
        yield _isolate(model, name, [pin])._replace(pivots=[])
    sharing = Counter(joint for body in structure.bodies for joint in body.joints)
    for body in structure.bodies:
        # A student may draw a pin as part of the body, and then sees the forces on its far side.
        own = [joint for joint in body.joints if sharing[joint] == 1]
        named = {push.at for i, push in model.acting[body.name, None] if i in asked}
        for joints in (own, [joint for joint in body.joints if joint not in named], []):
            nodes: list[Node] = [(body.name, None), *[(None, joint) for joint in joints]]
            yield _isolate(model, f"body {body.name}", nodes)
    if not structure.bodies and structure.dimension == 2:
        yield from _parts_of_truss(model, asked)


def _parts_of_truss(model: Model, asked: Collection[int]) -> Iterator[FreeBody]:
    structure = model.structure
    numbers = {member.name: index for index, member in enumerate(structure.members)}
    members = {name for name, index in numbers.items() if index in asked}
    for side, names in _sections(model, members):
        # With its reactions known, a section through one asked member binds it to no other answer.
        if len(asked) > len(members) or len(names & members) > 1:
            cut = sorted(numbers[name] for name in names)
            crossed = [structure.members[index] for index in cut]
            name = f"the section through {listed([member.name for member in crossed])}"
            body = _isolate(model, name, [(None, joint) for joint in side])
            ends = [joint for member in crossed for joint in (member.start, member.end)]
            yield body._replace(pivots=list(dict.fromkeys(ends + body.pivots)), lines=cut)
    supports = [support.joint for support in structure.supports]
    # This one ties together work that starts from a wrong reaction at each end.
    inner: list[Node] = [(None, joint) for joint in model.points if joint not in supports]
    yield _isolate(model, "the truss without its supports", inner)._replace(pivots=[], lines=[])


def _sections(model: Model, members: set[str]) -> Iterator[tuple[list[str], set[str]]]:
    """Yield sections through three members; and four, as in a K truss, where those miss one."""
    cuts = list(sides_of_cuts(model.structure, members)) if members else []
    count = len(model.structure.members)
    rings = [
        {model.forces[i].name for i, _ in pushes if i < count} for pushes in model.acting.values()
    ]
    unreached = members.difference(*[cut for cut in rings + [c for _, c in cuts] if len(cut) < 4])
    return ((side, cut) for side, cut in cuts if cut & (members if len(cut) < 4 else unreached))


def _isolate(model: Model, name: str, nodes: Iterable[Node]) -> FreeBody:
    totals: dict[int, Wrench] = {}
    places: dict[int, str] = {}
    for node in nodes:
        for index, push in model.acting[node]:
            if index not in totals:
                totals[index], places[index] = push.wrench, push.at
                continue
            total = tuple(map(add, totals[index], push.wrench))
            if max(map(abs, total)) > _PARALLEL * max(map(abs, push.wrench)):
                totals[index] = total
            else:
                del totals[index], places[index]  # it is internal
    lines = [index for index in totals if model.forces[index].on_a_line]
    return FreeBody(name, totals, list(dict.fromkeys(places.values())), lines)


def sums_for(model: Model, body: FreeBody) -> Iterator[Sum]:
    """Yield the sums along the axes and about joints, then those that leave out chosen forces."""
    plane = model.structure.dimension == 2
    pairs = combinations(body.lines, 2) if len(body.lines) <= _MOST_LINES else ()
    named = [(model.forces[a].name, model.forces[b].name, a, b) for a, b in pairs]
    if not plane:
        yield from _sums_in_space(model, body)
        for first, second, a, b in named:
            normal = cross(body.wrenches[a][:3], body.wrenches[b][:3])
            if max(map(abs, normal)) > _PARALLEL:
                yield f"F⊥{first},{second}", (*normal, 0, 0, 0)
        return
    yield "Fx", (1, 0, 0)
    yield "Fy", (0, 1, 0)
    for joint in body.pivots:
        x, y = model.points[joint]
        yield f"M_{joint}", (y, -x, 1)
    for index in body.lines:
        x, y, _ = body.wrenches[index]
        if abs(x * y) > _PARALLEL:
            yield f"F⊥{model.forces[index].name}", (-y, x, 0)
    for first, second, a, b in named if body.pivots else ():
        weights = cross(body.wrenches[a], body.wrenches[b])
        if abs(weights[2]) > _PARALLEL:
            yield f"M_({first}∩{second})", weights


def _sums_in_space(model: Model, body: FreeBody) -> Iterator[Sum]:
    axes: list[Point] = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    for name, axis in zip("xyz", axes, strict=True):
        yield f"F{name}", (*axis, 0, 0, 0)
    for joint in body.pivots:
        for name, axis in zip("xyz", axes, strict=True):
            yield f"M{name}_{joint}", cross(model.points[joint], axis) + axis
