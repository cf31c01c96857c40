"""Whose a row is. The people are invented, and each case says by hand what must happen."""

import pytest
from small_exam import CODES, FOREIGN, code

from kingpost.generator.exam import Sheet, Student
from kingpost.grader.submissions.matching import Identity, Match, Register, match

ANN, BO, CY, SPARE = range(4)
SLIP = "C" + CODES[ANN][1:]


def register(*students):
    bodies = (f"BBB{a}{b}" for a in "DFG" for b in "DFG")
    return Register([Sheet(code(body), each) for body, each in zip(bodies, students, strict=False)])


@pytest.fixture
def listed():
    students = (
        Student("007", "Ann Doe", "ann@example.edu", ("adoe", "1234567")),
        Student("s2", "Bo Li", "bo@example.edu"),
        Student("s3", "Cy Roe"),
        None,
    )
    return Register(list(map(Sheet, CODES, students)))


def who(*ids, code="", name=""):
    return Identity(ids, code, name)


@pytest.mark.parametrize(
    ("twins", "typed"),
    [
        ((Student("ab1"), Student("AB1")), "Ab1"),
        ((Student("007"), Student("07")), "7"),
        ((Student("a", aliases=("x",)), Student("b", aliases=("X",))), "x"),
        (
            (Student("a", email="home@example.edu"), Student("b", email="home@example.edu")),
            "home@example.edu",
        ),
        ((Student("a", "Wei Li"), Student("b", "Li, Wei")), "Wei Li"),
        ((Student("a", "Wei Li"), Student("b", "Wei Li"), Student("c", "Wei Li")), "Wei Li"),
    ],
)
def test_what_fits_several_students_goes_to_none(twins, typed):
    found = match(who(typed), register(*twins), "review")
    assert found.sheet is None
    assert "fits nobody on the roster, or several" in found.remark


def test_the_strictest_test_that_fits_decides():
    both = register(
        None, Student("ab1", aliases=("07", "cd2")), Student("AB1"), Student("CD2"), Student("7")
    )
    typed = ("ab1", "AB1", "cd2", "07", "7", "007")
    assert [both.find(text) for text in typed] == [1, 2, 3, 1, 4, None]


@pytest.mark.parametrize(
    "typed",
    [
        "007",
        "7",
        "7.0",
        "7,00",
        "'7",
        "#007",
        "０ ０７",
        "ADoe",
        "Ann@Example.edu",
        "1,234,567",
        CODES[ANN].lower(),
    ],
)
def test_ways_of_writing_one_student(listed, typed):
    assert listed.find_sheet(typed) == ANN


@pytest.mark.parametrize("typed", ["", "7.5", "70", "7.000", "12,34,567", "Ann Doe", SLIP])
def test_what_names_nobody(listed, typed):
    assert listed.find_sheet(typed) is None


def test_a_sheet_is_called_by_its_student_or_else_its_code(listed):
    assert [listed.id_of(sheet) for sheet in (ANN, SPARE)] == ["007", CODES[SPARE]]


def test_a_row_is_called_by_its_id_or_else_its_code_or_name():
    rows = who("a", "b", code="C", name="D"), who(code="C", name="D"), who(name="D")
    assert list(map(str, rows)) == ["a", "C", "D"]


@pytest.mark.parametrize(
    ("row", "sheet", "answered"),
    [
        (who("007"), ANN, None),
        (who("007", name="Annie"), ANN, None),
        (who("007", name="Doe, ANN"), ANN, None),
        (who("007", code=CODES[ANN], name="Bo Li"), ANN, ANN),
        (who("007", "adoe", name="Bo Li"), ANN, None),
        (who("home@example.org", "007"), ANN, None),
        (who("007", code=CODES[SPARE]), ANN, SPARE),
        (who(code=CODES[BO]), BO, BO),
        (who(CODES[BO]), BO, BO),
        (who(CODES[BO], "home@example.org"), BO, BO),
        (who("late", code=CODES[SPARE]), SPARE, SPARE),
    ],
)
def test_rows_that_need_no_review(listed, row, sheet, answered):
    assert match(row, listed, "review") == Match(sheet, answered, "")


@pytest.mark.parametrize(
    ("row", "sheet", "answered", "remark"),
    [
        (who("x", "y", "adoe"), ANN, None, "The id 'x' is not on the roster; matched by adoe."),
        (who("x", "adoe", code=CODES[ANN]), ANN, ANN, "The id 'x' is not on the roster"),
        (
            who("x", "s2@example.org"),
            BO,
            None,
            "s2@example.org is not on the roster; matched by the part",
        ),
        (who("li bo"), BO, None, "Matched by name alone."),
        (who("Bo Li", code=SLIP), BO, BO, "fails its check"),
        (
            who("Bo Li", code=CODES[CY]),
            CY,
            CY,
            "'Bo Li' is not on the roster; matched by the variant code",
        ),
        (who("007", name="Bo Li"), ANN, None, "The name is that of s2. Marked by the id"),
        (who("s2", name="Ann Doe"), BO, None, "The name is that of 007. Marked by the id"),
        (who("007", "home@example.org", name="Bo Li"), ANN, None, "The name is that of s2"),
        (
            who("007", code=SLIP),
            ANN,
            ANN,
            f"'{SLIP}' fails its check, so their own, {CODES[ANN]}, was",
        ),
        (who("007", "s2"), None, None, "007 and s2 name different students. Not marked."),
        (
            who("007", "s2", code=CODES[ANN]),
            None,
            None,
            "choose the column to go by with `id_column`",
        ),
        (
            who("x", name="Cy Roe"),
            None,
            None,
            "'x' fits nobody on the roster, or several. The name is that of s3. Not",
        ),
        (
            who(code=SLIP),
            None,
            None,
            f"no id, and the variant code '{SLIP}' fails its check. Not marked.",
        ),
        (who(code=FOREIGN[0]), None, None, "is another exam's. Not marked."),
        (
            who(),
            None,
            None,
            "Unknown student: the row has no id, email or variant code. Not marked.",
        ),
    ],
)
def test_rows_that_are_reviewed(listed, row, sheet, answered, remark):
    found = match(row, listed, "review")
    assert (found.sheet, found.answered) == (sheet, answered)
    assert remark in found.remark


@pytest.mark.parametrize(
    ("typed", "rule", "sheet", "answered", "ending"),
    [
        (CODES[BO], "review", None, None, "with `mismatch` id or variant."),
        (CODES[BO], "id", ANN, ANN, f"Marked against {CODES[ANN]}."),
        (CODES[BO], "variant", ANN, BO, f"Marked against {CODES[BO]}."),
        (FOREIGN[0], "id", ANN, ANN, f"Marked against {CODES[ANN]}."),
        (FOREIGN[0], "variant", None, None, "with `mismatch` id or variant."),
    ],
)
def test_an_id_and_a_code_that_disagree(listed, typed, rule, sheet, answered, ending):
    found = match(who("007", code=typed.lower()), listed, rule.upper().lower())  # as typed
    whose = "that of s2" if typed in CODES else "another exam's"
    assert (found.sheet, found.answered) == (sheet, answered)
    assert found.remark.startswith(
        f"The variant code {typed} is {whose}; this student's is {CODES[ANN]}."
    )
    assert found.remark.endswith(ending)


def test_the_last_student_of_a_large_class():
    students = [Student(f"s{n}", f"Name {n}", aliases=(f"a{n}", f"A{n}")) for n in range(300)]
    large = Register([Sheet(f"CODE{n}", each) for n, each in enumerate(students)])
    assert match(who("a299", code="CODE299"), large, "review") == Match(299, 299, "")
    assert match(who("s299", name="299 name"), large, "review") == Match(299, None, "")
