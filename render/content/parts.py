"""The parts of a problem, their symbols and their keys. Nothing here needs sympy."""

import re
from collections.abc import Iterable, Sequence

from ...common.rounding import rounded
from ...common.translation import N_, ngettext, tr, translated
from ...common.units import printed_unit
from ...generator.exam import part_label
from ...generator.problem import ChoicePart, ListPart, NumberPart, Part, Problem, WrittenPart
from ...grader.marking.wording import part_symbol, printed_key, printed_option
from ...statics.names import sense_letter, split_name
from ...statics.notation import Notation, notation, pin_numbers
from ..document.maths import EQUALS, Atoms, Maths, Symbol, Word
from ..document.model import AnswerBox, Inline, Text, inlines
from .own_text import name_symbol, own_line

_DOTTED_NAME = re.compile(r"(?<![\w.])([^\W\da-z]\w*\.(?:m[xyz]?|[xyzrn])(?:@\w+(?:-\w+)*)?)(?!\w)")
_TENSION = N_(
    "Tension is positive: give each member's force with T for tension or C for compression, "
    "or write 0 if it carries none."
)
_AS_DRAWN = N_("An unknown load is positive as drawn.")
# By the kind of number, and whether the structure is in space.
_CONVENTIONS = {
    ("member", False): _TENSION,
    ("member", True): _TENSION,
    ("component", False): N_("Components are positive to the right (x) and upwards (y)."),
    ("component", True): N_("In space, components are positive along the axes shown."),
    ("moment", False): N_("Anticlockwise moments are positive."),
    ("moment", True): N_("In space, moments follow the right-hand rule."),
    ("size", False): _AS_DRAWN,
    ("size", True): _AS_DRAWN,
}
# Anticlockwise from +x: each axis, and then the quadrant that follows it.
_DIRECTIONS = (
    N_("to the right"),
    N_("up and to the right"),
    N_("upwards"),
    N_("up and to the left"),
    N_("to the left"),
    N_("down and to the left"),
    N_("downwards"),
    N_("down and to the right"),
)


def as_symbol(letters: Notation) -> Symbol:
    return Symbol(*letters, typed=letters.typed)


def on_body(quantity: str) -> Atoms:
    """Return the words after a pin force's symbol, which say which of two opposite forces it is."""
    body = split_name(quantity).body
    return (Word(tr("on {body}", body=body)),) if body else ()


def figure(value: float) -> str:
    """Return `value` to four figures, with a true minus sign.

    >>> figure(-34.641)
    '−34.64'
    """
    return rounded(value).replace("-", "−")


def with_symbol(text: str, shown: Text, /, **values: object) -> tuple[Inline, ...]:
    """Translate a message, and set the mathematics that is `shown` where it has {symbol}."""
    before, _, after = tr(text, symbol="\0", **values).partition("\0")
    return tuple(filter(None, (*inlines(prose(before)), *inlines(shown), *inlines(prose(after)))))


def prose(sentences: str) -> Text:
    """Set each name such as A.x in `sentences` as its symbol."""
    pieces = _DOTTED_NAME.split(sentences)
    parts: list[Inline] = [
        Maths((as_symbol(notation(piece)), *on_body(piece))) if index % 2 else piece
        for index, piece in enumerate(pieces)
    ]
    return tuple(parts) if len(parts) > 1 else sentences


def part_prompt(part: Part, among: Sequence[Part] = ()) -> Text:
    """Return what stands before the part's box: its symbol, or a few words.

    A pin's force names its body, unless that is plain from the parts that it is printed `among`.
    """
    words = own_line(part.own_label)
    if isinstance(part, WrittenPart):
        return words or tr("Written answer")
    if part.label:
        return words or translated(part.label)
    # The symbol stays beside the instructor's words, since the request and the solution use it.
    own = name_symbol(part.quantity) if part.kind == "value" else None
    bodies = {split_name(each.quantity).body for each in among} - {""}
    is_plain = len(bodies) == 1 and not pin_numbers(each.quantity for each in among)
    after = () if is_plain else on_body(part.quantity)
    shown = Maths((own,) if own else (as_symbol(part_symbol(part)), *after))
    return (*words, ", ", shown) if words else (shown,)


def part_unit(part: Part) -> Text:
    """Return what stands after the part's box: its unit, or the symbols that it multiplies."""
    if not isinstance(part, NumberPart):
        return ""
    if part.symbol.replace("*", "").isalnum() and "**" not in part.symbol:
        return (Maths(tuple(Symbol(name) for name in part.symbol.split("*"))),)
    return printed_unit(part.symbol.replace("**", "^") or part.unit)


def key_text(part: Part) -> str:
    """Return the answer as a marker reads it, such as "34.64 kN C", "−2.5 P" or "BC, DE"."""
    if isinstance(part, NumberPart):
        return (
            "0" if part.precise == "0" and not part.options else printed_key(part).replace("-", "−")
        )
    return printed_key(part)


def answer_box(part: Part, question: int, index: int, among: Sequence[Part] = ()) -> AnswerBox:
    """`question` and the part's `index` count from 0."""
    label, prompt = part_label(question, index), part_prompt(part, among)
    if isinstance(part, ChoicePart):
        return AnswerBox(label, prompt, options=tuple(map(translated, part.options)), space="none")
    if isinstance(part, ListPart | WrittenPart):
        return AnswerBox(label, prompt, space="line")
    if part.options:
        return AnswerBox(label, _equated(prompt), options=option_texts(part), space="none")
    options = (sense_letter(1), sense_letter(-1)) if part.has_sense else ()
    return AnswerBox(label, _equated(prompt), part_unit(part), options)


def option_texts(part: NumberPart) -> tuple[str, ...]:
    """Return each option of multiple choice after its letter, such as "(B) 12.0 kN C"."""
    return tuple(printed_option(part, i).replace("-", "−") for i in range(len(part.options)))


def _equated(prompt: Text) -> Text:
    *start, last = inlines(prompt)
    return (*start, Maths((*last.row, EQUALS))) if isinstance(last, Maths) else prompt


def sign_convention(problems: Iterable[Problem]) -> str:
    """Return the conventions that the parts of these problems need."""
    asked = {
        (part.kind, _in_space(problem))
        for problem in problems
        for part in problem.numbers
        if problem.structure and not (part.cable or (part.options and part.has_sense))
    }
    return " ".join(dict.fromkeys(tr(text) for key, text in _CONVENTIONS.items() if key in asked))


def _in_space(problem: Problem) -> bool:
    return len(next(iter(problem.structure["joints"].values()))) == 3


def symbol_notes(problem: Problem) -> tuple[Inline, ...]:
    """Explain the symbols that the sign convention does not cover; of pin forces, the first."""
    notes: list[Inline] = []
    pins_explained = False
    if problem.numbers and problem.numbers[0].options:
        notes += [
            ngettext("Choose one option.", "Choose one option in each part.", len(problem.parts)),
            " ",
        ]
    for part in problem.numbers:
        joint, component, body = split_name(part.quantity)
        if component == "r":
            text = N_("{symbol} is the reaction at {joint}, positive {direction}.")
        elif component == "n":
            text = N_(
                "{symbol} is the force of the pin at {joint} on {body}, positive {direction}."
            )
        elif body and not pins_explained:
            text = N_(
                "{symbol} is the {axis} component of the force of the pin at {joint} on {body}."
            )
            pins_explained = True
        else:
            continue
        names = {
            "joint": joint,
            "body": body,
            "axis": component,
            "direction": _direction(part.angle),
        }
        notes += [*with_symbol(text, (Maths((as_symbol(part_symbol(part)),)),), **names), " "]
    return tuple(notes)


def _direction(angle: float | None) -> str:
    if angle is None:
        return tr("as the support pushes or the cable pulls")
    quadrant, rest = divmod(round(angle, 6) % 360, 90)
    return tr(_DIRECTIONS[2 * int(quadrant) + bool(rest)])
