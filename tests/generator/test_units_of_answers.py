"""Every answer's unit follows from its dimension. The expected values are worked in comments."""

from fractions import Fraction

import pytest

from kingpost.common.files.entries import Entry
from kingpost.generator.kinds import all_kinds
from kingpost.generator.questions.kind import Request
from kingpost.generator.questions.solved import fixed_problem, to_problem
from kingpost.statics import from_data, solve
from kingpost.statics.symbol_units import symbol_units

# A 3-4-5 bracket: a weight W at C puts 5W/3 of tension in AC, and 4W/3 of compression in BC.
BRACKET = {
    "members": ["AC", "BC"],
    "joints": {"A": [0, 3], "B": [0, 0], "C": [4, 0]},
    "supports": {"A": "pin", "B": "pin"},
}
SPREAD = {"on": "BC", "from": "B", "to": "C"}


def solved(data, **request):
    return fixed_problem(data, "bracket", Request(Entry({}, "exam.toml"), **request))


@pytest.mark.parametrize(
    ("symbol", "load", "label", "key", "unit"),
    [
        ("P", {"at": "C", "force": [0, "-P"]}, "load", 36, "kN"),
        ("m", {"at": "C", "mass": "m"}, "mass", 36_000 / 9.81, "kg"),
        ("m", {"at": "C", "mass": "2*m"}, "mass", 18_000 / 9.81, "kg"),
    ],
)
def test_a_largest_value_has_the_unit_of_its_symbol(symbol, load, label, key, unit):
    data = BRACKET | {"symbols": [symbol], "loads": [load]}
    question = solved(data, kind="capacity", limits=(Fraction(60), Fraction(80)))
    (part,) = to_problem(question).parts
    assert (part.label, part.unit) == (f"Largest {label}", unit)
    assert float(Fraction(part.precise)) == pytest.approx(key)
    last = all_kinds()["capacity"].conclusion(question).sentences[-1]
    assert last.endswith(f"{key:.4g} {unit}.")


def test_the_load_need_not_be_the_first_symbol():
    data = BRACKET | {
        "symbols": ["L", "P"],
        "joints": {"A": [0, "3*L"], "B": [0, 0], "C": ["4*L", 0]},
        "loads": [{"at": "C", "force": [0, "-P"]}],
    }
    (part,) = to_problem(solved(data, kind="capacity", limits=(Fraction(60), Fraction(80)))).parts
    assert (part.precise, part.unit) == ("36", "kN")


def test_multiples_of_a_mass_say_their_units():
    data = BRACKET | {"symbols": ["m"], "loads": [{"at": "C", "mass": "m"}]}
    assert "Take m in kg, and give forces in kN." in to_problem(solved(data)).statement
    data = BRACKET | {"symbols": ["P"], "loads": [{"at": "C", "force": [0, "-P"]}]}
    assert "kg" not in to_problem(solved(data)).statement


@pytest.mark.parametrize(
    ("loads", "unit"),
    [
        ([{"on": "BC", "couple": "X"}], "kN*m"),
        ([{"on": "BC", "couple": "X*L"}], "kN"),
        ([{"on": "BC", "couple": "3*X"}, {"at": "C", "force": [0, "2*X"]}], "kN"),
        ([{"on": "BC", "couple": "X"}, {"at": "C", "force": [0, "X/2"]}], "kN*m"),
        ([{"on": "BC", "couple": "P*X"}], "m"),
        ([SPREAD | {"distributed": [0, "X"]}], "kN/m"),
        ([SPREAD | {"distributed": [0, "X/L"]}], "kN"),
        ([SPREAD | {"distributed": [0, "X*L"]}], "kN/m^2"),
        ([{"at": "C", "size": "X*L", "angle": 90}], "kN/m"),
        ([{"at": "C", "force": [0, "X*P"]}], ""),
        ([{"at": "C", "force": [0, "k*X*sin(t) + P"]}], "kN"),
    ],
)
def test_an_unknown_has_the_unit_that_its_loads_need(loads, unit):
    lever = from_data(
        {
            "symbols": ["L", "P", "k", "t"],
            "unknowns": ["X"],
            "joints": {"B": [0, 0], "C": ["4*L", 0]},
            "bodies": {"BC": ["B", "C"]},
            "supports": {"B": "pin"},
            "loads": [{"at": "C", "force": [0, "-P"]}, *loads],
        }
    )
    assert symbol_units(lever) == {"X": unit, "L": "m", "P": "kN", "k": "", "t": ""}
    assert solve(lever).quantities["X"].unit == unit
