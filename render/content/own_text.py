"""An instructor's text as paragraphs, and their formulas as mathematics."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction

from ...common.arithmetic import Call, Tree
from ...common.rounding import rounded
from ...generator.own.text import GREEK_LETTERS, paragraphs, shown_value
from ..document.maths import (
    MINUS,
    PLUS,
    Atom,
    Atoms,
    Brackets,
    Maths,
    Operator,
    Power,
    Ratio,
    Root,
    Symbol,
    Word,
)
from ..document.model import Inline, Paragraph
from ..document.text import plain

_OPERATORS = frozenset("+−=<>≤≥≠≈×±→")
_COMPARISONS = {"<": "<", ">": ">", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_INVERSES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_SUM, _PRODUCT, _TIGHT = 1, 2, 3  # how tightly a row holds together


def own_paragraphs(text: str, values: Mapping[str, str]) -> list[Paragraph]:
    return [Paragraph(tuple(_inlines(pieces, values))) for pieces in paragraphs(text)]


def own_line(text: str) -> tuple[Inline, ...]:
    return tuple(inline for pieces in paragraphs(text) for inline in _inlines(pieces, {}))


def _inlines(pieces: Iterable[Tree], values: Mapping[str, str]) -> Iterator[Inline]:
    for piece in pieces:
        if not isinstance(piece, Call):
            yield str(piece)
        elif piece.name == "maths":
            yield Maths(_row(piece, values))
        else:
            yield shown_value(str(piece.arguments[0]), values)


def _row(tree: Tree, values: Mapping[str, str]) -> Atoms:
    row: list[Atom] = []
    before: Tree = ""
    for item in tree.arguments if isinstance(tree, Call) else (tree,):
        is_sign = item in ("+", "−", "±") and (not row or isinstance(row[-1], Operator))
        atoms = (str(item),) if is_sign else _atoms(item, values)
        # Two typed numbers are one, as in 12\,000.
        if row and Call in (type(item), type(before)) and _run_together(row[-1], atoms[0]):
            row.append(Operator("×"))
        row += atoms
        before = item
    return tuple(row) or ("",)


def _run_together(left: Atom, right: Atom) -> bool:
    """With a = 3, $2{a}$ must not read as 23, nor as 2 − 3 if it is negative."""
    start = right.base[0] if isinstance(right, Power) else right
    if not (isinstance(left, str) and isinstance(start, str)):
        return False
    return left[-1:].isdigit() and bool(re.match("−?[0-9]", start))


def _atoms(item: Tree, values: Mapping[str, str]) -> Atoms:
    if not isinstance(item, Call):
        token = str(item)
        return (
            Operator(token) if token in _OPERATORS else Symbol(token) if token.isalpha() else token,
        )
    first, last = (item.arguments or ("",))[0], (item.arguments or ("",))[-1]
    match item.name:
        case "value":
            return (shown_value(str(first), values),)
        case "word":
            return (Word(str(first)),)
        case "sub":
            return (Symbol(str(first), plain((Maths(_row(last, values)),)).replace(" ", "")),)
        case "power":
            base = _atoms(first, values)
            is_bare = not (isinstance(base[0], str) and re.search("[−/]", base[0]))
            return (Power(base if is_bare else (Brackets(base),), _row(last, values)),)
        case "frac":
            return (Ratio(_row(first, values), _row(last, values)),)
        case "sqrt":
            return (Root(_row(first, values)),)
        case "brackets":
            return (Brackets(_row(item, values)),)
    return _row(item, values)


def name_symbol(name: str) -> Symbol:
    """Return a parameter's or an answer's name as a book sets it.

    >>> [(s.letter, s.below) for s in map(name_symbol, ("F_AB", "sigma_max", "x1", "area"))]
    [('F', 'AB'), ('σ', 'max'), ('x', '1'), ('area', '')]
    """
    found = re.fullmatch(r"([^_\d]+)(?:_(.+)|(\d+))", name)
    letter, below = (found[1], found[2] or found[3]) if found else (name, "")
    return Symbol(GREEK_LETTERS.get(letter, letter), below, typed=name)


def formula_row(tree: Tree, show: Callable[[str], Atom], floor: int = 0) -> Atoms:
    """Return a formula as a book sets it. `show` gives a name's symbol, or its value."""
    row, binding = _formula(tree, show)
    return (Brackets(row),) if binding < floor else row


def _formula(tree: Tree, show: Callable[[str], Atom]) -> tuple[Atoms, int]:
    if isinstance(tree, Fraction):
        return (rounded(float(tree), 12),), _TIGHT
    if isinstance(tree, str):
        atom = Symbol("π") if tree == "pi" else show(tree)
        return (atom,), _SUM if isinstance(atom, str) and re.search("[−/e]", atom) else _TIGHT
    name, first, last = tree.name, tree.arguments[0], tree.arguments[-1]
    if name == "-" and len(tree.arguments) == 1:
        return ("−", *formula_row(first, show, _PRODUCT)), _SUM
    if name in ("+", "-"):
        sign = PLUS if name == "+" else MINUS
        return (*formula_row(first, show), sign, *formula_row(last, show, _PRODUCT)), _SUM
    if name == "*":
        left, right = (formula_row(each, show, _PRODUCT) for each in tree.arguments)
        return (
            *left,
            *([Operator("×")] if _needs_sign(left[-1], right[0]) else []),
            *right,
        ), _PRODUCT
    if name == "/":
        return (Ratio(formula_row(first, show), formula_row(last, show)),), _PRODUCT
    if name == "^":
        return (Power(formula_row(first, show, _TIGHT), formula_row(last, show)),), _PRODUCT
    if name == "sqrt":
        return (Root(formula_row(first, show)),), _PRODUCT
    if name == "abs":
        return ("|", *formula_row(first, show), "|"), _TIGHT
    if name in (*_COMPARISONS, "and", "or", "%"):
        sign_or_word = (
            Operator(_COMPARISONS[name]) if name in _COMPARISONS else Word(name.replace("%", "mod"))
        )
        return (*formula_row(first, show, _SUM), sign_or_word, *formula_row(last, show, _SUM)), 0
    inside = [atom for each in tree.arguments for atom in ("; ", *formula_row(each, show))][1:]
    if name in ("sin", "cos", "tan") and len(inside) == 1 and isinstance(inside[0], str):
        inside.append("°")
    return (Word(_INVERSES.get(name, name)), Brackets(tuple(inside))), _PRODUCT


def _needs_sign(left: Atom, right: Atom) -> bool:
    """Side by side, two numbers or two long names would read as one."""
    start = right.base[0] if isinstance(right, Power) else right
    is_long = any(isinstance(each, Symbol) and len(each.letter) > 1 for each in (left, start))
    return is_long or isinstance(start, str | Ratio)
