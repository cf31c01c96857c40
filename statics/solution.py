"""What equilibrium says about a structure."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from sympy import Expr

Status = Literal["determinate", "indeterminate", "unstable"]
Sense = Literal["T", "C", "0"]
# A member or a cable; a support's force; a support's moment; a pin's force on a body; an entry of
# the structure's unknowns.
QuantityKind = Literal["member", "reaction", "moment", "pin", "unknown"]


@dataclass(frozen=True, slots=True)
class Quantity:
    exact: Expr
    value: float | None  # None while a symbol remains
    unit: str
    sense: Sense | None  # for members, unless it depends on the symbols
    kind: QuantityKind


@dataclass(frozen=True)
class Solution:
    """`quantities` holds all that equilibrium fixes, and nothing if the loads cannot be held."""

    status: Status
    quantities: Mapping[str, Quantity]
    equations: int
    unknowns: int
    rank: int
    holds_loads: bool
    warnings: tuple[str, ...]  # such as a cable that would have to push
    # It has no supports and needs none, as a hand tool does: its loads balance one another.
    self_balanced: bool = False

    @property
    def fixes_every_force(self) -> bool:
        """Whether it makes a sound problem: determinate, or self-balanced with nothing to spare."""
        return self.status == "determinate" or (self.self_balanced and not self.redundancy)

    @property
    def redundancy(self) -> int:
        return self.unknowns - self.rank

    @property
    def mechanisms(self) -> int:
        return self.equations - self.rank
