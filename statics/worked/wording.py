"""The sentences of a worked solution."""

from collections.abc import Collection, Sequence

from ...common.rounding import rounded
from ...common.translation import listed
from ...common.units import GRAVITY
from ..free_bodies.geometry import value_of
from ..free_bodies.pieces import Piece, Pieces
from ..free_bodies.sums import Solving, Sum
from ..free_bodies.terms import resolved_at
from ..names import split_name
from ..structure import DistributedLoad, PointLoad
from .inspection import equal_pairs, two_force_bodies
from .steps import Step


def opening_notes(pieces: Pieces, steps: Sequence[Step]) -> list[str]:
    structure, notes = pieces.structure, []
    if structure.bodies and structure.members:
        names = [member.name for member in structure.members]
        are = "is a two-force member" if len(names) == 1 else "are two-force members"
        notes.append(
            f"{listed(names)} {are}: with a pin at each end and no load between, the force acts "
            "along the line of the pins."
        )
    notes += [
        f"Body {body} is loaded only at {a} and {b}, so it is a two-force member: its force acts "
        f"along the line from {a} to {b}."
        for body, a, b in two_force_bodies(pieces)
    ]
    weights = {x.mass: x.size for x in structure.loads if isinstance(x, PointLoad) and x.mass}
    notes += [
        f"With g = {float(GRAVITY)} m/s², {rounded(value_of(mass), 6)} kg weighs "
        f"{rounded(value_of(weight))} {structure.units.force}."
        for mass, weight in weights.items()
        if not mass.free_symbols
    ]
    if structure.cables:
        notes.append(
            "A smooth pulley leaves a cable's tension the same on both sides, and passes both "
            "pulls on to its pin."
        )
    if any(isinstance(load, DistributedLoad) for load in structure.loads):
        notes.append(
            "A distributed load is replaced by its area, acting at its centroid: the middle of a "
            "rectangle, or a third of the way from the tall end of a triangle."
        )
    if len({body for step in steps if step.kind == "body" for body in step.of.split(",")}) > 1:
        notes.append(
            "Where the structure is taken apart, each force between two parts is drawn in opposite "
            "senses on the two."
        )
    if structure.members:
        notes.append(
            "Each member force is drawn as a tension, so a negative result means compression."
        )
    if any(split_name(name).component for step in steps for name in step.finds):
        notes.append("A negative reaction or pin force acts against the arrow drawn for it.")
    return notes


def title(piece: Piece) -> str:
    if piece.kind == "section":
        return f"Section through {listed(piece.cut)}"
    return _capital(piece.name.partition(",")[0])


def explanation(
    piece: Piece, unknowns: Sequence[str], chosen: Sequence[Solving], centres: Sequence[str]
) -> str:
    """Say why this free body and these equations, whose moment `centres` have these names."""
    if piece.is_particle:
        sentences = [equal_pairs(piece) or _joint(piece, unknowns, chosen)]
    elif piece.kind == "section":
        sentences = [f"Cut {listed(piece.cut)}, and keep {piece.name}{_why_this_side(piece)}."]
    elif piece.kind == "whole":
        sentences = [f"Take {piece.name}, with each support replaced by its reactions."]
    else:
        shared = [pin for pin in piece.pins if _joins_another_body(piece, pin)]
        with_pins = f", with the pin left in it at {listed(shared)}" if shared else ""
        sentences = [f"Take {piece.name} by itself{with_pins}."]
    left = list(unknowns)
    for (equation, solves), centre in zip(chosen, centres, strict=True):
        if len(solves) == 1 and (why := _why(equation, solves[0], left, centre)):
            sentences.append(why)
        if piece.kind != "section":
            left = [name for name in left if name not in solves]
    if any(len(solves) > 1 for _, solves in chosen):
        sentences.append("No equation has one of them alone, so the equations are solved together.")
    return " ".join(sentences)


def two_together(pieces: Sequence[Piece], names: Sequence[str]) -> tuple[str, str]:
    """Return the title and explanation of a step with one equation from each of two free bodies."""
    return _capital(f"{listed([piece.name for piece in pieces])} together"), (
        f"No free body gives an unknown by itself. These two each give an equation in "
        f"{listed(names)}, so the pair is solved together."
    )


def all_together(count: int) -> tuple[str, str]:
    return "Simultaneous equations", (
        f"No free body gives an unknown by itself, and no two give a pair. So these {count} "
        "equations are solved together."
    )


def spoken(names: Collection[str]) -> str:
    """List quantities for a sentence, where "the reaction at A" stands for all its components."""
    groups: dict[str, list[str]] = {}
    for name in names:
        joint, component, body = split_name(name)
        kind = "pin force" if body else "moment" if component.startswith("m") else "reaction"
        groups.setdefault(f"the {kind} at {joint}" if component else name, []).append(name)
    return listed([whole if len(parts) > 1 else parts[0] for whole, parts in groups.items()])


def _joint(piece: Piece, unknowns: Sequence[str], chosen: Sequence[Solving]) -> str:
    if all(split_name(name).body for name in unknowns):
        if not any(
            force.load is not None or not split_name(force.quantity or "").body
            for force in piece.forces
        ):
            return "The pin passes the force on: action and reaction are equal and opposite."
        return "The body pushes on the pin with the opposite of the pin's force on the body."
    if sum(len(solves) for _, solves in chosen) < len(unknowns) > len(piece.geometry.origin):
        return f"There are {len(unknowns)} unknowns here, but only one stands in this equation."
    verb = "is the only unknown" if len(unknowns) == 1 else "are the only unknowns"
    if len(unknowns) > 1 and " and " not in spoken(unknowns):
        verb = "is all that is unknown"
    return f"Here {spoken(unknowns)} {verb}."


def _why_this_side(piece: Piece) -> str:
    supports = {support.joint for support in piece.geometry.structure.supports}
    return "" if supports & set(piece.pins) else ", which needs no reactions"


def _joins_another_body(piece: Piece, pin: str) -> bool:
    """Tell whether it matters which body keeps a pin: another body and something else act on it."""
    acting = [force for force in piece.forces if force.at == pin]
    from_bodies = [force for force in acting if split_name(force.quantity or "").body]
    return 0 < len(from_bodies) < len(acting)


def _why(equation: Sum, name: str, unknowns: Sequence[str], centre: str) -> str:
    piece, others = equation.piece, [other for other in unknowns if other != name]
    obvious = piece.kind != "section" and equation.kind == "F" and len(equation.axis) < 2
    if not others or obvious:
        return ""
    gives = f"gives {spoken([name])}"
    if equation.kind == "F":
        way = f"along {equation.axis}" if len(equation.axis) == 1 else "across them"
        if len(others) > 1 and len(piece.geometry.origin) == 2:
            lie = "collinear" if piece.is_particle else "parallel"
            return _sentence(f"{spoken(others)} are {lie}, so a sum of forces {way} {gives}")
        return _sentence(f"a sum of forces at right angles to {spoken(others)} {gives}")
    if len(piece.geometry.origin) == 3:
        line = equation.axis[1:] or f"{equation.axis} through {equation.about}"
        return f"Only {spoken([name])} has an unknown moment about the axis {line}."
    where = "" if equation.about else _location(equation)
    if piece.kind == "section" and len(others) > 1:
        text = _sentence(
            f"{spoken(others)} meet at {centre}{where}, so taking moments there {gives}"
        )
    else:
        text = f"Taking moments about {centre}{where} leaves out {spoken(others)}, and {gives}."
    for force in piece.forces:
        joint = resolved_at(piece.geometry, equation, force)
        if joint != force.at and force.quantity and equation.coefficient(force.quantity):
            text += f" Slide {force.quantity} along its line to {joint}, and resolve it there."
    return text


def _location(equation: Sum) -> str:
    """Place a moment centre from a joint, the nearest that is level with it if there is one."""
    geometry = equation.piece.geometry
    x, y = map(value_of, equation.pivot)
    slack = 1e-6 * geometry.extent
    joint, place = min(
        geometry.places.items(),
        key=lambda item: (abs(item[1][1] - y) > slack, abs(complex(*item[1]) - complex(x, y))),
    )
    parts = []
    for axis, words in enumerate((("left of", "right of"), ("below", "above"))):
        offset = (x, y)[axis] - place[axis]
        if abs(offset) > slack:
            size = geometry.number(
                (equation.pivot[axis] - geometry.points[joint][axis]) * (1 if offset > 0 else -1)
            )
            text = (
                f"{rounded(size)} {geometry.structure.units.length}"
                if isinstance(size, float)
                else str(size.evalf(4))
            )
            parts.append(f"{text} {words[offset > 0]}")
    return f" ({' and '.join(parts)} {joint})"


def _sentence(text: str) -> str:
    """Close a sentence, with a capital unless it starts with a name."""
    return f"{_capital(text) if text.startswith(('a ', 'the ')) else text}."


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
