"""Telling from a float whether a length or an angle has a short exact form."""

from collections.abc import Mapping

from sympy import Expr, Integer, Rational

# Rounding leaves errors near 1e-15. An irrational number comes this close to a short decimal about
# once in ten million tries.
_ERROR = 2e-12
_ANGLE_ERROR = 1e-9

SymbolSamples = Mapping[Expr, float]  # each with the sample value that it is drawn at


def short_length(value: float, symbols: SymbolSamples) -> Expr | None:
    """Return `value` as a short decimal, or as a simple multiple of one symbol, if it is one.

    >>> short_length(0.1 + 0.2, {}), short_length(10 / 3, {})
    (3/10, None)
    """
    if (decimal := _multiple(value, 10_000)) is not None:
        return decimal
    for symbol, sample in symbols.items():
        if (share := _multiple(value / sample, 1200)) is not None:
            return share * symbol
    return None


def fractional_length(value: float, symbols: SymbolSamples) -> Expr | None:
    """Like `short_length`, but thirds, sevenths and ninths also count."""
    short = short_length(value, symbols)
    return _multiple(value, 50_400) if short is None else short


def short_angle(degrees: float, symbols: SymbolSamples) -> Expr | None:
    """Return an angle in whole tenths of a degree, or the symbol that it equals, if any."""
    if abs(degrees * 10 - round(degrees * 10)) < _ANGLE_ERROR:
        return Rational(round(degrees * 10), 10)
    for symbol, sample in symbols.items():
        for angle, value in ((symbol, sample), (Integer(90) - symbol, 90 - sample)):
            if abs(degrees - value) < _ANGLE_ERROR:
                return angle
    return None


def _multiple(value: float, parts: int) -> Expr | None:
    count = round(value * parts)
    exact = count and abs(value - count / parts) <= _ERROR * abs(value) and abs(count) < 1e11
    return Rational(count, parts) if exact else None
