import pytest
from printed import read
from sympy import Abs, Rational, cos, pi, sin, sqrt, symbols, sympify, tan

from kingpost.render.content.values import exact_row, rounded_row
from kingpost.render.document.maths import (
    Maths,
)
from kingpost.render.document.text import plain

P, L = symbols("P L", positive=True)


@pytest.mark.parametrize(
    ("expr", "typed"),
    [
        (20 * sqrt(3), "20√3"),
        (-20 * sqrt(2) / 3, "-20√2/3"),
        (Rational(-5, 3), "-5/3"),
        (Rational(1, 3), "1/3"),
        (sympify(-1), "-1"),
        (sympify(0), "0"),
        (-3 * sqrt(3) + 5, "5 - 3√3"),
        (-P, "-P"),
        (P * sin(symbols("theta") * pi / 180), "P sin θ"),
        (L * sin(pi / 9) / cos(pi / 18), "(L sin 20°)/(cos 10°)"),
        (P * sqrt(L**2 + 4) / L, "P√(L^2 + 4)/L"),
    ],
)
def test_exact_forms_read_as_a_textbooks(expr, typed):
    assert plain((Maths(exact_row(expr)),)) == typed


@pytest.mark.parametrize(
    ("expr", "typed"),
    [
        (20 * sqrt(3), "34.64"),
        (-P * sqrt(2), "-1.414 P"),
        (P + sqrt(2) * P - 3, "2.414 P - 3"),
        (1.0 * P, "P"),
        (P * (L + sqrt(2)) / 2, "0.5 L P + 0.7071 P"),
        (-0.25 * P * L, "-0.25 L P"),
        (-2.5, "-2.5"),
    ],
)
def test_rounding_leaves_one_coefficient_a_product_of_symbols(expr, typed):
    assert plain((Maths(rounded_row(expr)),)) == typed


@pytest.mark.parametrize(
    "expr",
    [
        -P * (1 + sqrt(3)) / 2,
        L * (1 - L) * P - 2 / (L + 1),
        -(L + 1) / (P - 3) ** 2,
        tan(pi / 7) * sin(pi / 9) ** 2 - cos(pi / 40) / 3,
        2 ** Rational(1, 3) * pi / sqrt(L + 1),
        sqrt(2 - sqrt(2)) * (L**2 + 1) ** Rational(3, 2),
        1 / (P * L),
    ],
)
def test_a_printed_form_has_the_value_of_its_expression(expr):
    at = {"P": Rational(7, 5), "L": Rational(9, 4)}
    value = expr.subs({P: at["P"], L: at["L"]})
    assert float(sympify(read(exact_row(expr)), at)) == pytest.approx(float(value), rel=1e-12)


def test_a_size_keeps_its_bars():
    assert plain((Maths(exact_row(Abs(L - P))),)) == "|L - P|"
