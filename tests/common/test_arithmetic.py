import math
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kingpost.common.arithmetic import ExpressionError, parse
from kingpost.common.evaluation import evaluate
from kingpost.statics.exact.numbers import approximate, to_exact


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*3 - 4/8", 6.5),
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2**-1*4", 2),
        ("8/2/2", 2),
        ("8^(1/3)", 2),
        ("−1.5e1 × pi", -15 * math.pi),
        *(
            (f"{f}({a})", getattr(math, f)(math.radians(a)))
            for f in ("sin", "cos", "tan")
            for a in range(-367, 400, 41)
        ),
    ],
)
def test_both_evaluators_agree_with_python(text, value):
    assert float(evaluate(parse(text))) == pytest.approx(value, rel=1e-12)
    assert approximate(to_exact(parse(text), {})) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "value"),
    [("1 < 2 <= 2", 1), ("3 > 2 > 2", 0), ("not 0 and 7 % 2", 1), ("if(0, 1/0, max(1, 5, 2))", 5)],
)
def test_logic(text, value):
    assert evaluate(parse(text, logic=True)) == value


def test_products_need_no_sign_only_where_asked():
    assert evaluate(parse("3√4 P", implicit=True), {"P": Fraction(5)}) == 30
    with pytest.raises(ExpressionError, match="not expected"):
        parse("3 P")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1+" * 300 + "1", "longer than 500"),
        ("(" * 40 + "1" + ")" * 40, "nests more than 30"),
        ("-" * 400 + "1", "nests more than 30"),
        ("1e999999999", "exponent"),
        ("9^9^9^9", "exponent"),
        ("((9^99)^99)^99", "too many digits"),
    ],
)
def test_limits(text, message):
    with pytest.raises(ExpressionError, match=message):
        evaluate(parse(text))


PIECES = [*"0123456789.+-*/^(),e ", "sqrt(", "sin(", "tan(", "pi", "99", "√"]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=12))
def test_any_text_gives_one_value_or_a_clear_error(text):
    with suppress(ExpressionError):
        value = evaluate(parse(text))
        if 1e-20 < abs(value) < 1e20:
            assert approximate(to_exact(parse(text), {})) == pytest.approx(float(value), rel=1e-9)
