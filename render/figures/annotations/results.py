"""A solution on its figure. Tension, compression and zero differ in weight and lettering too."""

from collections.abc import Mapping

from ....common.translation import N_, tr
from ....statics.exact.numbers import approximate
from ....statics.names import sense_letter
from ....statics.solution import Quantity, Solution
from ....statics.structure import Support
from ...drawing.canvas import label_box
from ...drawing.geometry import unit
from ...drawing.lettering import Label, italic, joined, upright
from ...drawing.model import BLACK, WHITE, Style
from ..elements.members import draw_bar
from ..scene.labels import four_figures, magnitude
from ..scene.scene import View
from ..scene.slope_labels import incline_of
from ..styles import EDGE, LOAD, UNKNOWN
from .arrows import CoupleArrow, ForceArrow
from .dimensions import along_member, reading_way
from .loads import AnyArrow, acting_at

_SIZE = 7.5
_NOTES_A_LINE = 5
_STYLES = {
    "T": Style(EDGE, 0.6, "#c2dbf5"),
    "C": Style(EDGE, 0.6, "#8f2a22"),
    "0": Style("#555555", 0.6, WHITE, dash=(2.2, 2.2)),
}
_COLOURS = {"T": UNKNOWN, "C": LOAD}
_MEANINGS = {"T": N_("tension ({letter})"), "C": N_("compression ({letter})"), "0": N_("no force")}


def member_styles(solution: Solution) -> dict[str, Style]:
    return {name: _STYLES[q.sense] for name, q in solution.quantities.items() if q.sense}


def label_results(view: View, solution: Solution) -> None:
    """Write each member's force along it. The rest, and any with no room, go in notes."""
    structure, found = view.scene.structure, solution.quantities
    members = [member for member in structure.members if member.name in found]
    rest = []
    # The shortest have the least choice of room.
    for member in sorted(members, key=lambda m: abs(view.at[m.end] - view.at[m.start])):
        start, end, quantity = view.at[member.start], view.at[member.end], found[member.name]
        label = _force(quantity, member.cable)
        way = 1 if quantity.sense == "0" else reading_way(start, end)
        for centre in along_member(start, end, label, way):
            if view.canvas.is_free(label_box(label, centre, way)):
                view.canvas.write(label, centre, _COLOURS.get(quantity.sense or "", BLACK), way)
                break
        else:
            view.canvas.displaced += not structure.bodies  # a short link is no reason to enlarge
            rest.append(joined(italic(member.name, _SIZE), upright(": ", _SIZE), label))
    for name in (part.name for part in (*structure.unknowns, *structure.cables)):
        if name in found:
            value = four_figures(found[name].exact, found[name].unit)
            rest.append(joined(italic(name), upright(" = "), value))
    for first in range(0, len(rest), _NOTES_A_LINE):
        line = [x for note in rest[first : first + _NOTES_A_LINE] for x in (upright("    "), note)]
        view.canvas.notes.append(joined(*line[1:]))


def _force(found: Quantity, is_cable: bool) -> Label:
    if is_cable and found.sense == "T":  # it can only pull, so it needs no letter
        return four_figures(found.exact, found.unit, _SIZE)
    size = four_figures(-found.exact if found.sense == "C" else found.exact, size=_SIZE)
    sense = f" {sense_letter(found.sense == 'T')}" if found.sense in _COLOURS else ""
    if found.value is None:
        return joined(size, upright(sense, _SIZE))
    return upright(size.plain + sense, _SIZE)  # one run is quicker to typeset than two


def reactions(
    view: View, support: Support, quantities: Mapping[str, Quantity]
) -> list[AnyArrow] | None:
    """Return a plane support's reactions, pointing as they act, or None unless all are known."""
    scene, at = view.scene, view.at[support.joint]
    motions = ("r",) if support.direction else support.restrains
    arrows: list[AnyArrow] = []
    for motion in motions:
        found = quantities.get(f"{support.joint}.{motion}")
        if found is None:
            return None
        if not (value := approximate(found.exact)):
            continue
        label = four_figures(magnitude(found.exact), found.unit)
        if motion == "m":
            arrows.append(CoupleArrow(at, value > 0, label, UNKNOWN))
            continue
        way = scene.flat(support.direction.vector) if support.direction else 1j ** (motion == "y")
        incline = incline_of(support.direction) if support.direction else None
        force = ForceArrow(at, unit(way * value), label, UNKNOWN, incline)
        arrows.append(acting_at(scene, support.joint, force))
    return arrows


def draw_legend(view: View, solution: Solution) -> None:
    """Say under the figure what the members' looks and numbers mean."""
    structure, canvas, known = view.scene.structure, view.canvas, solution.quantities
    bars = [known[m.name] for m in structure.members if m.name in known and not m.cable]
    senses = [sense for sense in _MEANINGS if any(q.sense == sense for q in bars)]
    if not senses:
        return
    labels = [
        upright(tr(_MEANINGS[sense], letter=sense_letter(sense == "T")), 8.0) for sense in senses
    ]
    if any(quantity.value for quantity in bars):
        labels.append(upright(tr("in {unit}", unit=structure.units.force), 8.0))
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
