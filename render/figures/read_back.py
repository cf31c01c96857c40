"""Reading a figure back, as a student would: do its numbers give the joints and the loads?"""

import cmath
import math
import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import combinations

import numpy as np

from ...common.arithmetic import ExpressionError, parse
from ...common.evaluation import evaluate
from ...common.translation import translated
from ...common.units import printed_unit
from ...statics.exact.numbers import approximate, sample
from ...statics.structure import Couple, DistributedLoad, PointLoad, Structure
from ..drawing.geometry import bounds, cross, degrees_of, dot, unit
from .annotations.loads import SIZE_ALONG
from .problem import Figure
from .scene.dimensioning import Dimension
from .scene.scene import Scene
from .scene.slope_labels import Angle, Incline, Slope
from .styles import LOAD

TOLERANCE = 1e-9
# Something that the reader knows: some joints, and a function of their places.
Fact = tuple[tuple[str, ...], Callable[..., float]]

_STEP = 1e-6


def read(text: str, structure: Structure, unit: str = "") -> float:
    """Return the value of a label, with symbols at their samples; or nan, which equals nothing."""
    names: Mapping[str, Fraction] = {
        symbol.name: sample(symbol.name) for symbol in (*structure.symbols, *structure.unknowns)
    }
    text = text.removesuffix(f" {printed_unit(unit)}").removesuffix("°")
    try:
        return float(evaluate(parse(text, implicit=True), names))
    except ExpressionError:
        return math.nan


def read_direction(drawn: complex, incline: Incline, structure: Structure) -> complex:
    """Return a direction from its printed angle or slope. The drawing gives only its quadrant."""
    if isinstance(incline, Angle):
        way = cmath.rect(1, math.radians(read(incline.label.plain, structure)))
    elif isinstance(incline, Slope):
        way = complex(read(incline.run.plain, structure), read(incline.rise.plain, structure))
        way /= read(incline.slant.plain, structure) if incline.slant else abs(way)
    else:
        way = 1 + 0j if abs(drawn.real) > abs(drawn.imag) else 1j
    return complex(math.copysign(way.real, drawn.real), math.copysign(way.imag, drawn.imag))


def agrees(printed: complex, true: complex) -> bool:
    return abs(printed - true) <= TOLERANCE * abs(true)


def geometry_faults(figure: Figure) -> list[str]:
    scene, faults = figure.view.scene, list[str]()
    structure, printed = scene.structure, {c.label.plain for c in figure.drawing.captions}
    if scene.in_space:
        return list(_coordinate_faults(scene, printed))
    facts, length_unit = list(_visible_facts(scene)), structure.units.length
    for dimension in figure.dimensions:
        joints, value = dimension.joints, _measured(dimension)
        true, text = value(*(scene.points[joint] for joint in joints)), dimension.label.plain
        if _is_shown(dimension, printed) and dimension.kind != "axis":
            facts.append((joints, value))
        if dimension.kind != "level" and not agrees(read(text, structure, length_unit), true):
            faults.append(f"{text!r} between {' and '.join(joints)} is not the exact {true:.10g}")
    if loose := _loose_joints(scene.points, facts):
        faults.append(f"the dimensions and angles do not fix {', '.join(loose)}")
    return faults


def _is_shown(dimension: Dimension, printed: set[str]) -> bool:
    """Look for a dimension among the labels, or else in a note that names its joints."""
    text = dimension.label.plain
    if dimension.kind == "level" or (dimension.kind, text) == ("corner", "90°"):
        return True
    wanted = [*map(str, dimension.slope)] if dimension.kind == "slope" else [text]
    return printed.issuperset(wanted) or any(
        all(part in note for part in (*wanted, dimension.joints[0]))
        for note in printed
        if len(note) > len(text) + 3
    )


def _measured(dimension: Dimension) -> Callable[..., float]:
    match dimension.kind:
        case "offset" | "level":
            return partial(_offset, 1j if dimension.side.real else 1)
        case "skew":
            return lambda a, b: abs(_offset(1j * dimension.side, a, b))
        case "axis":
            return lambda a, b: _acute(dimension.side)
        case "slope":
            return lambda a, b: abs((b - a).imag / (b - a).real)
        case "length":
            return lambda a, b: abs(b - a)
        case "angle":
            return lambda a, b: _acute(b - a)
    return lambda vertex, a, b: abs(degrees_of((b - vertex) / (a - vertex)))


def _acute(way: complex) -> float:
    return degrees_of(complex(abs(way.real), abs(way.imag)))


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


def load_faults(figure: Figure) -> list[str]:
    if figure.view.scene.in_space:
        return list(_space_faults(figure))
    return [*_force_faults(figure), *_couple_faults(figure), *_size_faults(figure)]


def _force_faults(figure: Figure) -> Iterator[str]:
    """Add up the arrows at each joint from their labels alone, and compare."""
    view, structure = figure.view, figure.view.scene.structure
    loads = [load for load in structure.loads if isinstance(load, PointLoad) and not load.cable]
    arrows = [shaft.force for shaft in figure.loading.arrows if shaft.force.colour == LOAD]
    for at in {view.at[load.at] for load in loads}:
        here = [load for load in loads if view.at[load.at] == at]
        # A mass that hangs straight down is a block, not an arrow.
        flat = [(view.scene.flat(load.force), load.mass) for load in here]
        forces = [force for force, mass in flat if not mass or not agrees(force, -1j * abs(force))]
        total = sum(
            read(arrow.label.plain, structure, structure.units.force)
            * read_direction(arrow.direction, arrow.incline, structure)
            for arrow in arrows
            if arrow.at == at
        )
        if not abs(total - sum(forces)) <= TOLERANCE * sum(map(abs, forces)):
            yield f"the arrows at {here[0].at} do not give its load exactly"


def _couple_faults(figure: Figure) -> Iterator[str]:
    structure = figure.view.scene.structure
    printed = [
        read(turn.label.plain, structure, structure.units.moment)
        * (1 if turn.anticlockwise else -1)
        for turn in figure.loading.couples
    ]
    for load in structure.loads:
        moment = approximate(load.moment[0]) if isinstance(load, Couple) else 0.0
        if moment and not any(agrees(value, moment) for value in printed):
            yield f"the couple on {load.on} is not printed exactly"


def _size_faults(figure: Figure) -> Iterator[str]:
    """Look for each mass, radius, tension and intensity among the labels."""
    scene, structure = figure.view.scene, figure.view.scene.structure
    units, shown = structure.units, partial(_is_printed, figure)
    for joint, radius in structure.pulleys.items():
        if not shown(approximate(radius), units.length):
            yield f"the radius of the pulley at {joint} is not printed"
    for load in structure.loads:
        if isinstance(load, DistributedLoad):
            for end in map(scene.flat, load.intensities):
                by_parts = shown(end.real, units.intensity) and shown(end.imag, units.intensity)
                if not by_parts and not shown(abs(end), units.intensity):
                    yield f"the load from {load.start} to {load.end} is not printed exactly"
        elif isinstance(load, PointLoad) and (load.mass or load.cable):
            as_mass = load.mass and shown(approximate(load.mass), "kg")
            if not as_mass and not shown(abs(scene.flat(load.force)), units.force):
                yield f"the weight or tension at {load.at} is not printed"


def _is_printed(figure: Figure, value: float, unit: str) -> bool:
    texts = (caption.label.plain.removeprefix("r = ") for caption in figure.drawing.captions)
    values = (read(text, figure.view.scene.structure, unit) for text in texts)
    return not value or any(agrees(printed, abs(value)) for printed in values)


def _space_faults(figure: Figure) -> Iterator[str]:
    view, structure = figure.view, figure.view.scene.structure
    for load in structure.loads:
        if isinstance(load, PointLoad) and any(load.force):
            arrows = [s.force for s in figure.loading.arrows if s.force.at == view.at[load.at]]
            force = [approximate(component) for component in load.force]
            hung = load.mass and _is_printed(figure, approximate(load.mass), "kg")
            if not hung and not any(_gives(figure, arrow.label.plain, force) for arrow in arrows):
                yield f"the load at {load.at} is not printed exactly"


def _gives(figure: Figure, text: str, force: list[float]) -> bool:
    """Say whether a label in space, in any of its three forms, is this force."""
    structure, up = figure.view.scene.structure, figure.view.scene.projection.up
    if text.startswith("{"):
        terms = text[1 : text.rindex("}")]
        values = [read(_along(terms, axis), structure) for axis in "ijk"]
        return all(map(agrees, values, force))
    pattern = re.escape(translated(SIZE_ALONG)).replace(r"\{", "(?P<").replace(r"\}", ">.+)")
    found = re.fullmatch(pattern, text)
    size, along = found.group("size", "direction") if found else (text, "")
    way = [read(part, structure) for part in along[1:-1].split(", ")] if along else []
    way = way or [force[up] * (axis == up) for axis in range(3)]
    share = read(size, structure, structure.units.force) / (sum(v * v for v in way) ** 0.5 or 1.0)
    return all(agrees(share * value, true) for value, true in zip(way, force, strict=True))


def _along(terms: str, axis: str) -> str:
    for name in "ijk":
        terms = terms.replace(f"\u2009{name}", "*1" if name == axis else "*0")
    return terms
