"""What marking needs for follow-through and diagnosis, worked out once when a problem is set.

`finding.find_marking_data` makes it. This module only holds it, and needs no sympy. Parts are
counted from 0, in the order asked.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ...common.translation import N_
from ..names import Phrase

# Each completes "consistent with ...". Stored exams hold these keys, so none may be renamed.
MISTAKES = {
    "sense_reversed": N_("the sense reversed"),
    "sine_cosine_swapped": N_("sine and cosine swapped"),
    "component_for_force": N_("a component given for the force"),
    "mass_for_weight": N_("mass taken for weight"),
    "factor_of_1000": N_("a factor of 1000 in the units"),
    "load_left_out": N_("a load left out"),
    "reactions_swapped": N_("the reactions swapped"),
    "radians": N_("a calculator in radians"),
    "early_rounding": N_("rounding too early"),
    # These give further options for multiple choice.
    "load_reversed": N_("a load taken the wrong way"),
    "load_counted_twice": N_("a load counted twice"),
    "load_for_force": N_("a load given for the force"),
    "arms_exchanged": N_("two moment arms exchanged"),
    "wrong_arm": N_("a moment arm measured from the wrong point"),
    "other_member": N_("another member taken to reach its limit first"),
    "limits_swapped": N_("the limits for tension and compression swapped"),
    "factor_of_2": N_("a factor of 2"),
    "factor_of_10": N_("a factor of 10"),
    # These are made in an instructor's own formula too.
    "term_left_out": N_("a term left out"),
    "sign_of_term": N_("the wrong sign for a term"),
    "power_left_out": N_("a power or a root left out"),
    "own": N_("a common mistake"),
}


class Relation(NamedTuple):
    """An equilibrium equation, as it binds the errors in two or more answers.

    The key satisfies the equation, so other answers do if the sum of coefficient times
    (answer - key) is zero. Loads, and quantities that are not asked, drop out of that sum.
    """

    body: Phrase
    # Such as Fx, F⊥AB or M_A, a line each if there are several. It is empty where a known
    # direction binds a force's components.
    equation: str
    parts: int  # bit i is set if part i stands in it
    coefficients: Sequence[float]  # of those parts, in order


class MistakenAnswers(NamedTuple):
    """The answers that come of solving again with one known mistake."""

    mistake: str  # a key of `MISTAKES`
    place: Phrase  # where it was made, such as at one load; or empty
    parts: int  # bit i is set if it changes part i
    values: Sequence[float]  # of those parts, in order


@dataclass(frozen=True, slots=True)
class MarkingData:
    order: tuple[int, ...] = ()  # the parts, as the worked solution finds them
    relations: tuple[Relation, ...] = ()
    mistakes: tuple[MistakenAnswers, ...] = ()


@lru_cache(maxsize=8192)
def parts_in(bits: int) -> tuple[int, ...]:
    """Return the parts whose bits are set.

    >>> parts_in(0b1101)
    (0, 2, 3)
    """
    return tuple(part for part in range(bits.bit_length()) if bits >> part & 1)
