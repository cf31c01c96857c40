"""The parts of a problem: how each is asked, and its key. Nothing here needs sympy."""

from collections.abc import Iterable
from fractions import Fraction

from ...common.units import printed_unit
from ...generator.exam import part_label
from ...generator.problem import Part, Problem
from ...statics.names import split_name
from ..document.maths import EQUALS, Maths, Symbol
from ..document.model import AnswerBox, Inline, Text, inlines
from .quantities import figure, symbol

_WORDED = {
    "zero_force": "Zero-force members",
    "status": "The structure is",
    "largest_load": "Largest load",
}


def part_prompt(part: Part) -> Text:
    """Return what stands before the part's box: its symbol, or a few words."""
    if part.quantity in _WORDED:
        return _WORDED[part.quantity]
    return (Maths((symbol(part.quantity, () if part.kind == "member" else (part.quantity,)),)),)


def part_unit(part: Part) -> Text:
    """Return what stands after the part's box: its unit, or the symbols that it multiplies."""
    if part.symbol and part.symbol.replace("*", "").isalnum() and "**" not in part.symbol:
        return (Maths(tuple(Symbol(name) for name in part.symbol.split("*"))),)
    return _typed_unit(part)


def _typed_unit(part: Part) -> str:
    return printed_unit(part.symbol.replace("**", "^") or part.unit)


def printed_key(part: Part) -> str:
    """Return the answer as a marker reads it, such as "34.64 kN C", "−2.5 P" or "BC, DE"."""
    if not part.precise:
        return part.exact
    value = float(Fraction(part.precise))
    if not value:
        return "0"
    if part.kind == "member":
        return f"{figure(abs(value))} {_typed_unit(part)} {'T' if value > 0 else 'C'}"
    return f"{figure(value)} {_typed_unit(part)}".rstrip()


def answer_box(part: Part, question: int, index: int) -> AnswerBox:
    """`question` and the part's `index` count from 0."""
    label, prompt = part_label(question, index), part_prompt(part)
    if part.kind == "choice":
        return AnswerBox(label, prompt, options=part.choices, space="none")
    if part.kind == "members":
        return AnswerBox(label, prompt, space="line")
    options = ("T", "C") if part.kind == "member" else ()
    return AnswerBox(label, _equated(prompt), part_unit(part), options)


def _equated(prompt: Text) -> Text:
    [start] = inlines(prompt)
    return (Maths((*start.row, EQUALS)),) if isinstance(start, Maths) else prompt


def sign_convention(problems: Iterable[Problem]) -> str:
    """Return the conventions that the parts of these problems need."""
    asked = {(part.kind, _in_space(problem)) for problem in problems for part in problem.parts}
    sentences = {
        ("member", False): _TENSION,
        ("member", True): _TENSION,
        ("component", False): "Components are positive to the right (x) and upwards (y).",
        ("component", True): "In space, components are positive along the axes shown.",
        ("moment", False): "Anticlockwise moments are positive.",
        ("moment", True): "In space, moments follow the right-hand rule.",
        ("size", False): _AS_DRAWN,
        ("size", True): _AS_DRAWN,
    }
    return " ".join(dict.fromkeys(text for key, text in sentences.items() if key in asked))


_TENSION = (
    "Tension is positive: give each member's force with T for tension or C for compression, "
    "or write 0 if it carries none."
)
_AS_DRAWN = "An unknown load is positive as drawn."


def _in_space(problem: Problem) -> bool:
    return len(next(iter(problem.structure["joints"].values()))) == 3


def symbol_notes(problem: Problem) -> tuple[Inline, ...]:
    """Explain the symbols that the sign convention does not cover; of pin forces, the first."""
    notes: list[Inline] = []
    pins_explained = False
    for part in problem.parts:
        joint, component, body = split_name(part.quantity)
        if component in ("r", "n"):
            what = f"force of the pin at {joint} on {body}" if body else f"reaction at {joint}"
            note = f" is the {what}, positive {_direction(part.angle)}. "
        elif body and not pins_explained:
            pins_explained = True
            note = f" is the {component} component of the force of the pin at {joint} on {body}. "
        else:
            continue
        notes += [*inlines(part_prompt(part)), note]
    return tuple(notes)


def _direction(angle: float | None) -> str:
    if angle is None:
        return "as the support pushes or the cable pulls"
    named = {0: "to the right", 90: "upwards", 180: "to the left", 270: "downwards"}
    degrees = round(angle, 6) % 360
    if degrees in named:
        return named[int(degrees)]
    side = "left" if 90 < degrees < 270 else "right"
    return f"{'up' if degrees < 180 else 'down'} and to the {side}"
