"""The equations of a step that carries one unknown, so that each force is a + b times it."""

from collections.abc import Mapping, Sequence

from ...common.translation import tr
from ...statics.free_bodies.equations import Equation, Number, value_of
from ...statics.worked.steps import Step
from ..document.maths import EQUALS, Atoms, Brackets, Maths
from ..document.model import Derivation, Text
from .equations import lead, signed, summed
from .values import SolvedValues, added, rounded_row

Linear = tuple[Number, Number]  # a constant, and the multiple of the carried unknown

_NOISE = 1e-9


class Carrying:
    """Give it the step's equations in order."""

    def __init__(self, step: Step, known: Mapping[str, Number], solved: SolvedValues) -> None:
        self.step, self.known, self.solved = step, known, solved
        self.forms: dict[str, Linear] = {step.carried: (0.0, 1.0)}
        self.waiting: list[tuple[dict[str, Number], Linear]] = []

    def written(self, equation: Equation) -> list[Derivation]:
        unknown: dict[str, Number] = {}
        constant, multiple = equation.constant, 0.0
        for name, coefficient in equation.coefficients.items():
            if name in self.forms:
                constant += coefficient * self.forms[name][0]
                multiple += coefficient * self.forms[name][1]
            elif name in self.known:
                constant += coefficient * self.known[name]
            else:
                unknown[name] = coefficient
        self.waiting.append((unknown, (constant, multiple)))
        rows, start = [summed(equation, {}, self.solved)], lead(equation, self.solved)
        terms = [self._multiple(coefficient, name) for name, coefficient in unknown.items()]
        if len(self.waiting) > 1 or len(equation.interim) != 1:
            rows.append((*added([*terms, *self._terms((constant, multiple))]), EQUALS, "0"))
        lines: list[Text] = [(Maths(row),) for row in dict.fromkeys(rows)]
        if equation.solves:
            first = self.solved.result(self.step.carried, self.step.results[self.step.carried])
            rest = tuple(map(self._put_back, equation.solves[1:]))
            return [Derivation(start, (*lines, first), "result"), Derivation(tr("So:"), rest)]
        found = self._solve(equation.interim) if equation.interim else ()
        if len(found) == 1:
            return [Derivation(start, (*lines, *found), "result")]
        together = [Derivation(tr("Together:"), found, "list")] if found else []
        return [Derivation(start, tuple(lines)), *together]

    def _solve(self, names: Sequence[str]) -> tuple[Text, ...]:
        rows = [
            [*(unknown.get(name, 0.0) for name in names), -form[0], -form[1]]
            for unknown, form in self.waiting
        ]
        self.waiting = []
        for column in range(len(names)):
            rows[column:] = sorted(rows[column:], key=lambda row: -abs(value_of(row[column])))
            pivot = [entry / rows[column][column] for entry in rows[column]]
            rows = [[a - row[column] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
            rows[column] = pivot
        self.forms |= {name: (row[-2], row[-1]) for name, row in zip(names, rows, strict=True)}
        return tuple(
            (Maths((self.solved.symbol(name), EQUALS, *added(self._terms(self.forms[name])))),)
            for name in names
        )

    def _multiple(self, coefficient: Number, name: str) -> tuple[int, Atoms]:
        sign, size = signed(coefficient)
        return sign, (*(() if size == ("1",) else size), self.solved.symbol(name))

    def _terms(self, form: Linear) -> list[tuple[int, Atoms]]:
        scale = max(abs(value_of(result)) for result in self.step.results.values())
        multiple = [self._multiple(form[1], self.step.carried)] * (abs(value_of(form[1])) > _NOISE)
        return multiple + [signed(form[0])] * (abs(value_of(form[0])) > _NOISE * scale)

    def _put_back(self, name: str) -> Text:
        value = (Brackets(rounded_row(self.step.results[self.step.carried])),)
        carried = self.solved.symbol(self.step.carried)
        row = added(
            (sign, (*term[:-1], *value) if term[-1] == carried else term)
            for sign, term in self._terms(self.forms[name])
        )
        return self.solved.result(name, self.step.results[name], row)
