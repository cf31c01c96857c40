"""How marking words its values and reasons."""

from collections.abc import Sequence
from functools import lru_cache

from ...common.rounding import localised, rounded
from ...common.translation import current_language, listed, tr, translated
from ...common.units import printed_unit
from ...generator.problem import OPTION_LETTERS, ListPart, NumberPart, Part
from ...statics.marking_data import MISTAKES, Relation
from ...statics.names import Phrase, sense_letter, worded
from .windows import key_value

KEY_FIGURES = 4


def printed(value: float, part: NumberPart, figures: int = KEY_FIGURES) -> str:
    """Return a signed value as a sheet prints it.

    >>> printed(-17.3205, NumberPart("AB", "member", "kN", "", ""))
    '17.32 kN C'
    >>> printed(-0.25, NumberPart("A.m", "moment", "", "", "", "P*L"))
    '-0.25 P·L'
    """
    return printed_in(current_language(), value, part.kind, part.unit, part.symbol, figures)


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


def follows_from(sources: list[str], relations: Sequence[Relation]) -> str:
    """Name the equations that carry the wrong answers `sources` on.

    >>> follows_from(["AB"], [Relation(("joint", "A"), "Fx", 3, [1, 2])])
    'Follows from your AB by ΣFx = 0 for joint A.'
    """
    sums: dict[Phrase, list[str]] = {}
    for body, equation, _, _ in relations:
        sums.setdefault(body, []).extend(f"Σ{name} = 0" for name in equation.splitlines())
    laws = [
        tr("{equations} for {body}", equations=listed(each), body=worded(body))
        if each
        else worded(body)
        for body, each in sums.items()
    ]
    return tr("Follows from your {answers} by {laws}.", answers=listed(sources), laws=listed(laws))


def consistent_with(causes: Sequence[tuple[str, Phrase]]) -> str:
    """Name each mistake, with where it was made if that is known."""
    named, *others = [
        tr(MISTAKES[name]) + (f" ({worded(at)})" if at else "") for name, at in causes
    ]
    for other in others:
        named = tr("{mistake}, or with {other}", mistake=named, other=other)
    return tr("It is consistent with {mistake}.", mistake=named)
