"""One derived length, angle or vector, and the list of those that a solution has printed."""

from collections.abc import Iterable
from dataclasses import dataclass

from ....statics.free_bodies.equations import Number, value_of
from ...document.maths import EQUALS, Atoms, Brackets, Maths, Power, Root, Symbol, Word
from ...document.model import Text
from ..values import added, is_sum, rounded_row

DEGREES = "°"


@dataclass(frozen=True, eq=False)
class Known:
    """`name` = `formula` = `value`. A given has no name, and is never printed."""

    value: Number
    name: Atoms = ()
    formula: Atoms = ()
    unit: str = ""
    needs: "tuple[Known, ...]" = ()
    result: Atoms = ()  # in place of the value, such as a fraction or a vector

    @property
    def size(self) -> float:
        return value_of(self.value)

    @property
    def row(self) -> Atoms:
        """The value as it stands in a later formula."""
        row = self.result or rounded_row(self.value)
        if self.unit == DEGREES:
            return (f"{row[0]}{DEGREES}",)
        return bracketed(row) if is_sum(row) else row

    @property
    def effort(self) -> int:
        return bool(self.name) + sum(fact.effort for fact in self.needs)


class PrintedFacts:
    """Prints each fact once, after all that it needs."""

    def __init__(self) -> None:
        self._seen: set[object] = set()

    def lines(self, facts: Iterable[Known]) -> list[Text]:
        lines: list[Text] = []
        for fact in facts:
            if not fact.name or fact in self._seen:
                continue
            self._seen.add(fact)
            lines += (before := self.lines(fact.needs))
            end = fact.row if fact.unit == DEGREES else fact.result or rounded_row(fact.value)
            # The same sum in the next panel is not worth a line, but every vector has its own name.
            is_vector = any(isinstance(atom, Symbol) and atom.vector for atom in fact.name)
            key = (fact.name if is_vector or not fact.formula else (), fact.formula, end)
            if before or key not in self._seen:
                self._seen.add(key)
                middle = (*fact.formula, EQUALS) if fact.formula not in ((), end) else ()
                unit = [Word(fact.unit)] if fact.unit not in ("", DEGREES) else []
                lines.append((Maths((*fact.name, EQUALS, *middle, *end, *unit)),))
        return lines


def bracketed(row: Atoms) -> Atoms:
    flat = all(isinstance(atom, str | Word) for atom in row)
    return ("(", *row, ")") if flat else (Brackets(row),)


def squared(row: Atoms) -> Atoms:
    return (Power(row if len(row) == 1 else (Brackets(row),), ("2",)),)


def root_of_squares(*terms: tuple[int, Atoms]) -> Atoms:
    return (Root(added((sign, squared(row)) for sign, row in terms)),)


def inverse(function: str, of: Atoms) -> Atoms:
    return Power((Word(function),), ("−1",)), Brackets(of)
