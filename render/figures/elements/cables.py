"""Cables, their pulleys, and hanging masses."""

from sympy import Expr

from ....statics.exact.numbers import approximate
from ....statics.structure import Cable, Direction
from ...drawing.canvas import Canvas, Layer, around, label_box
from ...drawing.geometry import arc, degrees_of, unit
from ...drawing.lettering import italic, joined, upright
from ...drawing.model import Circle, Path, Style
from ..annotations.angles import SlantedLine
from ..annotations.arrows import ForceArrow
from ..scene.labels import with_unit
from ..scene.scene import View
from ..scene.slope_labels import incline_of
from ..styles import CABLE, EDGE, LOAD, SHADES, THIN
from .bodies import reserve_disc
from .members import name_point

_PULLEY = Style(EDGE, 0.6, SHADES["light"])
_DROP = 26.0


def draw_pulleys(view: View) -> None:
    for joint, radius in view.scene.structure.pulleys.items():
        at, size = view.at[joint], approximate(radius) * view.scale
        view.canvas.add(Layer.BACK, Circle(_PULLEY, at, size))
        if size > 7:
            view.canvas.add(Layer.BACK, Circle(THIN, at, size - 2))
        reserve_disc(view, at, size)


def label_cables(view: View) -> None:
    """Write each pulley's radius, and the name of each cable whose tension is to be found."""
    structure = view.scene.structure
    for cable in structure.cables:
        if cable.tension is None:
            start, end, *_ = _cable_line(view, cable)
            middle, side = (start + end) / 2, 1j * unit(end - start)
            name_point(view.canvas, italic(cable.name), middle, side)
    for joint, radius in structure.pulleys.items():
        at, size = view.at[joint], approximate(radius) * view.scale
        value = with_unit(radius, structure.units.length)
        label = joined(italic("r"), upright(" = "), value)
        best = unit(view.outward(joint) + 1j)
        view.canvas.place(label, around(label, at, best, [size + gap for gap in (3, 7, 12, 20)]))


def draw_cables(view: View) -> tuple[list[ForceArrow], list[SlantedLine]]:
    """Draw each cable. Return the pulls on free ends, and the ends that need their angles."""
    forces, slanted = [], []
    for cable in view.scene.structure.cables:
        line = _cable_line(view, cable)
        view.canvas.stroke(Layer.FRONT, CABLE, line)
        if cable.tension is None:
            continue
        run = cable.runs[-1]
        direction, incline = view.scene.flat(run.direction), incline_of(Direction(run.direction))
        if cable.mass is not None and abs(direction + 1j) < 1e-9:
            hang_mass(view.canvas, line[-1], cable.mass, 0.0)
            continue
        label = with_unit(cable.tension, view.scene.structure.units.force)
        forces.append(ForceArrow(line[-1], direction, label, LOAD, pulls=True, gap=0, length=22))
        if incline:
            slanted.append(SlantedLine(line[-2], line[-1] + 12 * direction, incline, label))
    return forces, slanted


def _cable_line(view: View, cable: Cable) -> list[complex]:
    line: list[complex] = []
    for run in cable.runs:
        along, centre = view.scene.flat(run.direction), view.at[run.start]
        offset = approximate(run.start_offset) * view.scale
        start = centre + 1j * along * offset
        if offset:
            wrap = degrees_of((start - centre) / (line[-1] - centre))
            wrap = -(-wrap % 360) if offset > 0 else wrap % 360
            line += arc(centre, abs(offset), unit(line[-1] - centre), wrap)[1:-1]
        if run.end is None:
            end = start + along * (abs(offset) + _DROP)
        else:
            end = view.at[run.end] + 1j * along * approximate(run.end_offset) * view.scale
        line += [start, end]
    return line


def hang_mass(canvas: Canvas, at: complex, mass: Expr, drop: float = _DROP) -> None:
    """Hang a block from `at`, low enough to clear what is there."""
    label = with_unit(mass, "kg")
    _, _, half_width, half_height = label_box(label, 0)
    half = complex(max(half_width + 4, 11), half_height + 7)
    centres = [at - 1j * (drop + half.imag + 0.1 + 12 * step) for step in range(30)]
    boxes = [(centre - 2j, 1, half.real + 2, half.imag - 1.5) for centre in centres]
    centre = next((box[0] + 2j for box in boxes if canvas.is_free(box, 0.0)), centres[0])
    corners = [centre + corner for corner in (half, -half.conjugate(), -half, half.conjugate())]
    canvas.stroke(Layer.MIDDLE, CABLE, (at, centre + 1j * half.imag))
    canvas.add(Layer.FRONT, Path(_PULLEY, [corners], closed=True))
    canvas.reserve((centre, 1, half.real + 0.3, half.imag + 0.3))
    canvas.write(label, centre)
