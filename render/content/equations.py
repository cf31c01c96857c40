"""One equation of equilibrium, line by line: in symbols, with numbers, and collected."""

import cmath
import math
from collections.abc import Mapping

from ...statics.free_bodies.equations import Equation, Factor, Number, Term
from ..document.maths import (
    EQUALS,
    MINUS,
    Atom,
    Atoms,
    Brackets,
    Maths,
    Ratio,
    Root,
    Symbol,
    Word,
)
from ..document.model import Text
from ..document.text import plain
from .parts import figure
from .values import SolvedValues, added, is_sum, rounded_row

_COMPASS = "→↗↑↖←↙↓↘"


def is_bare(equation: Equation) -> bool:
    """Whether it reads A_x = 0, which is its own result."""
    terms = equation.terms
    return len(terms) == 1 and terms[0].sign > 0 and not terms[0].factors


def lines_of(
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


def lead(equation: Equation, solved: SolvedValues) -> Text:
    """Return a heading such as "+↑ ΣFy = 0:", whose arrow shows the positive direction."""
    axis, typed = equation.axis, equation.name
    if equation.direction and solved.structure.dimension == 3:
        axis = "n" if equation.kind == "F" else axis[1 + len(equation.about) :]
        typed = f"{equation.kind}_{equation.about}{axis}"
    elif "." in axis:  # across a reaction or a pin's force, which its arrow shows
        axis, typed = "⊥", "F⊥"
    total = Symbol(equation.kind, equation.about + axis, typed=typed)
    arrow = _positive(equation) if solved.structure.dimension == 2 else ""
    return (Maths((*([Word(f"+{arrow}")] if arrow else []), "Σ", total, EQUALS, "0:")),)


def _positive(equation: Equation) -> str:
    if equation.kind == "M" or equation.axis in ("x", "y"):
        return {"x": "→", "y": "↑"}.get(equation.axis, "↺")
    quarters = cmath.phase(complex(*equation.direction)) / (math.pi / 2)
    level = math.isclose(quarters, round(quarters), abs_tol=1e-6)
    return _COMPASS[(2 * round(quarters) if level else 2 * math.floor(quarters) + 1) % 8]


def summed(equation: Equation, known: Mapping[str, Number], solved: SolvedValues) -> Atoms:
    """Return the equation, with each `known` quantity replaced by its value."""
    terms = [
        (term.sign, term_row(term, known, solved, leads=not index and term.sign > 0))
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
            sign, size = signed(coefficient)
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


def signed(number: Number) -> tuple[int, Atoms]:
    row = rounded_row(number)
    if is_sum(row):
        return 1, (Brackets(row),)
    return (-1, rounded_row(-number)) if _is_negative(row) else (1, row)


def _is_negative(row: Atoms) -> bool:
    return isinstance(row[0], str) and row[0].startswith("−")


def term_row(
    term: Term, known: Mapping[str, Number], solved: SolvedValues, *, leads: bool
) -> Atoms:
    """Slope ratios go in front, then the force, its cosines and its arm: ⅘ F_AB (3)."""
    ratios: list[Atom] = [_ratio(factor) for factor in term.factors if factor.kind == "ratio"]
    for factor in (factor for factor in term.factors if factor.kind == "times"):
        size = rounded_row(factor.value)
        ratios += _bracketed(size) if is_sum(size) else size
    if term.quantity is not None and term.quantity not in known:
        force: Atoms = (solved.symbol(term.quantity),)
    else:
        force = rounded_row(term.size if term.quantity is None else known[term.quantity])
        if ratios or is_sum(force) or (_is_negative(force) and (term.factors or not leads)):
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
    tall = any(isinstance(atom, Ratio | Brackets) for atom in row) or is_sum(row)
    return (Brackets(row),) if tall else ("(", *row, ")")
