"""The symbols that a textbook gives to quantities. Nothing here needs sympy."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ..common.translation import tr
from .names import split_name

_LETTERS = {"r": "R", "n": "N", "m": "M"}
_SUMMED = ("F", "M")  # a component at such a joint would look like the F_y of ΣF_y


class Notation(NamedTuple):
    letter: str
    below: str = ""

    @property
    def typed(self) -> str:
        """On one line. A member's force goes by the member's name alone."""
        if self.letter == "F" and self.below:
            return self.below
        return f"{self.letter}_{self.below}" if self.below else self.letter


def notation(
    quantity: str, unknowns: Collection[str] = (), cables: Collection[str] = (), number: int = 0
) -> Notation:
    """Return a quantity's symbol. The `unknowns` keep their own names.

    A `number` tells it from another force at the same joint.

    >>> [notation(name).typed for name in ("AB", "A.x", "A.r", "A.mz", "C.y@ABC", "F.y")]
    ['AB', 'A_x', 'R_A', 'M_Az', 'C_y', 'R_Fy']
    >>> notation("BD", cables=["BD"]).typed, notation("C.y@ABC", number=2).typed
    ('T_BD', 'C_2y')
    """
    subject, component, _ = split_name(quantity)
    if subject in cables and not component:
        return Notation("T", subject[1:] if re.fullmatch(r"T\d*", subject) else subject)
    if not component:
        return Notation(subject) if subject in unknowns else Notation("F", subject)
    mark = str(number or "")
    if component[0] in _LETTERS:
        return Notation(_LETTERS[component[0]], subject + mark + component[1:])
    if subject in _SUMMED:
        return Notation("R", subject + mark + component)
    return Notation(subject, mark + component)


def written_name(quantity: str, kind: str) -> str:
    """Return what a sheet calls a part of this kind, on one line.

    >>> written_name("C.x@CFG", "component"), written_name("AB", "member")
    ('C_x on CFG', 'AB')
    """
    symbol, body = (
        notation(quantity, [quantity] * (kind != "member")).typed,
        split_name(quantity).body,
    )
    return tr("{symbol} on {body}", symbol=symbol, body=body) if body else symbol


def pin_numbers(quantities: Iterable[str]) -> dict[tuple[str, str], int]:
    """Number the pin forces, by joint and body, that would otherwise share a symbol.

    >>> pin_numbers(["A.x", "A.x@AB", "B.x@AB", "B.y@AB"])
    {('A', 'AB'): 1}
    """
    names = [name for name in map(split_name, quantities) if name.component in ("x", "y", "z", "n")]
    forces = dict.fromkeys((name.subject, name.body, name.component == "n") for name in names)
    alike = Counter((joint, in_slot) for joint, _, in_slot in forces)
    numbers: dict[tuple[str, str], int] = {}
    for joint, body, in_slot in forces:
        if body and alike[joint, in_slot] > 1:
            numbers[joint, body] = 1 + sum(at == joint for at, _ in numbers)
    return numbers
