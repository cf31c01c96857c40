"""The steps of a worked solution, whole and in the pieces that hints give one at a time.

Each equation of equilibrium is written line by line: in symbols, with numbers, and collected.
"""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass

from ...common.translation import tr
from ...statics.exact.numbers import approximate
from ...statics.free_bodies.equations import Equation, Factor, Number, Term
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.steps import Step, Working
from ..document.maths import (
    EQUALS,
    MINUS,
    Atoms,
    Brackets,
    Maths,
    Operator,
    Ratio,
    Root,
    Symbol,
    Word,
)
from ..document.model import Beside, Block, Derivation, Heading, Paragraph, Text
from ..document.text import plain
from ..drawing.model import Drawing
from ..figures.free_body import step_figures
from .parts import figure, prose
from .values import SolvedValues, added, rounded_row

_COMPASS = "→↗↑↖←↙↓↘"


@dataclass(frozen=True)
class WrittenStep:
    title: str
    explanation: Text
    drawings: tuple[Drawing, ...]
    equations: tuple[Derivation, ...]  # in symbols only: they give no value away
    working: tuple[Paragraph | Derivation, ...]  # in symbols, with numbers, and the results
    results: tuple[Text, ...]

    def blocks(self, number: int) -> tuple[Block, ...]:
        explanation = [Paragraph(self.explanation)] if self.explanation else []
        heading = Heading(tr("Step {number}. {title}", number=number, title=self.title), 3)
        return heading, Beside(self.drawings, (*explanation, *self.working))


def written_steps(
    structure: Structure, solution: Solution, working: Working, *, figures: bool = True
) -> tuple[WrittenStep, ...]:
    solved, known = SolvedValues(structure, solution), dict[str, Number]()
    drawn = step_figures(structure, working) if figures else [()] * len(working.steps)
    written = []
    for step, drawings in zip(working.steps, drawn, strict=True):
        written.append(_written(step, tuple(drawings), known, solved))
        known |= step.results
    return tuple(written)


def _written(
    step: Step, drawings: tuple[Drawing, ...], earlier: Mapping[str, Number], solved: SolvedValues
) -> WrittenStep:
    results = {name: solved.result(name, value) for name, value in step.results.items()}
    known, body = dict(earlier), ""
    equations: list[Derivation] = []
    working: list[Paragraph | Derivation] = []
    for equation in step.equations:
        if equation.body != body and len(step.free_bodies) > 1:
            body = equation.body
            working.append(Paragraph(tr("For {part}:", part=body)))
        start, lines = lead(equation, step, solved), _lines(equation, known, solved)
        equations.append(Derivation(start, lines[:1]))
        found = tuple(results[name] for name in equation.solves)
        if len(found) > 1:
            working += [Derivation(start, lines), Derivation(tr("Together:"), found)]
        else:
            working.append(Derivation(start, found if _is_bare(equation) else lines + found))
        known |= {name: step.results[name] for name in equation.solves}
    if rest := tuple(line for name, line in results.items() if name not in known):
        working.append(Derivation(tr("So:"), rest))
    return WrittenStep(
        title=step.title,
        explanation=prose(step.explanation),
        drawings=drawings,
        equations=tuple(equations),
        working=tuple(working),
        results=tuple(results.values()),
    )


def _is_bare(equation: Equation) -> bool:
    """Whether it reads A_x = 0, which is its own result."""
    terms = equation.terms
    return bool(equation.solves) and len(terms) == 1 and terms[0].sign > 0 and not terms[0].factors


def _lines(
    equation: Equation, known: Mapping[str, Number], solved: SolvedValues
) -> tuple[Text, ...]:
    names = {term.quantity for term in equation.terms if term.quantity}
    rows = [summed(equation, {}, solved)]
    if not names.isdisjoint(known):
        rows.append(summed(equation, known, solved))
    if len(names.difference(known)) > 1:
        rows.append(collected(equation, known, solved))
    elif names.issubset(known):
        totals = balance(equation, known)
        if totals is None:
            rows[-1] = (*rows[-1], Word("✓"))
        elif plain((Maths(totals),)).startswith(plain((Maths(rows[-1]),))):
            rows[-1] = totals  # the numbers need no adding up
        else:
            rows.append(totals)
    return tuple((Maths(row),) for row in dict.fromkeys(rows))


def lead(equation: Equation, step: Step, solved: SolvedValues) -> Text:
    """Return a heading such as "+↑ ΣFy = 0:", whose arrow shows the positive direction."""
    if not equation.balance:
        return (tr("Resolving:"),)
    total = Symbol(equation.kind, equation.about + equation.axis, typed=equation.name)
    arrow = _positive(equation, step, solved) if solved.structure.dimension == 2 else ""
    return (Maths((*([Word(f"+{arrow}")] if arrow else []), "Σ", total, EQUALS, "0:")),)


def _positive(equation: Equation, step: Step, solved: SolvedValues) -> str:
    if equation.kind == "M" or equation.axis in ("x", "y"):
        return {"x": "→", "y": "↑"}.get(equation.axis, "↺")
    members = {member.name: member for member in solved.structure.members}
    if (member := members.get(equation.axis[1:])) is None:
        return ""
    start, end = (solved.structure.joints[joint] for joint in (member.start, member.end))
    axis = complex(*map(approximate, end)) - complex(*map(approximate, start))
    axis *= 1j if equation.axis[0] == "⊥" else 1
    # The axis gives only a line. The sign of any force in the equation tells which way it counts.
    signs = {term.quantity: term.sign for term in equation.terms}
    for arrow in step.free_bodies[0].forces:
        if arrow.quantity in signs and arrow.load is None and not arrow.couple:
            share = (complex(*arrow.line.unit) / axis).real * signs[arrow.quantity]
            quarters = cmath.phase(axis * share) / (math.pi / 2)
            level = math.isclose(quarters, round(quarters), abs_tol=1e-6)
            return _COMPASS[(2 * round(quarters) if level else 2 * math.floor(quarters) + 1) % 8]
    return ""


def summed(equation: Equation, known: Mapping[str, Number], solved: SolvedValues) -> Atoms:
    """Return the equation, with each `known` quantity replaced by its value."""
    terms = [
        (term.sign, _term(term, known, solved, leads=not index and term.sign > 0))
        for index, term in enumerate(equation.terms)
    ]
    return (*added(terms), EQUALS, "0")


def collected(equation: Equation, known: Mapping[str, Number], solved: SolvedValues) -> Atoms:
    """Return the equation ready for solving with others: 0.8 F_AB − 0.6 F_AC = 12."""
    terms, constant = [], equation.constant
    for name, coefficient in equation.coefficients.items():
        if name in known:
            constant += coefficient * known[name]
        else:
            sign, size = _signed(coefficient)
            if any(isinstance(atom, Word) for atom in size):
                size = _bracketed(size)  # or the force would read as part of a cosine's angle
            terms.append((sign, (*(() if size == ("1",) else size), solved.symbol(name))))
    if isinstance(constant, float) and abs(constant) < 1e-9 * _scale(equation, known):
        constant = 0.0
    return (*added(terms), EQUALS, *rounded_row(-constant))


def balance(equation: Equation, known: Mapping[str, Number]) -> Atoms | None:
    """Add up each side of a check: 17.32 − 17.32 = 0 ✓. Return None while symbols remain."""
    values = _values(equation, known)
    if not all(isinstance(value, float) for value in values):
        return None
    forward = sum(value for value in values if value > 0)
    back = -sum(value for value in values if value < 0)
    holds = math.isclose(forward, back, rel_tol=1e-6, abs_tol=1e-9)
    total = ("0", Word("✓")) if holds else (figure(forward - back),)
    return (figure(forward), MINUS, figure(back), EQUALS, *total)


def _values(equation: Equation, known: Mapping[str, Number]) -> list[Number]:
    return [
        term.coefficient * (known[term.quantity] if term.quantity else 1.0)
        for term in equation.terms
        if term.quantity is None or term.quantity in known
    ]


def _scale(equation: Equation, known: Mapping[str, Number]) -> float:
    return max((abs(v) for v in _values(equation, known) if isinstance(v, float)), default=0.0)


def _signed(number: Number) -> tuple[int, Atoms]:
    row = rounded_row(number)
    if _is_sum(row):
        return 1, (Brackets(row),)
    return (-1, rounded_row(-number)) if _is_negative(row) else (1, row)


def _is_sum(row: Atoms) -> bool:
    return any(isinstance(atom, Operator) for atom in row)


def _is_negative(row: Atoms) -> bool:
    return isinstance(row[0], str) and row[0].startswith("−")


def _term(term: Term, known: Mapping[str, Number], solved: SolvedValues, *, leads: bool) -> Atoms:
    """Slope ratios go in front, then the force, its cosines and its arm: ⅘ F_AB (3)."""
    ratios = [_ratio(factor) for factor in term.factors if factor.kind == "ratio"]
    if term.quantity is not None and term.quantity not in known:
        force: Atoms = (solved.symbol(term.quantity),)
    else:
        force = rounded_row(term.size if term.quantity is None else known[term.quantity])
        if ratios or _is_sum(force) or (_is_negative(force) and (term.factors or not leads)):
            force = _bracketed(force)
    cosines = [factor for factor in term.factors if factor.kind in ("cos", "sin")]
    numbers = [factor for factor in term.factors if factor.kind in ("share", "arm", "number")]
    row = (*ratios, *force)
    for factor in cosines:
        row = (*row, Word(factor.kind), f"{figure(factor.angle)}°")
    if cosines and numbers:
        row = _bracketed(row)
    return (*row, *(atom for factor in numbers for atom in _bracketed(rounded_row(factor.value))))


def _ratio(factor: Factor) -> Ratio:
    side = math.isqrt(factor.square)
    hypotenuse = str(side) if side * side == factor.square else Root((str(factor.square),))
    return Ratio((str(factor.top),), (hypotenuse,))


def _bracketed(row: Atoms) -> Atoms:
    tall = any(isinstance(atom, Ratio | Brackets) for atom in row) or _is_sum(row)
    return (Brackets(row),) if tall else ("(", *row, ")")
