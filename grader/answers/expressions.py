"""Arithmetic as students write it, put into the form that the shared grammar reads."""

import re
from fractions import Fraction

from ...common.arithmetic import Call, ExpressionError, Tree, names_in, parse
from ...common.evaluation import evaluate
from ...common.translation import N_, tr
from .numerals import DecimalMark, readings_of
from .text import Unreadable

FUNCTION = r"(?:sqrt|root|sin|sen|cos|tan)"
_OTHER_NAMES = {"root": "sqrt", "sen": "sin"}
_NUMERAL = re.compile(r"[.,]?[0-9]+(?:[.,][0-9]+|[' _][0-9]{3}(?![0-9]))*")
_PLAIN = r"[0-9]+(?:[.,][0-9]+)?"
# Before the numerals are read, since spaces and dots in these would be taken for grouping.
_SPELLINGS = (
    (
        re.compile(rf"(?i){FUNCTION}"),
        lambda match: f" {_OTHER_NAMES.get(name := match[0].lower(), name)}",
    ),
    # Decimals grouped in threes, as in 8.000 012.
    (
        re.compile(r"[.,][0-9]{3}(?: [0-9]{3})+(?: [0-9]{1,2})?(?![0-9.,])"),
        lambda m: m[0].replace(" ", ""),
    ),
    (re.compile(r"(?<![0-9.,])([0-9]+) ([0-9]{1,2}/[0-9]+)"), r"(\1+\2)"),  # a mixed number
    (re.compile(r"^([-+]? ?[0-9]+)·([0-9]+)$"), r"\1.\2"),  # the raised decimal point
    (re.compile(r"(?<=[0-9]) ?[eE] ?(?=[-+]?[0-9])"), "e"),
    (re.compile(r"(?<=[0-9)]) ?[xX] ?(?=[0-9(√]| ?(?:sqrt|sin|cos|tan))"), "*"),
    (re.compile(r"(?i)°|deg(?:rees?)?"), " "),
    (re.compile(rf"({FUNCTION}) ?({_PLAIN})"), r"\1(\2)"),
)
# Arithmetic could be made of these, but it is hardly what was meant.
_DOUBTFUL = (
    (re.compile(r"[-+] ?[-+]"), N_("it has two signs together")),
    (re.compile(r"^[0-9]+([-/])[0-9]+\1[0-9]+$"), N_("it looks like a date")),
    (re.compile(r"[*·] ?10(?: ?[-+] ?[0-9]+|[1-9])$"), N_("its power of ten has no ^")),
)
RANGE = re.compile(rf"-?{_PLAIN} ?- ?{_PLAIN}")
_SAMPLES = (2, 3, 5, 7, 11, 13)


def values_of(expression: str, symbol: str, mark: DecimalMark) -> tuple[Fraction, ...]:
    """Return the value, or the multiple of `symbol`; two if a numeral has two readings.

    >>> values_of("3,46 x 10^1", "", ""), values_of("PL sin 30/2", "P*L", "")
    ((Fraction(173, 5),), (Fraction(1, 4),))
    """
    if re.search(r"(?i)°|deg", expression) and not re.search(r"(?i)s[ie]n|cos|tan", expression):
        raise Unreadable(tr("it is an angle"))
    text = _spaced_symbols(expression, symbol)
    for pattern, spelling in _SPELLINGS:
        text = pattern.sub(spelling, text)
    for pattern, doubt in _DOUBTFUL:
        if pattern.search(text):
            raise Unreadable(tr(doubt))
    texts = [
        _NUMERAL.sub(lambda match: readings_of(match[0], mark)[0], text),
        _NUMERAL.sub(lambda match: readings_of(match[0], mark)[-1], text),
    ]
    try:
        trees = [_in_degrees(parse(text, implicit=True)) for text in dict.fromkeys(texts)]
        return tuple(_multiple(tree, symbol) for tree in trees)
    except (ExpressionError, RecursionError):
        raise Unreadable(tr("it is not one number, or arithmetic that can be worked out")) from None


def symbols_in(symbol: str) -> list[str]:
    """Return the names in a product of symbols such as P*L, the longest first."""
    return sorted(names_in(parse(symbol)), key=lambda name: (-len(name), name)) if symbol else []


def _spaced_symbols(text: str, symbol: str) -> str:
    """Put spaces round each symbol, so that PL is a product, and mend its case."""
    names = symbols_in(symbol)
    if not names:
        return text
    spelt = {name.lower(): name for name in names} | {name: name for name in names}
    pattern = rf"(?i)({FUNCTION}|pi|deg(?:rees?)?|(?<=[0-9])e(?=[-+]?[0-9]))|{'|'.join(names)}"
    return re.sub(pattern, lambda m: m[1] or f" {spelt.get(m[0], spelt[m[0].lower()])} ", text)


def _in_degrees(tree: Tree, is_angle: bool = False) -> Tree:
    """Take an angle that holds pi to be in radians, as in the exact forms of the key."""
    if not isinstance(tree, Call):
        return Fraction(180) if is_angle and tree == "pi" else tree
    is_angle = is_angle or tree.name in ("sin", "cos", "tan")
    return Call(tree.name, tuple(_in_degrees(argument, is_angle) for argument in tree.arguments))


def _multiple(tree: Tree, symbol: str) -> Fraction:
    names = symbols_in(symbol)
    if not names or not names_in(tree):
        return evaluate(tree)
    multiple = evaluate(tree, dict.fromkeys(names, Fraction(1)))
    # Squares, so that a root of a symbol stays exact.
    sample = {name: Fraction(prime**2) for name, prime in zip(names, _SAMPLES, strict=False)}
    expected = multiple * evaluate(parse(symbol), sample)
    if abs(evaluate(tree, sample) - expected) > abs(expected) / 10**30:
        raise Unreadable(tr("it is not a multiple of {symbol}", symbol=symbol))
    return multiple
