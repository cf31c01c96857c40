"""The solved quantities of one structure, written with their symbols, units and senses."""

from dataclasses import dataclass
from functools import cached_property

from sympy import Expr

from ...common.translation import tr
from ...common.units import printed_unit
from ...statics.free_bodies.equations import Number
from ...statics.names import sense_letter, split_name
from ...statics.solution import Solution
from ...statics.structure import Couple, PointLoad, Structure
from ..document.maths import EQUALS, Atoms, Maths, Symbol, Word
from ..document.model import Strong, Text
from .expressions import rounded_row
from .quantities import figure, symbol

_ARROWS = {"x": "→←", "y": "↑↓", "m": "↺↻"}  # when positive, and when negative


@dataclass(frozen=True)
class SolvedValues:
    structure: Structure
    solution: Solution

    def symbol(self, name: str) -> Symbol:
        return symbol(name, self._own_names)

    def unit(self, value: Number, unit: str) -> str:
        """A multiple of a load such as P has no unit of its own: the load brings it."""
        brought = not isinstance(value, float) and value.free_symbols & self._load_symbols
        return "" if brought or not value else printed_unit(unit)

    def amount(self, value: Number, unit: str) -> Text:
        """Return `value`, signed and rounded, with its unit."""
        if isinstance(value, float):
            return f"{figure(value)} {self.unit(value, unit)}".rstrip()
        return (Maths(self._row(value, unit)),)

    def result(self, name: str, value: Number) -> Text:
        """Return a line such as F_AB = −34.64 kN = 34.64 kN (C), its end in bold."""
        quantity = self.solution.quantities[name]
        start: Atoms = (self.symbol(name), EQUALS)
        member = f"({sense_letter(1)})", f"({sense_letter(-1)})"
        if not isinstance(value, float):
            sense = {"T": f" {member[0]}", "C": f" {member[1]}"}.get(quantity.sense or "", "")
            return Maths((*start, *self._row(value, quantity.unit))), Strong(sense)
        if quantity.kind == "member":
            senses: str | tuple[str, str] = member
        else:
            senses = _ARROWS.get(split_name(name).component, "") * (self.structure.dimension == 2)
        if not (value and senses):
            return Maths(start), Strong(f"{self.amount(value, quantity.unit)}")
        if value < 0:
            start = (*start, *self._row(value, quantity.unit), EQUALS)
        end = Strong(f"{self.amount(abs(value), quantity.unit)} {senses[value < 0]}")
        # On the other body's diagram the same force points the other way.
        body = split_name(name).body
        return (
            (Maths(start), end, " " + tr("on {body}", body=body)) if body else (Maths(start), end)
        )

    def _row(self, value: Number, unit: str) -> Atoms:
        shown = self.unit(value, unit)
        return (*rounded_row(value), Word(shown)) if shown else rounded_row(value)

    @cached_property
    def _own_names(self) -> frozenset[str]:
        return frozenset(unknown.name for unknown in self.structure.unknowns)

    @cached_property
    def _load_symbols(self) -> frozenset[object]:
        sizes: list[Expr] = []
        for load in self.structure.loads:
            if isinstance(load, PointLoad):
                sizes += load.force
            else:
                sizes += load.moment if isinstance(load, Couple) else sum(load.intensities, ())
        return frozenset(symbol for size in sizes for symbol in size.free_symbols)
