import copy
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from published import CASES, NAMES

from kingpost.common.files.toml_files import read_toml
from kingpost.statics import InputError, classify, from_data, load, solve, work

GOOD = (CASES / "king-post.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"BD"]', '"BZ"]', r"members\[5\]: there is no joint 'Z'. Add it under \[joints\]"),
        ('"BD"]', '"BA"]', r"members\[5\]: AB is listed already"),
        ("D = [4, 4]", "D = [4, 0]", "B and D are at one point"),
        ("D = [4, 4]", "D = [4, 4, 1]", "joints.D: it has 3 values. Give 2"),
        ("D = [4, 4]", 'D = [4, "2*h"]', r"joints.D\[2\]: .*'h' has no value here"),
        ("D = [4, 4]", 'D = [4, "tan(90)"]', "divides by zero"),
        ("D = [4, 4]", 'D = [4, "1/(cos(20)-cos(40)-cos(80))"]', "divides by zero"),
        ("D = [4, 4]", 'D = [4, "sqrt(-1)"]', "root of a negative"),
        ("D = [4, 4]", 'D = [4, "9^9^9^9"]', "100 at most"),
        ("D = [4, 4]", "D = [4, nan]", r"joints.D\[2\]"),
        ("D = [4, 4]", "D = [4, 1e999]", "exponent"),
        ("D = [4, 4]", "D = [4, true]", "not a number"),
        ("D = [4, 4]", "D = [4, \"__import__('os')\"]", "there is no function '__import__'"),
        ("D = [4, 4]", "D = [4, 2*2]", "line 9, column .* Put text and arithmetic in quotes"),
        ("D = [4, 4]", 'D = [4, 4]\nsymbols = ["P"]', r"joints.symbols: move this line above"),
        ('"roller"', '"roler"', "supports.A: .* Did you mean 'roller'"),
        ('"roller"', '"fixed"', "moment acts on one body, and A is on 0"),
        ('"roller"', "“roller”", "curly quotes"),
        ("[[loads]]", "[[load]]", "Did you mean 'loads'"),
        ("[[loads]]", "[loads]", "double brackets"),
        ("force = [-450, 0]", "size = 450", "no direction. Add angle"),
        ("force = [-450, 0]", "force = [1, 0]\nangle = 3", "does not go with force"),
        ('"lb"', '"kg"', "units.force: there is no unit of force 'kg'"),
        ("members =", 'unknowns = ["Q"]\nmembers =', "no load uses Q"),
    ],
)
def test_a_fault_is_named_with_its_place_and_fix(tmp_path, old, new, message):
    path = tmp_path / "bad.toml"
    path.write_text(GOOD.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.toml.*{message}"):
        load(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_are_read(tmp_path, encoding):
    path = tmp_path / "saved.toml"
    path.write_bytes(GOOD.replace("\n", "\r\n").encode(encoding))
    assert solve(load(path)).quantities["AB"].exact == 225


def test_a_long_decimal_stays_exact(tmp_path):
    path = tmp_path / "long.toml"
    path.write_text(GOOD.replace("-450", "-450.00000000000000000002"), encoding="utf-8")
    assert (solve(load(path)).quantities["AB"].exact - 225) * 10**20 == 1


def test_limits_bring_a_refusal(tmp_path):
    with pytest.raises(InputError, match="more than 5,000"):
        from_data({"joints": {f"J{i}": [i, 0] for i in range(5001)}, "members": [["J0", "J1"]]})
    (tmp_path / "huge.toml").write_text("#" * 2_000_001, encoding="utf-8")
    with pytest.raises(InputError, match="limit of 2 MB"):
        load(tmp_path / "huge.toml")
    (tmp_path / "deep.toml").write_text("a = " + "[" * 100_000, encoding="utf-8")
    with pytest.raises(InputError, match="nest too deep"):
        load(tmp_path / "deep.toml")


FILES = [read_toml(CASES / f"{name}.toml") for name in NAMES]
FILES.append(
    read_toml(CASES / "frame-pulley.toml")
    | {"pulleys": {"F": 0.5}, "cables": [{"path": ["K", "F"], "mass": 400}]}
    | {"slots": [{"pin": "E", "on": "BEF", "angle": 30}], "symbols": ["P"]}
)
WORDS = [
    "A",
    "B",
    "C",
    "AB",
    "ABC",
    "BEF",
    "P",
    "Q",
    "T",
    "x",
    "m",
    "pin",
    "roller",
    "fixed",
    "cable",
    "sqrt(2)",
    "cos(17)",
    "1/0",
    "P^2",
    "1e-50",
    "1e29",
]
KEYS = [
    "at",
    "on",
    "force",
    "size",
    "angle",
    "slope",
    "mass",
    "couple",
    "type",
    "restrains",
    "ties",
    "output",
    "tension",
    "A",
    "Z",
]
VALUES = st.recursive(
    st.sampled_from(WORDS) | st.integers(-9, 9) | st.floats() | st.booleans() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3)
    ),
    max_leaves=5,
)


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


@given(st.data())
def test_any_damage_gives_a_result_or_a_clear_error(data):
    file = copy.deepcopy(data.draw(st.sampled_from(FILES)))
    holder, key = data.draw(st.sampled_from(list(places(file))))
    change = data.draw(st.sampled_from(["remove", "replace", "replace", "add"]))
    if change == "remove":
        del holder[key]
    elif change == "add" and isinstance(holder, dict):
        holder[data.draw(st.sampled_from(KEYS))] = data.draw(VALUES)
    else:
        holder[key] = data.draw(VALUES)
    with suppress(InputError):
        solution = solve(structure := from_data(file))
        assert classify(structure, solution).status == solution.status
        assert set(work(structure, solution=solution).results) <= set(solution.quantities)
