"""The edges of each rule, on invented keys and equations that are small enough to check by eye."""

from dataclasses import replace
from fractions import Fraction

import pytest
from marking import case_problem

from kingpost.generator.exam import Marking
from kingpost.generator.problem import ChoicePart, ListPart, NumberPart
from kingpost.grader.marking.classmates import Attempt, KeyIndex, attempt_of
from kingpost.grader.marking.problems import mark_problem
from kingpost.statics.marking_data import MarkingData, MistakenAnswers, Relation


def marks(keys, answers, equations=(), mistakes=(), kind="member", **rules):
    """Each equation and mistake has a number for every part, or 0 where the part is not in it."""

    def packed(row):
        return sum(1 << part for part, number in enumerate(row) if number), [n for n in row if n]

    data = MarkingData(
        tuple(range(len(keys))),
        tuple(Relation(("joint", "A"), f"F{n}", *packed(row)) for n, row in enumerate(equations)),
        tuple(MistakenAnswers(name, (), *packed(row)) for name, row in mistakes),
    )
    parts = [NumberPart(f"Q{n}", kind, "kN", str(key), str(key)) for n, key in enumerate(keys)]
    problem = replace(case_problem("cantilever-cable", "AB"), parts=parts, marking_data=data)
    answers = answers.split("|") if isinstance(answers, str) else answers
    return mark_problem(problem, answers, Marking(**rules))


def followers(*arguments, **rules):
    found = marks(*arguments, **rules)
    return [part for part, mark in enumerate(found) if mark.verdict == "follow_through"]


@pytest.mark.parametrize(
    ("key", "answer", "verdict"),
    [
        ("0.02", "0.02", "correct"),
        ("-0.02", "-0.02", "correct"),
        ("0.02", "-0.02", "wrong_sense"),
        ("-100", Fraction(-101), "correct"),
        ("100", Fraction(101), "correct"),
        ("0.5", Fraction("0.505"), "correct"),
        ("100", Fraction(-101), "wrong_sense"),
        ("100", "101.00000001", "wrong"),
        ("100", "-50 T", "wrong"),
    ],
)
def test_small_keys_and_numbers_on_the_edge(key, answer, verdict):
    assert marks([key], [answer])[0].verdict == verdict


def test_each_verdict_has_its_reason():
    near = {"near_tolerance": Fraction(1, 20)}
    found = marks([100] * 5, "100|104|150|100 C|-100 T", **near)
    assert [mark.reason.partition(" It is")[0] for mark in found] == [
        "Correct.",
        "Close, but not within 1% of the answer.",
        "Not within 1% of the answer.",
        "The size is right, but not the sense (T or C).",
        "The size is right, but the minus sign and the sense contradict each other.",
    ]
    for kind in ("component", "moment", "size"):
        assert "not the sign or direction" in marks([100], "-100", kind=kind)[0].reason


@pytest.mark.parametrize(
    ("key", "read_as"), [(2, "1.25 kN T"), (2000, "1250 kN T"), (30, "1.25 kN T")]
)
def test_of_two_wrong_readings_the_nearer_in_ratio_is_kept(key, read_as):
    [mark] = marks([key], "1,250")
    assert (mark.verdict, mark.read_as) == ("wrong", read_as)
    assert "neither fits" in mark.review


def test_too_few_answers_are_refused():
    with pytest.raises(ValueError, match="shorter"):
        marks([1, 2], "1")


@pytest.mark.parametrize(
    ("answers", "followed"),
    [
        ("150.00|302.99", [1]),  # within 1% of the 300 that the equation yields
        ("150.00|297.01", [1]),
        ("150.00|303.10", []),
        ("150.00|296.90", []),
        ("105.00|210.95", [1]),  # the gap is within a tenth of the error of 10.95
        ("105.00|211.30", []),
        ("103.00|206.90", []),
        ("103|206.90", [1]),  # 103 may have been 103.5
        ("103|207.10", []),
        ("100|300", []),
    ],
)
def test_how_near_an_answer_must_be_to_what_follows(answers, followed):
    assert followers([100, 200], answers, [(2, -1)]) == followed


@pytest.mark.parametrize("first", range(3))
def test_any_two_parts_of_an_equation_may_be_the_wrong_ones(first):
    keys, errors = [100, 200, 300], [50, -50, 0]
    errors = errors[first:] + errors[:first]
    answers = [str(key + error) for key, error in zip(keys, errors, strict=True)]
    assert len(followers(keys, answers, [(1, 1, 1)])) == 1


def test_the_slip_is_the_answer_that_explains_most():
    """From the second part, all the others follow. From the first, nothing does."""
    equations = [(0, 0, 1, -1), (0, 1, 0, -2), (1, -1, -1, 0)]
    assert followers([100, 210, 320, 430], "190|270|350|460", equations) == [0, 2, 3]


@pytest.mark.parametrize(
    ("answers", "followed"),
    [
        ("1200.0|1900.0|2900.0", [1, 2]),
        ("1200.0|1905.0|2895.0", [1, 2]),
        ("1200.0|1894.0|2906.0", [1, 2]),
        ("1200.0|1880.0|2920.0", [2]),  # each equation is nearly met, but not their solution
        ("1200.0|1915.0|2885.0", [2]),
    ],
)
def test_two_equations_must_give_both_answers(answers, followed):
    """Errors of 200, -100 and -100 solve both exactly."""
    assert followers([1000, 2000, 3000], answers, [(1, 1, 1), (1, 1.2, 0.8)]) == followed


@pytest.mark.parametrize(
    ("answers", "followed"),
    [
        ("1200.0|1900.0|2900.0", [1, 2]),
        ("1200.0|1900.0|2909.0", [1, 2]),
        ("1200.0|1909.0|2900.0", [1, 2]),
        ("1200.0|1897.0|2912.0", [2]),
        ("1200.0|1912.0|2897.0", [2]),
    ],
)
def test_each_of_two_answers_has_its_own_window(answers, followed):
    equations = [(0.01, 0.012, 0.008), (3, 2.4, 3.6)]
    assert followers([1000, 2000, 3000], answers, equations) == followed


@pytest.mark.parametrize(("third_key", "followed"), [(20, [1]), (30, [])])
def test_a_guess_among_other_numbers_needs_three_unequal_keys(third_key, followed):
    """A fourth answer is right, so that not every box has the one number."""
    assert followers([10, 20, third_key, 7], "50|50|50|7", [(3, -4, 0, 0)]) == followed


@pytest.mark.parametrize(
    ("answers", "named"),
    [
        ("150.14|200", ["radians", ""]),
        ("150.17|200", ["", ""]),
        ("151.00|402.00", ["radians", "radians"]),
        ("151.00|406.00", ["", ""]),
        ("100500|0.2010", ["factor_of_1000"] * 2),
        ("102000|0.2040", ["", ""]),
    ],
)
def test_one_answer_must_fit_a_mistake_more_closely_than_two(answers, named):
    found = marks([100, 200], answers, mistakes=[("radians", (150, 400))])
    assert [mark.mistake for mark in found] == named


def test_a_mistake_that_fits_all_that_it_changes_comes_first():
    mistakes = [("radians", (150, 400)), ("load_left_out", (150, 0))]
    assert marks([100, 200], "150|200", mistakes=mistakes)[0].mistake == "load_left_out"
    first, _ = marks([100, 200], "150|400", mistakes=mistakes[::-1])
    assert (first.mistake, "left out" in first.reason) == ("radians", False)


def test_only_unexplained_answers_count_as_slips():
    keys, values = [100, 200, 300, 400, 500], [150.0, 300.0, -300.0, 4e5, 500.0]
    found = marks(keys, list(map(str, values)), [(2, -1, 0, 0, 0)])
    assert attempt_of(values, found) == (values, [0, 1, 2, 3], [0])
    for values, wrong in (([1.0, 2, 300, 400, 500], False), ([1.0, 2, 300, 400, 0], True)):
        assert bool(attempt_of(values, marks(keys, list(map(str, values))))) == wrong


def index_of(sheets, *special):
    """Return an index in which only the first sheets have keys under 1000."""
    rows = [*special, *[[1000.0 + n] * len(special[0]) for n in range(sheets - len(special))]]
    return KeyIndex([[key for row in rows for key in row]], sheets)


@pytest.mark.parametrize(("sheets", "observed"), [(10, True), (15, True), (16, False)])
def test_one_slip_is_evidence_only_in_a_small_class(sheets, observed):
    """An exact fit has a chance of 0.002, and 16² times that is over a half."""
    match = index_of(sheets, [40.0, 25.0]).best_match(5, {0: Attempt([40.0, 25.0], [0, 1], [0])})
    assert match == ((0, {0: [0, 1]}) if observed else None)


def test_a_number_that_many_keys_share_is_weak_evidence():
    attempts = {0: Attempt([40.0, 25.0], [0, 1], [0])}
    assert index_of(10, [40.0, 25.0], [40.0, 70.0]).best_match(5, attempts) is None


def test_the_classmate_who_fits_most_answers_is_named():
    values = [10.0, 20.0, 30.0, 40.0, 50.0, 60.0]
    index = index_of(20, [*values[:4], 1.0, 2.0], [*values[:5], 3.0], [*values[:4], 4.0, 5.0])
    everything = list(range(6))
    assert index.best_match(9, {0: Attempt(values, everything, everything)}) == (
        1,
        {0: [0, 1, 2, 3, 4]},
    )


@pytest.mark.parametrize(("sheets", "observed"), [(9, True), (10, False)])
def test_an_answer_that_does_not_fit_weakens_the_evidence(sheets, observed):
    """Any of three answers might have been the odd one, so the chance is 3 × 0.002."""
    attempt = Attempt([40.0, 25.0, 7.0], [0, 1, 2], [0])
    assert bool(index_of(sheets, [40.0, 25.0, 90.0]).best_match(5, {0: attempt})) == observed


@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1)])
@pytest.mark.parametrize("equations", [[(1, 1, 1), (1, 1.2, 0.8)], [(1, 1.2, 0.8), (1, 1, 1)]])
def test_both_of_two_answers_must_be_near_their_solution(order, equations):
    """The errors should be 5100, -100 and -5000. One is 20 out, and its window is 10."""
    keys, errors = [1000, 2000, 30000], [5100, -100, -5000]
    equations = [(-(b * errors[1] + c * errors[2]) / errors[0], b, c) for _, b, c in equations]
    for extra, count in ((0, 2), (20, 1)):
        typed = [key + error for key, error in zip(keys, errors, strict=True)]
        typed[1], typed[2] = typed[1] - extra, typed[2] + extra
        arranged = [[row[i] for i in order] for row in (keys, typed, *equations)]
        answers = [f"{value}.00" for value in arranged[1]]
        assert len(followers(arranged[0], answers, arranged[2:])) == count


@pytest.mark.parametrize(("answer", "followed"), [("207.60", True), ("207.40", False)])
def test_the_rounding_of_a_slip_is_allowed_for(answer, followed):
    """Five times the first error is 10, give or take 2.5 for its rounding."""
    found = marks([100, 200], f"102|{answer}", [(5, -1)])
    assert (found[1].verdict == "follow_through") == followed


@pytest.mark.parametrize("answers", ["50|50|", "50|50|0", "50|50|?"])
def test_one_number_in_every_box_that_is_filled_is_a_guess(answers):
    assert followers([10, 20, 30], answers, [(3, -4, 0)]) == []


def test_numbers_within_1_percent_count_as_one():
    assert followers([10, 20], "50|50.1", [(3, -4)]) == []
    assert followers([10, 20], "50|51", [(3.1, -4)]) == [1]


def test_a_mistake_that_fits_only_what_follows_is_not_named():
    mistakes = [("radians", (150, 0)), ("load_left_out", (0, 300))]
    found = marks([100, 200], "150|300", [(2, -1)], mistakes)
    assert [mark.mistake for mark in found] == ["radians", ""]


def test_a_mistake_that_fits_fewer_answers_is_not_named():
    mistakes = [("radians", (150, 400)), ("load_left_out", (150, 0))]
    assert "left out" not in marks([100, 200], "150|400", mistakes=mistakes)[0].reason


def test_near_misses_name_a_mistake_only_if_they_are_most_of_what_it_changes():
    for changed, named in (((150, 400, 500, 0), "radians"), ((150, 400, 500, 700), "")):
        found = marks([100, 200, 300, 600], "151.0|402.0|300|600", mistakes=[("radians", changed)])
        assert found[0].mistake == named


@pytest.mark.parametrize(
    ("unit", "named"), [("kg", True), ("N", True), ("lb", False), ("ft", False)]
)
def test_g_is_tried_only_in_newtons_and_kilograms(unit, named):
    part = NumberPart("Q", "size", unit, "100", "100")
    problem = replace(
        case_problem("cantilever-cable", "AB"), parts=[part], marking_data=MarkingData()
    )
    assert bool(mark_problem(problem, ["981"], Marking())[0].mistake) == named


def test_a_rounded_key_is_hardly_widened():
    assert marks(["1.5"], "1.52")[0].verdict == "wrong"
    assert marks(["1.5"], "1.5150000000001")[0].verdict == "wrong"


def test_a_tick_is_never_read_as_text():
    """As text, these options would name no members."""
    options = ("a or b", "x y", "u v")
    parts = [ChoicePart("a", "", options, "x y", ""), ListPart("b", "", options, options[1:])]
    problem = replace(case_problem("cantilever-cable", "AB"), parts=parts)
    found = mark_problem(problem, [frozenset(["x y"]), frozenset(options[1:])], Marking())
    assert [mark.verdict for mark in found] == ["correct", "correct"]


def test_a_student_may_match_a_later_sheet_but_never_their_own():
    attempts = {0: Attempt([40.0, 25.0], [0, 1], [0, 1])}
    index = index_of(10, [1.0, 2.0], [3.0, 4.0], [5.0, 6.0], [40.0, 25.0])
    assert index.best_match(2, attempts).sheet == 3
    assert index_of(10, [40.0, 25.0]).best_match(0, attempts) is None
