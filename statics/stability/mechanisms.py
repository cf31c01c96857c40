"""Why an unstable structure can move, and how: the faults that a textbook would point to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations
from typing import Literal, NamedTuple

import numpy as np
from sympy import Rational

from ..forces import body_key
from ..free_bodies.equations import Point
from ..names import split_name
from ..structure import Structure
from .constraints import NOTHING, Array, Constraints, RigidPart, anchors, column_space, null_space
from .panels import open_panels

MechanismCause = Literal[
    "unheld", "slides", "turns", "pivots", "joint", "spins", "panel", "in line", "folds", "other"
]

_MOST_NAMED = 3
_MOVES = 1e-7  # of the largest movement


@dataclass(frozen=True)
class Mechanism:
    """One way to move.

    cause    `joints` are
    unheld   a part that nothing holds
    slides   a part whose `supports` and `links` are parallel (in space, square to one line)
    turns    a part whose `supports` and `links` all act through `centre`, or meet the line `about`
    pivots   a part that is held only at the joint `about`
    joint    one joint that is held only along one line, or in one plane
    spins    those of a body in space, which can spin about the line through them
    panel    the corners of a panel with no diagonal, in order
    in line  three hinges in one line, the one that moves in the middle
    folds    the hinges at which parts turn against one another
    other    all that move; a member between the two joints `about` would stop it
    """

    cause: MechanismCause
    joints: tuple[str, ...]
    motion: Mapping[str, Point]  # of every joint, to the first order; the largest is 1
    bodies: tuple[str, ...] = ()  # of the part
    whole: bool = False  # the part is all of the structure
    supports: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    about: tuple[str, ...] = ()  # the joints at the centre, or on the axis
    centre: Point = ()


class _Curable(NamedTuple):
    mechanism: Mechanism
    cure: Array  # further columns, which would stop it


def find_mechanisms(system: Constraints) -> list[Mechanism]:
    """Return the chief faults. Each is still there when those before it have been cured."""
    found, columns = list[Mechanism](), system.matrix
    critical = is_critical(system.structure)
    while len(found) < _MOST_NAMED and (motions := null_space(columns.T)).size:
        mechanism, cure = next(_faults(system, motions, critical))
        found.append(mechanism)
        columns = np.hstack([columns, cure])
    return found


def is_critical(structure: Structure) -> bool:
    """Say whether a structure would be stable with its joints moved a little, at random."""
    system = Constraints(structure)
    steps = iter(np.sin(np.arange(1, 3 * len(structure.joints) + 1) ** 2) * system.geometry.extent)
    joints = {
        joint: tuple(Rational(value + next(steps) / 50) for value in place)
        for joint, place in system.geometry.places.items()
    }
    return not null_space(Constraints(replace(structure, joints=joints)).matrix.T).size


def _faults(system: Constraints, motions: Array, critical: bool) -> Iterator[_Curable]:
    """Yield what explains any of `motions`, the plainest first."""
    structure = system.structure
    bodies, ground = tuple(body.name for body in structure.bodies), anchors(structure)
    for joints in (structure.joints, [j for j in structure.joints if j not in ground]):
        if len(joints) > 1 or bodies:
            yield from _alone(system, motions, RigidPart(tuple(joints), bodies), whole=True)
    for joint in structure.joints:
        yield from _alone(system, motions, RigidPart((joint,)))
    if structure.dimension == 3:
        for body in structure.bodies:
            yield from _alone(system, motions, RigidPart((), (body.name,)))
            yield from _alone(system, motions, RigidPart(body.joints, (body.name,)))
    else:
        parts = system.rigid_parts(motions)
        large = [part for part in parts if part.bodies or len(part.joints) > 2]
        yield from _linked(system, motions, large)
        if not critical:
            yield from _panels(system, motions)
        for part in large:
            yield from _alone(system, motions, part)
        yield from _hinges(system, motions, parts, large)
    motion = _chosen(system, motions)
    found = Mechanism("other", _moving(system, motions), _by_joint(system, motion))
    yield _Curable(replace(found, about=_missing_member(system, motion)), motions)


def _missing_member(system: Constraints, motion: Array) -> tuple[str, ...]:
    """Return the two joints that `motion` strains apart most, if it strains any."""
    strains = {
        pair: round(abs(float(column @ motion / (column @ column))), 6)
        for pair in combinations(system.places, 2)
        if (column := system.stretch(*pair)).any()
    }
    return max(strains, key=strains.__getitem__) if any(strains.values()) else ()


def _alone(
    system: Constraints, motions: Array, part: RigidPart, whole: bool = False
) -> Iterator[_Curable]:
    """Yield the fault of a part that can move while all else stays still."""
    rigid, size = system.rigid_motions(part), system.structure.dimension

    def possible(tried: Array) -> Array:
        tried = column_space(tried)
        return tried @ null_space(tried - motions @ (motions.T @ tried))

    if not (free := possible(rigid)).size:
        return
    holding = [
        unknown
        for unknown, work in zip(system.unknowns, system.matrix.T @ rigid, strict=True)
        if np.abs(work).max() > NOTHING
    ]
    supports = [split_name(u.name).subject for u in holding if u.kind in ("reaction", "moment")]
    links = tuple(unknown.name for unknown in holding if unknown.kind == "member")
    slides = possible(rigid[:, :size])
    motion = _chosen(system, slides if slides.size else free)
    found = Mechanism(
        "slides" if slides.size else "turns",
        part.joints,
        _by_joint(system, motion),
        part.bodies,
        whole,
        system.in_order(supports),
        links,
    )
    still = tuple(joint for joint in part.joints if joint not in _moving(system, motion))
    if not holding:
        found = replace(found, cause="unheld")
    elif not part.joints:
        [body] = [body for body in system.structure.bodies if body.name in part.bodies]
        found = replace(found, cause="spins", joints=body.joints)
    elif len(part.joints) == 1 and not part.bodies:
        found = replace(found, cause="joint")
    elif pivot := _only_point_held(system, part, rigid, free):
        turning = free @ null_space(free[system.rows[pivot]])
        motion = _chosen(system, turning)
        found = replace(found, cause="pivots", about=(pivot,), motion=_by_joint(system, motion))
    elif any(unknown.kind in ("pin", "unknown") for unknown in holding):
        return  # these are no forces along known lines, so the hinges say it better
    elif size == 3:
        found = replace(found, about=still)
    elif not slides.size:
        if len(holding) < 2:
            return
        found = _with_centre(system, found, system.movement(part, motion[:, None]))
    yield _Curable(found, free)


def _only_point_held(system: Constraints, part: RigidPart, rigid: Array, free: Array) -> str | None:
    holding = system.matrix[:, np.abs(system.matrix.T @ rigid).max(axis=1) > NOTHING]
    held = [joint for joint in part.joints if np.abs(holding[system.rows[joint]]).max() > NOTHING]
    if len(held) != 1 or not null_space(free[system.rows[held[0]]]).size:
        return None
    # A pin in one of its slots holds a body at a further point.
    on_bodies = (holding[system.rows[body_key(body)]] for body in part.bodies)
    return None if any(np.abs(each).max() > NOTHING for each in on_bodies) else held[0]


def _with_centre(system: Constraints, found: Mechanism, movement: Array) -> Mechanism:
    x, y, turn = movement[:, 0]
    centre = np.array([-y, x]) / turn
    about = [joint for joint, at in system.places.items() if np.abs(at - centre).max() < _MOVES]
    place = centre * system.geometry.extent + system.geometry.origin
    return replace(found, about=tuple(about[:1]), centre=tuple(map(float, place)))


def _linked(system: Constraints, motions: Array, parts: Sequence[RigidPart]) -> Iterator[_Curable]:
    """Yield the fault of two parts whose three or more links are parallel or meet in one point."""
    for one, other in combinations(parts, 2):
        links = tuple(
            member.name
            for member in system.structure.members
            for ends in [{member.start, member.end}]
            if ends & {*one.joints} and ends & {*other.joints}
        )
        if len(links) < 3 or {*one.joints} & {*other.joints}:
            continue
        relative = system.movement(other, motions) - system.movement(one, motions)
        cure = motions @ column_space(relative.T)
        if cure.size:
            motion = _chosen(system, cure)
            apart = relative @ (motions.T @ motion)[:, None]
            part = min(other, one, key=lambda part: len(part.joints))
            moves = _by_joint(system, motion)
            found = Mechanism("slides", part.joints, moves, part.bodies, links=links)
            if abs(apart[2, 0]) > _MOVES * np.abs(apart).max():
                found = _with_centre(system, replace(found, cause="turns"), apart)
            yield _Curable(found, cure)


def _panels(system: Constraints, motions: Array) -> Iterator[_Curable]:
    places = {joint: complex(*place) for joint, place in system.places.items()}
    for ring in open_panels(system.structure, places):
        diagonals = np.array([system.stretch(a, b) for a, b in combinations(ring, 2)]).T
        cure = motions @ column_space(motions.T @ diagonals)
        if cure.size:
            moves = _by_joint(system, _chosen(system, cure))
            yield _Curable(Mechanism("panel", ring, moves), diagonals)


def _hinges(
    system: Constraints, motions: Array, parts: Sequence[RigidPart], large: Sequence[RigidPart]
) -> Iterator[_Curable]:
    """Yield the hinges at which parts turn against one another, unless it is all lone bars."""
    motion = _chosen(system, motions)
    moving, moves = _moving(system, motion), _by_joint(system, motion)
    turns = {part: float(system.movement(part, motion[:, None])[2, 0]) for part in parts}
    hinges = [
        joint
        for joint in system.places
        if np.ptp([turns[part] for part in parts if joint in part.joints] or [0]) > _MOVES
    ]
    turning = [part for part in parts if abs(turns[part]) > _MOVES]
    held = {*hinges, *(support.joint for support in system.structure.supports)}
    if len(turning) == 2 and (middle := {*turning[0].joints} & {*turning[1].joints} & {*moving}):
        ends = [[j for j in part.joints if j in held and j not in moving] for part in turning]
        if all(ends) and set(moving) <= set(chain(*(part.joints for part in turning))):
            first, last = system.in_order([ends[0][0], ends[1][0]])
            cure = motion[:, None]
            yield _Curable(Mechanism("in line", (first, min(middle), last), moves), cure)
    if hinges and large:
        yield _Curable(Mechanism("folds", tuple(hinges), moves), motions)


def _chosen(system: Constraints, motions: Array) -> Array:
    """Return the one of `motions` that best shifts the freest joint: down, or else to the right.

    It does not depend on which basis the linear algebra happened to give.
    """
    size = system.structure.dimension
    reaches = np.round(np.sum(motions**2, axis=1), 7)
    at_joints = reaches[: size * len(system.places)]
    row = int(np.argmax(at_joints if at_joints.any() else reaches))
    return np.asarray(motions @ motions[row] * (-1 if row % size == size - 1 else 1))


def _moving(system: Constraints, motions: Array) -> tuple[str, ...]:
    least = _MOVES * np.abs(motions).max()
    return tuple(j for j in system.places if np.abs(motions[system.rows[j]]).max() > least)


def _by_joint(system: Constraints, motion: Array) -> dict[str, Point]:
    moves = {joint: motion[system.rows[joint]] for joint in system.places}
    largest = max(float(np.linalg.norm(move)) for move in moves.values())
    scale = 1 / largest if largest > NOTHING else 0.0
    return {joint: tuple(map(float, move * scale)) for joint, move in moves.items()}
