"""How marking words its values and reasons."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from ...common.rounding import rounded
from ...common.translation import listed
from ...common.units import printed_unit
from ...statics.marking_data import Relation
from ...statics.marking_data.mistakes import MISTAKES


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


def follows_from(sources: list[str], relations: Sequence[Relation]) -> str:
    """Name the equations that carry the wrong answers `sources` on.

    >>> follows_from(["AB"], [Relation("joint A", "Fx", 3, [1, 2])])
    'Follows from your AB by ΣFx = 0 for joint A.'
    """
    laws = [f"Σ{r.equation} = 0 for {r.body}" if r.equation else r.body for r in relations]
    if len(relations) == 2 and relations[0].body == relations[1].body:
        laws[0] = laws[0].removesuffix(f" for {relations[0].body}")
    return f"Follows from your {listed(sources)} by {' and '.join(laws)}."


def consistent_with(causes: Sequence[tuple[str, str]]) -> str:
    """Name each mistake, with where it was made if that is known."""
    named = [MISTAKES[mistake] + f" ({detail})" * bool(detail) for mistake, detail in causes]
    return f"It is consistent with {', or with '.join(named)}."
