"""How marking words its values and reasons."""

from collections.abc import Sequence
from functools import lru_cache

from ...common.rounding import localised, rounded
from ...common.translation import N_, current_language, listed, tr, translated
from ...common.units import printed_unit
from ...generator.problem import OPTION_LETTERS, ListPart, NumberPart, Part
from ...statics.marking_data import MISTAKES, Relation
from ...statics.names import Phrase, sense_letter, worded
from ...statics.notation import Notation, notation, written_name
from .windows import key_value

KEY_FIGURES = 4


def printed(value: float, part: NumberPart, figures: int = KEY_FIGURES) -> str:
    """Return a signed value as a sheet prints it.

    >>> printed(-17.3205, NumberPart("AB", "member", "kN", "", ""))
    '17.32 kN C'
    >>> printed(-0.25, NumberPart("A.m", "moment", "", "", "", "P*L"))
    '-0.25 P·L'
    """
    kind = "size" if part.cable and value > 0 else part.kind  # a cable that pulls needs no T
    return printed_in(current_language(), value, kind, part.unit, part.symbol, figures)


@lru_cache(maxsize=65536)
def printed_in(language: str, value: float, kind: str, unit: str, symbol: str, figures: int) -> str:
    """Do as `printed`, and remember it. `language` must be the current one."""
    member = kind == "member" and value != 0
    words = (
        rounded(abs(value) if member else value, figures),
        printed_unit(symbol.replace("**", "^") if value and symbol else unit),
        sense_letter(value) if member else "",
    )
    return " ".join(filter(None, words))


def printed_key(part: Part) -> str:
    """Return the answer as a sheet prints it, such as "34.64 kN C" or "BC, DE"."""
    if isinstance(part, NumberPart) and part.options:
        return printed_option(part, OPTION_LETTERS.index(part.right_letter))
    if isinstance(part, NumberPart):
        return printed(key_value(part.precise), part)
    return printed_list(part.right) if isinstance(part, ListPart) else translated(part.exact)


def printed_option(part: NumberPart, index: int) -> str:
    """Return an option with its letter, such as "(B) 12.0 kN C". Trailing zeros stay."""
    digits = part.options[index].value
    shown = printed(value := float(digits), part, 12).split(" ", 1)[1:]
    size = digits.lstrip("-") if part.kind == "member" and value else digits
    return " ".join([f"({OPTION_LETTERS[index]})", localised(size), *shown])


def printed_list(members: Sequence[str]) -> str:
    return ", ".join(members) or tr("none")


def part_symbol(part: Part) -> Notation:
    name, is_cable = part.quantity, isinstance(part, NumberPart) and part.cable
    return notation(name, [name] * (part.kind != "member"), [name] * is_cable)


def part_name(part: Part) -> str:
    """Return what the sheet calls a part, on one line."""
    is_cable = isinstance(part, NumberPart) and part.cable
    return part_symbol(part).typed if is_cable else written_name(part.quantity, part.kind)


def follows_from(sources: Sequence[Part], relations: Sequence[Relation]) -> str:
    """Name the equations that carry the wrong answers `sources` on.

    >>> slip = NumberPart("AB", "member", "kN", "", "")
    >>> follows_from([slip], [Relation(("joint", "A"), "Fx", 3, [1, 2])])
    'Follows from your AB by ΣFx = 0 for joint A.'
    """
    sums: dict[Phrase, list[str]] = {}
    for body, equation, _, _ in relations:
        sums.setdefault(body, []).extend(map(_equation, equation.splitlines()))
    laws = [
        tr("{equations} for {body}", equations=listed(each), body=worded(body))
        if each
        else worded(body)
        for body, each in sums.items()
    ]
    answers = listed([part_name(part) for part in sources])
    return tr("Follows from your {answers} by {laws}.", answers=answers, laws=listed(laws))


def _equation(name: str) -> str:
    """Word a stored equation's name. Only sums along an axis or about a joint are left as symbols.

    >>> _equation("F⊥BF"), _equation("M_(AB∩C.y@CD)")
    ('ΣF = 0 at right angles to BF', 'ΣM = 0 about the point where the lines of AB and C_y meet')
    """

    def forces(names: str, between: str) -> str:
        return listed([notation(each).typed for each in names.split(between)])

    if name.startswith("F⊥"):
        return tr("ΣF = 0 at right angles to {forces}", forces=forces(name[2:], ","))
    if name.startswith("M∥"):
        return tr("ΣM = 0 about the axis {axis}", axis=name[2:].rpartition("_")[0] or name[2:])
    if name.startswith("M_("):
        text = N_("ΣM = 0 about the point where the lines of {forces} meet")
        return tr(text, forces=forces(name[3:-1], "∩"))
    return f"Σ{name} = 0"


def consistent_with(causes: Sequence[tuple[str, Phrase]]) -> str:
    """Name each mistake, with where it was made if that is known."""
    named, *others = [
        tr(MISTAKES[name]) + (f" ({worded(at)})" if at else "") for name, at in causes
    ]
    for other in others:
        named = tr("{mistake}, or with {other}", mistake=named, other=other)
    return tr("It is consistent with {mistake}.", mistake=named)
