"""A section's diagram, but for the part kept: cut members, the cut, the part removed."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise, permutations

from ...drawing.canvas import Layer
from ...drawing.geometry import crosses, dot, smoothed, unit
from ...drawing.model import WHITE, Circle
from ..annotations.angles import SlantedLine
from ..annotations.arrows import ForceArrow
from ..elements.members import draw_bar
from ..scene.body_shapes import Edge
from ..scene.scene import View
from ..styles import CUT, FAINT, GUIDE, MEMBER_HALF_WIDTH, UNKNOWN
from .forces import ShownForce

_MOST_TO_ORDER = 5
_FAINT_PIN = FAINT._replace(width=0.8, fill=WHITE)
_OVERRUN = 13.0
_BULGES = (14.0, -14.0, 8.0, -8.0)


def draw_stubs(view: View, cut: Sequence[ShownForce]) -> tuple[list[ForceArrow], list[SlantedLine]]:
    """Draw the cut members' stubs. Return their forces, and the members that need a slope."""
    forces, slanted = [], []
    lines = [[view.on_page(view.scene.points[j or ""]) for j in (a.joint, a.towards)] for a in cut]
    for action, (start, end) in zip(cut, lines, strict=True):
        way, length = unit(end - start), abs(end - start)
        stub = start + way * min(0.3 * length, 26.0)
        draw_bar(view.canvas, start, stub)
        # Two arrows that point at one joint from either side must leave room for its name.
        facing = any(abs(unit(end - other) + way) < 0.1 for other, far in lines if far == end)
        size = max(15.0, min((0.28 if facing else 0.4) * length, 28.0))
        forces.append(
            ForceArrow(stub, way, action.label, UNKNOWN, pulls=True, gap=1.5, length=size)
        )
        if action.incline:
            end = start + way * min(length, 90.0)
            slanted.append(SlantedLine(start, end, action.incline, action.label, MEMBER_HALF_WIDTH))
    return forces, slanted


def draw_cut(view: View, ends: Sequence[ForceArrow], uncut: Sequence[Edge]) -> None:
    """Draw a line through the stubs' ends, or tick each if it would seem to cut more members."""
    points = [end.at + end.direction * 0.6 for end in ends]
    lines = [
        [point + 7j * end.direction * way for way in (-1, 1)]
        for point, end in zip(points, ends, strict=True)
    ]
    if 1 < len(set(points)) == len(points) <= _MOST_TO_ORDER:
        route = min(permutations(points), key=lambda r: sum(abs(a - b) for a, b in pairwise(r)))
        first, last = (
            _beyond(a, b, ends[points.index(a)].direction) for a, b in (route[:2], route[:-3:-1])
        )
        bars = [[view.on_page(view.scene.points[joint]) for joint in edge] for edge in uncut]
        ways = {point: end.direction for point, end in zip(points, ends, strict=True)}
        for bulge in _BULGES:
            bent = [at for pair in pairwise(route) for at in (pair[0], *_bend(*pair, ways, bulge))]
            line = smoothed([first, *bent, route[-1], last], 4)
            if not any(crosses(a, b, *bar) for a, b in pairwise(line[::2]) for bar in bars):
                lines = [line]
                break
            if len(bent) < len(route):
                break  # it has no bend to turn the other way
    view.canvas.stroke(Layer.FRONT, CUT, *lines)


def _bend(a: complex, b: complex, ways: Mapping[complex, complex], bulge: float) -> list[complex]:
    """Return points that take the cut round a joint, between two stubs that point at it."""
    along = unit(b - a)
    if min(dot(ways[a], along), -dot(ways[b], along)) < 0.95:
        return []
    step, out = min(10.0, abs(b - a) / 4) * along, 1j * along * bulge
    return [a + step + out, b - step + out]


def draw_removed_joints(view: View, removed: Collection[str]) -> None:
    for joint in removed:
        at = view.on_page(view.scene.points[joint])
        view.canvas.add(Layer.MIDDLE, Circle(_FAINT_PIN, at, 2.0))
        view.canvas.reserve((at, 1, 3.8, 3.8))


def draw_removed(view: View, removed: Collection[str]) -> None:
    """Draw the part removed faintly. This comes after the labels, and breaks round them."""
    scene, lines = view.scene, []
    for joint in removed:
        start = view.on_page(scene.points[joint])
        for other in scene.neighbours[joint]:
            span = view.on_page(scene.points[other]) - start
            if other not in removed and other not in view.at:  # it trails off
                lines.append((start, start + unit(span) * min(abs(span), 16.0)))
            elif other in view.at or other > joint:
                lines.append((start, start + span))
    view.draw_broken(FAINT, lines, of_labels=True)
    for _, end in lines:
        view.canvas.reserve((end, 1, 0.1, 0.1))


def draw_lines_to(view: View, pivot: complex, ends: Sequence[ForceArrow]) -> None:
    """Prolong the lines of those forces that pass through a pivot off the free body."""
    through = [e for e in ends if abs(abs(dot(unit(pivot - e.at), e.direction)) - 1) < 1e-12]
    view.draw_broken(GUIDE, [(end.at, pivot) for end in through])


def _beyond(end: complex, before: complex, member: complex) -> complex:
    """Return where the cut starts, past its outer member and bending square to it."""
    onward = unit(end - before)
    across = 1j * member if dot(1j * member, onward) > 0 else -1j * member
    return end + unit(onward + across) * _OVERRUN
