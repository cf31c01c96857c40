"""How marking words its values and reasons."""

from fractions import Fraction
from functools import lru_cache

from ...statics.basics.names import listed
from ...statics.basics.rounding import rounded
from ...statics.basics.units import printed_unit
from ...statics.clues import Relation
from ...statics.clues.mistakes import MISTAKES


@lru_cache(maxsize=65536)
def printed(value: float, kind: str, unit: str, symbol: str, figures: int) -> str:
    """Return a signed value as a sheet prints it.

    >>> printed(-17.3205, "member", "kN", "", 4), printed(-0.25, "moment", "", "P*L", 4)
    ('17.32 kN C', '-0.25 P·L')
    """
    member = kind == "member" and value != 0
    words = (
        rounded(abs(value) if member else value, figures),
        printed_unit(symbol.replace("**", "^") if value and symbol else unit),
        ("T" if value > 0 else "C") if member else "",
    )
    return " ".join(filter(None, words))


@lru_cache(maxsize=64)
def percent(numerator: int, denominator: int) -> str:
    return f"{rounded(float(Fraction(100 * numerator, denominator)))}%"


def follows_from(sources: list[str], relation: Relation) -> str:
    """Name the equation that carries the wrong answers `sources` on.

    >>> follows_from(["AB"], Relation("joint A", "Fx", 3, [1, 2]))
    'Follows from your AB by ΣFx = 0 for joint A.'
    """
    law = f"Σ{relation.equation} = 0 for" if relation.equation else "the direction of"
    return f"Follows from your {listed(sources)} by {law} {relation.body}."


def consistent_with(mistake: str, detail: str) -> str:
    return f"It is consistent with {MISTAKES[mistake]}{f' ({detail})' if detail else ''}."
