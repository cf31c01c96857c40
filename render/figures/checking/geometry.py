"""Whether the printed dimensions and angles are true, and alone fix where every joint is."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import combinations

import numpy as np

from ....common.translation import tr
from ....statics.names import member_name
from ...drawing.geometry import bounds, cross, degrees_of, dot, unit
from ..annotations.angles import ANGLE_NOTE
from ..problem import Figure
from ..scene.dimensioning import Dimension
from ..scene.scene import Scene
from .read_back import TOLERANCE, agrees, read

# Something that the reader knows: some joints, and a function of their places.
Fact = tuple[tuple[str, ...], Callable[..., float]]

_STEP = 1e-6
_CLOSEST = 7.0  # points between two joints, and twice the least from a joint to another's member


def geometry_faults(figure: Figure) -> list[str]:
    scene, faults = figure.view.scene, list(_false_joints(figure))
    structure, printed = scene.structure, {c.label.plain for c in figure.drawing.captions}
    if scene.in_space:
        return faults + list(_coordinate_faults(scene, printed))
    facts, length_unit = list(_visible_facts(scene)), structure.units.length
    for dimension in figure.dimensions:
        joints, value = dimension.joints, _measured(dimension)
        true, text = value(*(scene.points[joint] for joint in joints)), dimension.label.plain
        unlettered = dimension.kind == "level" or (dimension.kind, text) == ("corner", "90°")
        note = tr(ANGLE_NOTE, line=member_name(*joints[:2]), angle=text)
        if unlettered or text in printed or note in printed:
            facts.append((joints, value))
        if dimension.kind != "level" and not agrees(read(text, structure, length_unit), true):
            faults.append(f"{text!r} between {' and '.join(joints)} is not the exact {true:.10g}")
    if loose := _loose_joints(scene.points, facts):
        faults.append(f"the dimensions and angles do not fix {', '.join(loose)}")
    return faults


def _measured(dimension: Dimension) -> Callable[..., float]:
    match dimension.kind:
        case "offset" | "level":
            return partial(_offset, 1j if dimension.side.real else 1)
        case "length":
            return lambda a, b: abs(b - a)
        case "angle":
            return lambda a, b: degrees_of(complex(abs((b - a).real), abs((b - a).imag)))
    return lambda vertex, a, b: abs(degrees_of((b - vertex) / (a - vertex)))


def _offset(along: complex, a: complex, b: complex) -> float:
    return dot(b - a, along)


def _visible_facts(scene: Scene) -> Iterator[Fact]:
    """Yield what a reader takes from the lines with no number: level, plumb, straight, mirrored."""
    points = scene.points
    low, high = bounds(points.values())
    near = TOLERANCE * abs(high - low)
    supported = combinations([support.joint for support in scene.structure.supports], 2)
    for a, b in (*scene.edges, *supported):
        for along in (1, 1j):
            if abs(dot(points[b] - points[a], along)) <= near:
                yield (a, b), partial(_offset, along)
    for joint, neighbours in scene.neighbours.items():
        for a, b in combinations(neighbours, 2):
            if abs(unit(points[a] - points[joint]) + unit(points[b] - points[joint])) < TOLERANCE:
                yield (joint, a, b), lambda p, q, r: cross(unit(q - p), unit(r - p))
    images = {name: (low + high).real - point.conjugate() for name, point in points.items()}
    twins = [(a, b) for a in points for b in points if abs(images[a] - points[b]) <= near]
    if len({a for a, _ in twins}) == len(points):
        yield from ((twin, partial(_offset, 1j)) for twin in twins)


def _loose_joints(points: Mapping[str, complex], facts: list[Fact]) -> list[str]:
    """Return the joints that can move, relative to the first, with every fact still true."""
    index = {joint: 2 * place for place, joint in enumerate(points)}
    low, high = bounds(points.values())
    step = _STEP * (abs(high - low) or 1.0)
    matrix = np.zeros((len(facts) + 2, 2 * len(points)))
    matrix[-2:, :2] = np.eye(2)
    for row, (joints, value) in zip(matrix, facts, strict=False):
        for joint in set(joints):
            for axis, nudge in enumerate((step, step * 1j)):
                ahead, behind = (
                    value(*(points[j] + way * nudge * (j == joint) for j in joints))
                    for way in (1, -1)
                )
                row[index[joint] + axis] = ahead - behind
        row /= np.linalg.norm(row) or 1.0
    _, sizes, motions = np.linalg.svd(matrix)
    free = motions[int(np.sum(sizes > 1e-6)) :]
    return [joint for joint, at in index.items() if np.any(np.abs(free[:, at : at + 2]) > 1e-4)]


def _coordinate_faults(scene: Scene, printed: set[str]) -> Iterator[str]:
    for joint, place in scene.places.items():
        texts = [text[len(joint) + 2 : -1] for text in printed if text.startswith(f"{joint} (")]
        values = [read(part, scene.structure) for text in texts for part in text.split(", ")]
        if len(values) != 3 or not all(map(agrees, values, place)):
            yield f"the coordinates of {joint} are not printed exactly"


def _false_joints(figure: Figure) -> Iterator[str]:
    """Yield the places where things that are apart would look joined."""
    at = figure.view.at
    for a, b in combinations(at, 2):
        if 0 < abs(at[a] - at[b]) < _CLOSEST:
            yield f"the joints {a} and {b} are too close to tell apart"
    for member in figure.view.scene.structure.members:
        start, span = at[member.start], at[member.end] - at[member.start]
        for joint, point in at.items():
            place = (point - start) / span if span else 0j
            if 0.01 < place.real < 0.99 and abs(place.imag * span) < _CLOSEST / 2:
                yield f"the joint {joint} seems to lie on the member {member.name}"
