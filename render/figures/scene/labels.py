"""Words and numbers as labels. What a problem gives is exact, and what is found is rounded."""

from collections.abc import Sequence
from string import Formatter

import sympy
from sympy import Expr, Rational, S

from ....common.rounding import list_separator, number_list, rounded, rounded_with_point
from ....common.translation import cached_by_language, decimal_sign, function_name, translated
from ....common.units import printed_unit
from ....statics.exact.numbers import approximate
from ...drawing.lettering import (
    GREEK,
    SIZE,
    SMALL,
    Label,
    fraction,
    italic,
    joined,
    raised,
    root,
    upright,
)

_STACKED = 7.5
_LONGEST_DECIMAL = 10**12


def worded(message: str, size: float = SIZE, /, **values: Label | str) -> Label:
    """Do as `tr`, for a message whose arguments may be labels, such as an italic name."""
    parts, text = [], ""
    for words, name, _, _ in Formatter().parse(translated(message)):
        text += words
        if isinstance(value := values[name] if name else "", Label):
            parts += [upright(text, size), value]
            text = ""
        else:
            text += value
    return joined(*(part for part in (*parts, upright(text, size)) if part.plain))


def magnitude(value: Expr) -> Expr:
    """Return `value` without its sign. Any symbols are taken at their sample values."""
    return -value if approximate(value) < 0 else value


@cached_by_language(4096)
def with_unit(value: Expr, unit: str) -> Label:
    """Return an exact value with its unit. A value with symbols gets no unit.

    >>> with_unit(Rational(5, 2), "kN*m").plain, with_unit(2 * sympy.sqrt(3), "m").plain
    ('2.5 kN·m', '2√(3) m')
    """
    if value.free_symbols:
        return exact(value)
    if (text := _decimal(value)) is not None:
        return upright(f"{text} {printed_unit(unit)}")
    return joined(_factor(value, SIZE), upright(f" {printed_unit(unit)}"))


@cached_by_language(4096)
def exact(value: Expr, size: float = SIZE) -> Label:
    """Return `value` as it is, never rounded."""
    if (text := _decimal(value)) is not None:
        return upright(text, size)
    if value.is_Symbol:
        return italic(GREEK.get(value.name, value.name), size)._replace(plain=value.name)
    if value is sympy.pi:
        return italic("π", size)
    if value.is_Add:
        terms = sorted(value.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        return _sum([(t.could_extract_minus_sign(), exact(_size(t), size)) for t in terms], size)
    if value.could_extract_minus_sign():
        return joined(upright("−", size), exact(-value, size))
    if value.is_Function:
        return _function(value, size)
    return _product(value, size)


def four_figures(value: Expr | float, unit: str = "", size: float = SIZE) -> Label:
    """Return `value` rounded, with any symbols kept."""
    if not isinstance(value, Expr) or not value.free_symbols:
        text = rounded(approximate(value) if isinstance(value, Expr) else value)
        return upright(f"{text.replace('-', '−')} {printed_unit(unit)}".strip(), size)
    shares: dict[Expr, float] = {}
    for term in sympy.Add.make_args(sympy.expand_mul(value)):
        factor, symbols = term.as_independent(*value.free_symbols, as_Add=False)
        shares[symbols] = shares.get(symbols, 0.0) + approximate(factor)
    terms = [
        (k < 0, exact(Rational(rounded_with_point(abs(k))) * rest, size))
        for rest, k in shares.items()
    ]
    return _sum(terms, size)


def in_degrees(angle: Expr) -> Label:
    label = exact(angle, 9.0)
    return label if angle.free_symbols else joined(_factor(angle, 9.0), upright("°", 9.0))


def coordinates(values: Sequence[Expr], size: float = SIZE) -> Label:
    """Return values in brackets, as coordinates are written."""
    if all(map(_decimal, values)):
        return upright(coordinates_text(values), size)
    parts = [
        part for value in values for part in (upright(list_separator(), size), exact(value, size))
    ]
    return joined(upright("(", size), *parts[1:], upright(")", size))


def coordinates_text(values: Sequence[Expr]) -> str:
    return f"({number_list([_decimal(value) or exact(value).plain for value in values])})"


def cartesian(vector: Sequence[Expr], unit: str) -> Label:
    """Return a vector in space, such as {3i − 4k} kN."""
    terms = []
    for value, axis in zip(vector, "ijk", strict=True):
        if value:
            term = joined(_factor(_size(value), SIZE), Label("\u2009", 1.2, 0, 0, ()), italic(axis))
            terms.append((value.could_extract_minus_sign(), term))
    unit = "" if any(value.free_symbols for value in vector) else f" {printed_unit(unit)}"
    return joined(upright("{"), _sum(terms, SIZE), upright("}" + unit))


def _decimal(value: Expr) -> str | None:
    if not value.is_Rational or _LONGEST_DECIMAL % value.q:
        return None
    whole, rest = divmod(abs(value.p), value.q)
    places = f"{rest * _LONGEST_DECIMAL // value.q:012}".rstrip("0") if rest else ""
    return f"{'−' * (value.p < 0)}{whole}{places and decimal_sign()}{places}"


def _size(term: Expr) -> Expr:
    return -term if term.could_extract_minus_sign() else term


def _sum(terms: Sequence[tuple[bool, Label]], size: float) -> Label:
    """Join terms, each given as whether it is negative and its size."""
    parts = [upright("−" if terms[0][0] else "", size), terms[0][1]]
    for negative, term in terms[1:]:
        parts += [upright(" − " if negative else " + ", size), term]
    return joined(*parts)


def _factor(value: Expr, size: float) -> Label:
    return _bracketed(value, size) if value.is_Add else exact(value, size)


def _bracketed(value: Expr, size: float) -> Label:
    return joined(upright("(", size), exact(value, size), upright(")", size))


def _function(value: Expr, size: float) -> Label:
    if isinstance(value, sympy.Abs):
        inner = exact(value.args[0], size)
        bar = upright("|", size)
        return joined(bar, inner, bar)._replace(plain=f"√(({inner.plain})^2)")
    name = function_name(type(value).__name__)
    angle = sympy.expand_mul(value.args[0] * 180 / sympy.pi)
    label = joined(upright(f"{name} ", size), _factor(angle, size))
    if not angle.free_symbols:
        label = joined(label, upright("°", size))
    return label._replace(plain=f"{name}({exact(angle).plain})")


def _product(value: Expr, size: float) -> Label:
    share, rest = value.as_coeff_Mul()
    top: list[tuple[Expr, Expr]] = []
    bottom: list[tuple[Expr, Expr]] = []
    for factor in rest.as_ordered_factors() if rest != 1 else ():
        base, power = factor.as_base_exp()
        (bottom if power.is_negative else top).append((base, abs(power)))
    # Half of a length is written L/2, but 2.4 of it 2.4L.
    as_decimal = _decimal(share) is not None and share.p != 1 and share.q not in (4, 8)
    above, below = (share, 1) if as_decimal else (share.p, share.q)
    if below == 1 and not bottom:
        return _powers(S(above), top, size)
    return fraction(_powers(S(above), top, _STACKED), _powers(S(below), bottom, _STACKED))


def _powers(share: Expr, powers: Sequence[tuple[Expr, Expr]], size: float) -> Label:
    parts = [exact(share, size)] if share != 1 or not powers else []
    for base, power in powers:
        if power == S.Half:
            part = root(exact(base, size))
        elif power == 1:
            part = _factor(base, size)
        else:
            simple = base.is_Symbol or base.is_Integer
            part = raised((exact if simple else _bracketed)(base, size), exact(power, SMALL))
        if parts and part.plain[0].isdigit():
            parts.append(upright("·", size))
        elif parts and (base.is_Function or not parts[-1].plain[-1].isdigit() or len(parts) > 1):
            parts.append(Label(" ", 1.2, 0, 0, ()))
        parts.append(part)
    return joined(*parts)
