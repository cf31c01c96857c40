"""`Scene` is a structure in floats, projected on the page. `View` is one drawn to a scale."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, pairwise

from ....statics.exact.numbers import approximate
from ....statics.structure import Body, PointLoad, Structure, Vector
from ....statics.vectors import difference
from ...drawing.canvas import Canvas, Layer
from ...drawing.geometry import bounds, cross, crosses, unit
from ...drawing.model import WHITE, Path, Style
from ..styles import MOST_JOINTS
from .body_shapes import Edge, likely_bars
from .drawing_hints import DrawingHints, read_hints
from .projection import PLANE, Place, Projection, clearest_view
from .round_numbers import SymbolSamples

Line = tuple[complex, complex]

_BREAK = 2.2  # points, on each side of a bar that passes over another


@dataclass(frozen=True)
class Scene:
    structure: Structure
    hints: DrawingHints
    projection: Projection
    symbols: SymbolSamples
    places: Mapping[str, Place]
    points: Mapping[str, complex]  # projected, in the structure's unit of length
    bars: Mapping[str, tuple[Edge, ...]]  # of each body that is drawn as bars
    edges: tuple[Edge, ...]  # every straight line from joint to joint: members and bars
    neighbours: Mapping[str, list[str]]  # along those edges
    pins: frozenset[str]

    @property
    def in_space(self) -> bool:
        return self.projection is not PLANE

    @cached_property
    def crossings(self) -> dict[Edge, list[Edge]]:
        """For each edge that passes others on the page with no pin between, those others."""
        found: dict[Edge, list[Edge]] = {}
        lines = [(edge, self.points[edge[0]], self.points[edge[1]]) for edge in self.edges]
        pairs = combinations(lines if len(self.points) <= MOST_JOINTS else (), 2)
        for (one, a, b), (other, c, d) in pairs:
            if crosses(a, b, c, d):
                found.setdefault(one, []).append(other)
                found.setdefault(other, []).append(one)
        return found

    def flat(self, vector: Vector) -> complex:
        return self.projection.flat([approximate(component) for component in vector])

    def extremes(self, joints: Iterable[str], bodies: Iterable[str | None]) -> list[complex]:
        """Return points that bound these joints and bodies. The body None is the scenery."""
        drawn = [at for piece in self.hints.pieces if piece.on in bodies for at in piece.points]
        return [self.points[joint] for joint in joints] + drawn


@dataclass(frozen=True)
class View:
    """A scene, or part of it, being drawn to scale on a canvas."""

    scene: Scene
    canvas: Canvas
    origin: complex
    scale: float
    at: Mapping[str, complex]  # each joint that is shown, on the page
    centre: complex  # of those joints
    drawn: dict[Edge, float] = field(default_factory=dict)  # each edge so far, and half its width

    def pass_over(self, edge: Edge, half_width: float) -> None:
        """Break the edges that this one will lie over, so that they do not seem joined to it."""
        start, way = self.at[edge[0]], unit(self.at[edge[1]] - self.at[edge[0]])
        for under in filter(self.drawn.__contains__, self.scene.crossings.get(edge, ())):
            point, along = self.at[under[0]], unit(self.at[under[1]] - self.at[under[0]])
            if abs(sine := cross(way, along)) > 0.1:
                middle = start + way * cross(point - start, along) / sine
                a, b = along * (half_width + _BREAK) / sine, way * (self.drawn[under] + 0.5) / sine
                corners = [middle + corner for corner in (a + b, a - b, -a - b, b - a)]
                self.canvas.add(Layer.MIDDLE, Path(Style("", 0, WHITE), [corners], closed=True))
        self.drawn[edge] = half_width

    def on_page(self, point: complex) -> complex:
        return (point - self.origin) * self.scale

    def draw_broken(self, style: Style, lines: Iterable[Line], of_labels: bool = False) -> None:
        """Draw lines behind the rest, with gaps where they meet anything, or just the labels."""
        clear = [self.canvas.clear_parts(*line, 1.8, of_labels=of_labels) for line in lines]
        if parts := [part for each in clear for part in each]:
            self.canvas.add(Layer.BACK, Path(style, parts))

    def outward(self, joint: str) -> complex:
        """Return the direction from a joint that leads away from its members and bars."""
        points = self.scene.points
        rays = [unit(points[other] - points[joint]) for other in self.scene.neighbours[joint]]
        total = sum(rays, 0j)
        if abs(total) > 0.2:
            return -unit(total)
        away = self.at[joint] - self.centre + 1j
        if len(rays) == 2:
            return 1j * rays[0] if (away / rays[0]).imag > 0 else -1j * rays[0]
        return unit(away)


def scene_of(structure: Structure) -> Scene:
    hints = read_hints(structure)
    places = {name: tuple(map(approximate, place)) for name, place in structure.joints.items()}
    edges = [(member.start, member.end) for member in structure.members]
    projection = PLANE
    if structure.dimension == 3:
        outlines = [edge for body in structure.bodies for edge in pairwise(body.joints)]
        # A link that holds a body is read as a cable is.
        ties = [member for member in structure.members if member.cable or structure.bodies]
        cables = [difference(places[tie.end], places[tie.start]) for tie in ties]
        pulls = (s.direction for s in structure.supports if s.kind == "cable")
        cables += [tuple(map(approximate, pull.vector)) for pull in pulls if pull]
        projection = clearest_view(places, edges + outlines, cables, hints.up or _up(structure))
    points = {name: projection.flat(place) for name, place in places.items()}
    shapes = {
        body.name: _bars(body, hints, _true_shape(body, places) or points)
        for body in structure.bodies
    }
    bars = {name: shape for name, shape in shapes.items() if shape}
    edges += [edge for shape in bars.values() for edge in shape]
    neighbours: dict[str, list[str]] = {name: [] for name in places}
    for start, end in edges:
        neighbours[start].append(end)
        neighbours[end].append(start)
    symbols = {symbol: approximate(symbol) for symbol in structure.symbols}
    pins = _pins(structure)
    return Scene(
        structure, hints, projection, symbols, places, points, bars, (*edges,), neighbours, pins
    )


def view_of(scene: Scene, joints: Iterable[str], scale: float) -> View:
    points = {joint: scene.points[joint] for joint in joints}
    low, high = bounds(points.values())
    at = {joint: (point - low) * scale for joint, point in points.items()}
    return View(scene, Canvas(), low, scale, at, (high - low) * scale / 2)


def scale_to_fit(points: Iterable[complex], width: float, height: float) -> float:
    low, high = bounds(points)
    need = max((high - low).real / width, (high - low).imag / height)
    return 1 / need if need else 1.0


def _bars(body: Body, hints: DrawingHints, points: Mapping[str, complex]) -> tuple[Edge, ...]:
    if body.name in hints.bars:
        return tuple(edge for line in hints.bars[body.name] for edge in pairwise(line))
    if body.name in hints.plates or any(piece.on == body.name for piece in hints.pieces):
        return ()
    return likely_bars(body.joints, points)


def _true_shape(body: Body, places: Mapping[str, Place]) -> dict[str, complex] | None:
    """Return a body seen square on, if it lies in space parallel to a plane of the axes."""
    own = {joint: places[joint] for joint in body.joints}
    axes = list(zip(*own.values(), strict=True))
    flat = [index for index, values in enumerate(axes) if len(set(values)) == 1]
    if len(axes) < 3 or not flat:
        return None
    return {joint: complex(*at[: flat[0]], *at[flat[0] + 1 :]) for joint, at in own.items()}


def _up(structure: Structure) -> str:
    """Return y where the loads hang along it, as in some textbooks, and otherwise z."""
    forces = [load.force for load in structure.loads if isinstance(load, PointLoad)]
    along_y = any(approximate(y) < 0 and not x and not z for x, y, z in forces)
    return "y" if along_y and all(x or y for x, y, _ in forces) else "z"


def _pins(structure: Structure) -> frozenset[str]:
    """Return the joints where something can turn. The others are just points of one body."""
    on_bodies = Counter(joint for body in structure.bodies for joint in body.joints)
    pins = {joint for joint in structure.joints if on_bodies[joint] != 1}
    pins.update(joint for member in structure.members for joint in (member.start, member.end))
    pins.update(structure.pulleys, (slot.pin for slot in structure.slots))
    pins.update(s.joint for s in structure.supports if all(m[0] != "m" for m in s.restrains))
    return frozenset(pins)
