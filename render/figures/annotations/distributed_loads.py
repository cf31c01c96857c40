"""Distributed loads, as rows of small arrows under a line of intensity."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sympy import Add, Expr

from ....statics.exact.numbers import approximate
from ....statics.structure import DistributedLoad, Load
from ...drawing.canvas import Layer
from ...drawing.geometry import box_along, cross, dot, unit
from ...drawing.lettering import Label
from ...drawing.model import Path, Style
from ..scene.labels import magnitude, with_unit
from ..scene.scene import Scene, View
from ..scene.slope_labels import printed_vectors
from ..styles import BAR_HALF_WIDTH, LOAD
from .arrows import arrow_outline

_TALLEST, _LOWEST = 26.0, 12.0
_SPACING = 11.0
_REPLACED = Style(LOAD, 0.4, "#faeeed", dash=(2, 2))
_UNDER = 0.1 - 1j  # the side for a load along its bar, clear of the usual loads from above
_HEAD = complex(4.6, 1.6)


class LoadComponent(NamedTuple):
    """The part of a load that acts in one direction."""

    load: DistributedLoad
    direction: complex
    ends: tuple[Expr, Expr]  # signed intensities


class PendingLabel(NamedTuple):
    """A label to be placed near `at`, towards `best`, once all the lines are drawn."""

    label: Label
    at: complex
    best: complex


def _components(scene: Scene, loads: Iterable[Load]) -> Iterator[LoadComponent]:
    """Yield a load whole if it is at right angles to its bar, or else its part on each axis."""
    for load in (load for load in loads if isinstance(load, DistributedLoad)):
        span = unit(scene.points[load.end] - scene.points[load.start])
        ends = [] if scene.in_space else list(map(printed_vectors, load.intensities))
        ways = [vector.direction for vectors in ends for vector in vectors]
        if ways and all(abs(dot(way, span)) < 1e-9 for way in ways):
            signed = [[v.size * round(dot(v.direction, ways[0])) for v in end] for end in ends]
            yield LoadComponent(load, ways[0], (Add(*signed[0]), Add(*signed[1])))
            continue
        for axis, first, last in zip(scene.projection.axes, *load.intensities, strict=True):
            if first or last:
                yield LoadComponent(load, unit(axis), (first, last))


def draw_distributed(view: View, loads: Iterable[Load]) -> list[PendingLabel]:
    components = list(_components(view.scene, loads))
    largest = max((abs(approximate(end)) for p in components for end in p.ends), default=1.0)
    return [tag for component in components for tag in _draw_component(view, component, largest)]


def draw_replaced(view: View, loads: Iterable[Load]) -> None:
    """Outline the distributed loads faintly, behind the resultants that replace them."""
    for component in _components(view.scene, loads):
        start, end = view.at[component.load.start], view.at[component.load.end]
        values = [approximate(value) for value in component.ends]
        height = component.direction * (_LOWEST + BAR_HALF_WIDTH) / max(map(abs, values))
        outline = [start, start - height * values[0], end - height * values[1], end]
        view.canvas.add(Layer.BACK, Path(_REPLACED, [outline], closed=True))
        view.canvas.reserve_line(outline, 0.3)


def _draw_component(view: View, component: LoadComponent, largest: float) -> list[PendingLabel]:
    canvas, values = view.canvas, [approximate(end) for end in component.ends]
    peak = max(values, key=abs)
    height = max(_LOWEST, _TALLEST * abs(peak) / largest)
    first, last = (component.direction * value / abs(peak) * height for value in values)
    start, end = _base(view, component, component.direction * (1 if peak > 0 else -1), height)
    axial = abs(cross(unit(end - start), component.direction)) < 0.2
    count = max(2, round(abs(end - start) / (height + 3 if axial else _SPACING)))
    rows = [
        (start + (end - start) * step / count, first + (last - first) * step / count)
        for step in range(count + 1)
    ]
    if axial:  # leave out the arrows whose tails would overhang the ends
        rows = [row for row in rows if 0 <= ((row[0] - row[1] - start) / (end - start)).real <= 1]
    arrows = [arrow_outline(tip - size, tip, _HEAD, 0.35) for tip, size in rows if abs(size) > 4]
    if arrows:
        canvas.add(Layer.FRONT, Path(Style("", 0, LOAD), arrows, closed=True))
    for tip, size in rows:
        canvas.reserve(box_along(tip - size, tip, _HEAD.imag if axial else 2.5))
    if not axial:
        canvas.stroke(Layer.FRONT, Style(LOAD, 0.8), (start - first, end - last))
        if component.load.per != "length":
            canvas.stroke(Layer.FRONT, Style(LOAD, 0.5), (start, end))
    out = 1j * unit(end - start)
    out = out if dot(out, _UNDER if axial else -component.direction * peak) > 0 else -out
    unit_name = view.scene.structure.units.intensity
    sizes = [with_unit(magnitude(end), unit_name) for end in component.ends]
    corners = (start, end) if axial else (start - first, end - last)
    if component.ends[0] == component.ends[1]:
        return [PendingLabel(sizes[0], sum(corners, 0j) / 2, out)]
    return [
        PendingLabel(size, corner, out if value * peak > 0 else -out)
        for size, value, corner in zip(sizes, values, corners, strict=True)
        if value
    ]


def _base(
    view: View, component: LoadComponent, way: complex, height: float
) -> tuple[complex, complex]:
    """Return the line that the arrows end on: the bar's edge, or its plan or elevation."""
    start, end = view.at[component.load.start], view.at[component.load.end]
    along = unit(end - start)
    measured = {"horizontal": 1 + 0j, "vertical": 1j}.get(component.load.per, along)
    out = 1j * measured
    if abs(dot(out, way)) < 0.2:
        out = out if dot(out, _UNDER) > 0 else -out
        return start + out * (BAR_HALF_WIDTH + 3.5), end + out * (BAR_HALF_WIDTH + 3.5)
    out = out if dot(out, way) < 0 else -out
    if abs(cross(measured, along)) > 1e-9:
        reach = max(dot(start, out), dot(end, out)) + BAR_HALF_WIDTH + 3
        start, end = (point + out * (reach - dot(point, out)) for point in (start, end))
    else:
        shift = -way * BAR_HALF_WIDTH / abs(dot(way, out))
        start, end = start + shift, end + shift
    # A second load on the same stretch stands on the first.
    middle = (start + end) / 2
    for _ in range(3):
        if view.canvas.is_free((middle - way * height / 2, along, 7.0, 2.0), 0.0):
            return start + middle - (start + end) / 2, end + middle - (start + end) / 2
        middle -= way * (_TALLEST / 2 + 6)
    return start, end
