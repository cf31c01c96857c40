"""One equation of equilibrium, line by line: in symbols, with numbers, and collected."""

import cmath
import math
from collections.abc import Iterable, Mapping

from ...common.translation import tr
from ...statics.exact.numbers import approximate
from ...statics.free_bodies.equations import Equation, Factor, Number, Term
from ...statics.worked.steps import Step
from ..document.maths import (
    EQUALS,
    MINUS,
    PLUS,
    Atom,
    Atoms,
    Brackets,
    Maths,
    Operator,
    Ratio,
    Root,
    Symbol,
    Word,
)
from ..document.model import Text
from .expressions import rounded_row
from .quantities import figure
from .values import SolvedValues

_COMPASS = "→↗↑↖←↙↓↘"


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
    for arrow in step.free_bodies[0].arrows:
        if arrow.quantity in signs and not arrow.moment:
            share = (complex(*arrow.direction) / axis).real * signs[arrow.quantity]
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
    return (*_joined(terms), EQUALS, "0")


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
    return (*_joined(terms), EQUALS, *rounded_row(-constant))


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


def _joined(terms: Iterable[tuple[int, Atoms]]) -> Atoms:
    row: list[Atom] = []
    for sign, term in terms:
        if row or sign < 0:
            row.append((PLUS if sign > 0 else MINUS) if row else "−")
        row += term
    return tuple(row) or ("0",)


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
