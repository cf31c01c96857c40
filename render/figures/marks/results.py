"""A solution on its figure. Tension, compression and zero differ in weight and lettering too."""

from collections.abc import Mapping

from ....statics.exact.numbers import approximate
from ....statics.solution import Quantity, Solution
from ....statics.structure import Support
from ...drawing.geometry import unit
from ...drawing.lettering import joined, upright
from ...drawing.model import BLACK, WHITE, Style
from ..parts.members import draw_bar
from ..scene.amounts import roughly
from ..scene.scene import View
from ..scene.tilts import tilt_of
from ..styles import EDGE, LOAD, UNKNOWN
from .arrows import Force, Turn
from .dimensions import write_along
from .loads import acting_at

_SIZE = 7.5
_STYLES = {
    "T": Style(EDGE, 0.6, "#c2dbf5"),
    "C": Style(EDGE, 0.6, "#8f2a22"),
    "0": Style("#555555", 0.6, WHITE, dash=(2.2, 2.2)),
}
_COLOURS = {"T": UNKNOWN, "C": LOAD}
_MEANINGS = {"T": "tension (T)", "C": "compression (C)", "0": "no force"}


def member_styles(solution: Solution) -> dict[str, Style]:
    return {name: _STYLES[q.sense] for name, q in solution.quantities.items() if q.sense}


def label_members(view: View, solution: Solution) -> None:
    members = [m for m in view.scene.structure.members if m.name in solution.quantities]
    # The shortest have the least choice of room.
    for member in sorted(members, key=lambda m: abs(view.at[m.end] - view.at[m.start])):
        found = solution.quantities[member.name]
        label = roughly(-found.exact if found.sense == "C" else found.exact, size=_SIZE)
        if found.sense in _COLOURS:
            text = f" {found.sense}"
            simple = found.value is not None
            label = (
                upright(label.plain + text, _SIZE)
                if simple
                else joined(label, upright(text, _SIZE))
            )
        colour = _COLOURS.get(found.sense or "", BLACK)
        write_along(view.canvas, view.at[member.start], view.at[member.end], label, colour)


def reactions(
    view: View, support: Support, quantities: Mapping[str, Quantity]
) -> list[Force | Turn] | None:
    """Return a support's reactions, pointing as they act, or None unless all are known."""
    scene, at = view.scene, view.at[support.joint]
    motions = ("r",) if support.direction else support.restrains
    marks: list[Force | Turn] = []
    for motion in motions:
        found = quantities.get(f"{support.joint}.{motion}")
        if found is None:
            return None
        if not (value := approximate(found.exact)):
            continue
        label = roughly(found.exact if value > 0 else -found.exact, found.unit)
        if motion == "m":
            marks.append(Turn(at, value > 0, label, UNKNOWN))
            continue
        if support.direction:
            way = scene.flat(support.direction.vector)
            tilt = None if scene.in_space else tilt_of(support.direction)
        else:
            way, tilt = scene.projection.axes["xyz".index(motion[-1])], None
        force = Force(at, unit(way * value), label, UNKNOWN, tilt, heads=len(motion))
        marks.append(acting_at(scene, support.joint, force))
    return marks


def draw_key(view: View, solution: Solution) -> None:
    """Say under the figure what the members' looks and numbers mean."""
    structure, canvas = view.scene.structure, view.canvas
    found = [
        solution.quantities[m.name] for m in structure.members if m.name in solution.quantities
    ]
    senses = [sense for sense in _MEANINGS if any(q.sense == sense for q in found)]
    if not senses:
        return
    labels = [upright(_MEANINGS[sense], 8.0) for sense in senses]
    if any(quantity.value for quantity in found):
        labels.append(upright(f"in {structure.units.force}", 8.0))
    low, high = canvas.bounds()
    width = sum(label.width + 12 for label in labels) + 22 * len(senses) - 12
    at = complex(((low + high).real - width) / 2, low.imag - 11)
    for index, label in enumerate(labels):
        if index < len(senses):
            draw_bar(canvas, at, at + 18, _STYLES[senses[index]])
            at += 22
        baseline = (label.ascent - label.descent) / 2 - 2.3
        canvas.write(label, at + complex(label.width / 2, baseline))
        at += label.width + 12
