"""Own and written questions. Keys are worked out here again from what the sheet says."""

import math
import re
from fractions import Fraction

import pytest
from own_exam import PLATE, WRITTEN, fixed, issued
from printed import read
from small_exam import read_rows

from kingpost.common.errors import InputError
from kingpost.generator.own.formulas import tree_of
from kingpost.grader.results import Prose
from kingpost.jobs import grade
from kingpost.render.content.own_text import formula_row
from kingpost.render.content.problems import statement_blocks
from kingpost.render.content.solutions import worked_blocks
from kingpost.render.document.text import plain, to_text


def printed_numbers(problem):
    return map(float, re.findall(r"[\d.]*\d", plain(statement_blocks(problem)[0].text)))


def test_each_student_has_values_of_their_own_and_the_key_follows_from_them(tmp_path):
    exam = issued(tmp_path, PLATE, 20)
    rows = iter(read_rows(tmp_path / "exam/instructor/key.csv"))
    areas = set()
    for variant in exam.variants:
        b, h, load = printed_numbers(variant.problems[0])
        assert 20 <= b <= 90
        area, stress = next(rows), next(rows)
        assert (float(area["value"]), area["unit"]) == (b * h, "mm^2")
        assert float(stress["value"]) == pytest.approx(1000 * load / (b * h))
        areas.add(b * h)
    assert len(areas) == 20


def test_constraints_hold_and_further_functions_work(tmp_path):
    question = """[[questions]]
    text = "{a} {b}"
    parameters = { a = { from = 1, to = 9 }, b = { from = 1, to = 9 } }
    constraints = ["a < b"]
    [[questions.answers]]
    name = "x"
    formula = "exp(a/b*pi) + ln(b - a) + log10(b) + asin(a/b) + acos(a/b)/2"
    """
    for variant in issued(tmp_path, question, 8).variants:
        a, b = printed_numbers(variant.problems[0])
        angles = math.degrees(math.asin(a / b) + math.acos(a / b) / 2)
        expected = math.exp(a / b * math.pi) + math.log(b - a) + math.log10(b) + angles
        assert float(variant.problems[0].parts[0].precise) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        ('name = "A", formula = "b*hh"', r"formula: 'hh' is no parameter or earlier answer"),
        ('name = "A", formula = "A + 1"', "formula: 'A' is no parameter"),
        ('name = "A", formula = "b*"', "formula: in 'b.', it ends where a number"),
        ("name = 'A', formula = '__import__(\"os\")'", "formula: in .* there is no function"),
        ('name = "A", formula = "1/(b - 57)"', "formula: with b = 57, .* divides by zero"),
        ('name = "A", formula = "1/(b*h - 83*199)"', "formula: with b = 83, h = 199, it divides"),
        ('name = "A", formula = "sqrt(h - b - 11)"', "formula: with b = 90, h = 100, .* negative"),
        ('name = "A", formula = "tan(b)"', "formula: with b = 90"),
        ('name = "A", formula = "b^h"', "formula: with .*exponent|formula: with .*too large"),
        ('name = "b", formula = "1"', "name: a parameter or an answer is called b already"),
        ('name = "the area", formula = "1"', "name: use up to 30 letters"),
        ('name = "pi", formula = "1"', "name: use up to 30 letters"),
        ('name = "A"', "formula: this is missing"),
        ('name = "A", formula = "b", units = "m"', "units: .* Did you mean 'unit'"),
        ('name = "A", formula = "b", tolerance = 2', "tolerance: it is a share of the key"),
    ],
)
def test_a_formula_that_fails_for_any_draw_is_refused_beforehand(tmp_path, answer, fault):
    question = PLATE.partition("answers")[0].replace(", P = [12, 15.5, 18]", "").replace("{P}", "2")
    with pytest.raises(InputError, match=rf"questions\[1\].answers\[1\].({fault})"):
        issued(tmp_path, f"{question}answers = [{{ {answer} }}]")
    assert not (tmp_path / "exam").exists()


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        ('text = "Why?"', 'give answers or kind = "written"'),
        ('kind = "written"', "text: a question of your own needs its words"),
        ('kind = "written"\ntext = "x"\nfamily = "pratt"', "family: a written question"),
        ('kind = "writen"\nfamily = "pratt"', "Did you mean 'written'"),
        ('text = "x"\nanswers = []', "answers: give 1 to 26"),
        ('kind = "written"\ntext = "x"\nchoices = 4', "choices: this question has no number"),
        ('text = "{A}"\nanswers = [{ name = "A", formula = "1" }]', "'A' is no parameter"),
    ],
)
def test_other_faults_name_their_place(tmp_path, lines, fault):
    with pytest.raises(InputError, match=rf"questions\[1\].*{fault}"):
        issued(tmp_path, f"[[questions]]\n{lines}")


@pytest.mark.parametrize(
    ("unit", "right", "wrong", "unreadable"),
    [
        (
            "mm^2",
            [
                "4800",
                "4800 mm^2",
                "4800mm²",
                "48 cm2",
                "4.8e-3 m^2",
                "4.8×10^3 mm**2",
                "A = 4800 sq mm",
            ],
            ["4800 cm^2", "4800 m²"],
            ["4800 mm", "4800 kg", "4800 mm^3", "4800 T", "4800 apples"],
        ),
        (
            "kPa",
            ["4.8 MPa", "4.8 N/mm^2", "4800 kN/m2", "4800 kpa", "696.2 psi", "696.2 lb/in^2"],
            ["4.8 mPa"],
            ["4800 N"],
        ),
        ("N*m", ["4.8 kNm", "4.8 kN·m", "4800 N-m"], ["4800 kN m"], ["4800 N/m"]),
        ("kg/m^3", ["4.8 g/cm³", "4800 kg m^-3", "4800 kg per m3"], ["4.8"], ["4800 kg"]),
        ("deg", ["4800°", "4800 degrees", "83.78 rad"], ["4800 rad"], ["4800 m"]),
        ("°", ["4800 Grad", "4800 grados"], [], ["4800 %"]),
        ("°C", ["4800 °C", "4800", "4800 C", "4800℃", "4800°"], ["-20 °C"], ["5073 K", "4800 F"]),
        ("rpm", ["502.7 rad/s"], ["4800 rad/s"], ["80 Hz", "4800 1/min"]),
        ("Mg", ["4800 t", "4.8e6 kg"], ["4800 mg"], ["4800 tons"]),
        ("m^2", ["4800 square m", "4800 m^(2)"], ["4800 square mm"], []),
        ("apples", ["4800 apples", "4800"], ["48"], ["4800 m"]),
    ],
)
def test_answers_may_come_in_any_unit_of_the_same_kind(tmp_path, unit, right, wrong, unreadable):
    mark = fixed(tmp_path, f'{{ name = "A", formula = "4800", unit = "{unit}" }}')
    expected = dict.fromkeys(right, "correct") | dict.fromkeys(wrong, "wrong")
    expected |= dict.fromkeys(unreadable, "unreadable")
    assert {typed: mark(typed)[0].verdict for typed in expected} == expected


def test_each_answer_has_its_own_tolerance_and_points(tmp_path):
    answers = (
        '{ name = "a", formula = "100", tolerance = 0.1, points = 3 }, '
        '{ name = "b", formula = "200", points = 1 }'
    )
    assert [each.verdict for each in fixed(tmp_path, answers)("110", "203")] == ["correct", "wrong"]
    typed = {"S001": {"1a": "110", "1b": "203"}}
    assert grade(tmp_path / "exam", typed, tmp_path / "marks").students[0].score == 3
    assert (
        grade(tmp_path / "exam", typed, tmp_path / "marks", tolerance="2%").students[0].score == 1
    )


def test_a_zero_key_has_a_window_that_suits_its_terms(tmp_path):
    mark = fixed(tmp_path, '{ name = "x", formula = "(sqrt(2)*sqrt(2) - 2)/1000000" }')
    verdicts = [mark(typed)[0].verdict for typed in ("0", "1e-9", "1e-6")]
    assert verdicts == ["correct", "correct", "wrong"]


@pytest.mark.parametrize(
    ("typed", "verdicts"),
    [
        (("12", "24", "29"), "correct correct correct"),
        (("10", "20", "25"), "wrong follow_through follow_through"),
        (("10", "24", "29"), "wrong correct correct"),
        (("10", "21", "26"), "wrong wrong follow_through"),
        (("10", "", "25"), "wrong blank follow_through"),
        (("", "20", "29"), "blank wrong correct"),
        (("0", "0", "5"), "wrong wrong follow_through"),
        (("10", "10", "10"), "wrong wrong wrong"),
        (("12", "24.3", "29.6"), "correct wrong wrong"),
    ],
)
def test_later_answers_follow_from_the_students_own(tmp_path, typed, verdicts):
    answers = (
        '{ name = "a", formula = "12" }, { name = "b", formula = "2*a" }, '
        '{ name = "c", formula = "b + 5" }'
    )
    marks = fixed(tmp_path, answers)(*typed)
    assert [mark.verdict for mark in marks] == verdicts.split()
    assert all(mark.credit == Fraction(1, 2) for mark in marks if mark.verdict == "follow_through")


def test_known_and_foreseen_mistakes_are_named(tmp_path):
    foreseen = 'mistakes = [{ formula = "40*tan(20)", reason = "the tangent in its place" }]'
    mark = fixed(tmp_path, f'{{ name = "x", formula = "40*cos(20)", {foreseen} }}')
    assert mark(f"{40 * math.sin(math.radians(20)):.4}")[0].mistake == "sine_cosine_swapped"
    assert mark(f"{40 * math.cos(20):.4}")[0].mistake == "radians"
    assert "the tangent in its place" in mark("14.56")[0].reason
    assert not mark("21.7")[0].mistake


@pytest.mark.parametrize(
    "formula",
    [
        "a - (b - 2)",
        "a*b/(a + b)",
        "-a^2 + (-b)^2",
        "(a*b)^2/2/3",
        "sqrt(a^2 + b^2)*2",
        "a*-b",
        "2^a^2",
    ],
)
def test_a_printed_formula_has_the_value_of_the_written_one(formula):
    row = formula_row(tree_of(formula), {"a": "3", "b": "−4"}.__getitem__)
    shown = read(row).replace("×", "")
    names = {"a": 3, "b": -4, "sqrt": math.sqrt}
    assert eval(shown, names) == pytest.approx(eval(formula.replace("^", "**"), names))


def test_the_solution_puts_the_variants_numbers_in(tmp_path):
    problem = issued(tmp_path, PLATE).variants[0].problems[0]
    b, h, _ = printed_numbers(problem)
    assert f"A = b h = {b:g} × {h:g}" in to_text(worked_blocks(problem))


def test_a_wrong_formula_is_corrected_for_every_variant(tmp_path):
    before = list(issued(tmp_path, PLATE.replace("b*h", "b*h/2"), 3).variants)
    with pytest.raises(InputError, match="correct"):
        issued(tmp_path, PLATE, 3)
    exam = issued(tmp_path, PLATE, 3, correct=[1], accept_both=True)
    assert [variant.code for variant in exam.variants] == [variant.code for variant in before]
    b, h, _ = printed_numbers(before[2].problems[0])
    for area, credit in ((b * h, 1), (b * h / 2, 1), (b * h / 3, 0)):
        marked = grade(tmp_path / "exam", {"S003": {"1a": str(area)}}, tmp_path / "marks")
        assert marked.students[2].result.marks[0][0].credit == credit
    issued(tmp_path, PLATE, 3, correct=[1])
    marked = grade(tmp_path / "exam", {"S003": {"1a": str(b * h / 2)}}, tmp_path / "marks")
    assert marked.students[2].score == 0


def test_a_corrected_constant_is_not_passed_over(tmp_path):
    question = """[[questions]]
    text = "{m} kg"
    parameters = { m = [2, 3], g = 8.91, half = "m/3" }
    answers = [{ name = "W", formula = "m*g" }]
    """
    issued(tmp_path, question)
    with pytest.raises(InputError, match="g would stay"):
        issued(tmp_path, question.replace("8.91", "9.81"), correct=[1])
    [problem] = (
        issued(tmp_path, question.replace("m*g", "m*9.81"), correct=[1]).variants[0].problems
    )
    assert Fraction(problem.parts[0].exact) in (Fraction("19.62"), Fraction("29.43"))


def marked_from(tmp_path, table, **options):
    issued(tmp_path, PLATE + WRITTEN, 4)
    (tmp_path / "answers.csv").write_text(table)
    marked = grade(tmp_path / "exam", [tmp_path / "answers.csv"], tmp_path / "marks", **options)
    waiting = [note.student_id for note in marked.review if note.part == "2a"]
    return [each.points[1] for each in marked.students if each.points], waiting


def test_a_markers_points_for_a_written_answer_join_the_total(tmp_path):
    table = "student_id,1a,1b,2a\nS001,5,5,3\nS002,5,5,0\nS003,5,5,\nS004,5,5,7\n"
    assert marked_from(tmp_path, table) == ([3, 0, 0, 0], ["S003", "S004"])
    credits = {"S003": {"2": "50%"}, "S004": {"2a": 1}}
    assert marked_from(tmp_path, table, overrides=credits) == ([3, 0, 2, 4], [])


@pytest.mark.parametrize("heading", ["2a points", "Q2 mark", "2a (out of 4)"])
def test_a_written_column_may_be_headed_as_points(tmp_path, heading):
    assert marked_from(tmp_path, f"student_id,1a,1b,{heading}\nS001,71,62,3\n") == ([3], [])


@pytest.mark.parametrize("heading", ["2a (out of 20)", "2a /20", "2a (%)"])
def test_written_marks_on_another_scale_are_reviewed(tmp_path, heading):
    marked_from(tmp_path, f"student_id,1a,1b,{heading}\nS001,71,62,3\n")
    assert "points out of 4" in (tmp_path / "marks/review.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("cell", ["They cannot fold up.", "?on page 3 (scan 1a2b3c4d)"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_table_of_marks_is_no_second_attempt(tmp_path, cell, order):
    issued(tmp_path, PLATE + WRITTEN)
    files = [tmp_path / "a.csv", tmp_path / "b.csv"]
    files[0].write_text(f"student_id,1a,1b,2a\nS001,71,62,{cell}\n")
    files[1].write_text("student_id,2a\nS001,3\n")
    marked = grade(tmp_path / "exam", files[::order], tmp_path / "marks")
    assert (marked.students[0].score, list(marked.review)) == (3, [])


def test_a_dropped_written_question_waits_for_nobody(tmp_path):
    assert marked_from(tmp_path, "student_id,1a,1b,2a\nS001,71,62,\n", drop=[2]) == ([0], [])


@pytest.mark.parametrize(
    ("heading", "typed"),
    [("1a (cm²)", "48"), ("1a in cm^2", "48"), ("1a [cm2]", "4800 mm2"), ("1a (area)", "4800")],
)
def test_a_heading_may_give_an_own_answers_unit(tmp_path, heading, typed):
    fixed(tmp_path, '{ name = "A", formula = "4800", unit = "mm^2" }')
    (tmp_path / "a.csv").write_text(f"student_id,{heading}\nS001,{typed}\n", encoding="utf-8")
    assert grade(tmp_path / "exam", [tmp_path / "a.csv"], tmp_path / "m").students[0].score == 10


def test_a_table_of_only_written_marks_joins_one_of_answers(tmp_path):
    issued(tmp_path, PLATE + WRITTEN, 3)
    (tmp_path / "a.csv").write_text("student_id,1a,1b\nS001,71,62\nS002,71,62\nS003,71,62\n")
    (tmp_path / "b.csv").write_text("student_id,2a\nS001,4\nS002,2\nS003,4\n")
    marked = grade(tmp_path / "exam", [tmp_path / "a.csv", tmp_path / "b.csv"], tmp_path / "marks")
    assert [each.score for each in marked.students] == [4, 2, 4]
    assert not marked.review


@pytest.mark.parametrize(
    "table",
    [
        "student_id,1a,1b,2a\nS001,5,5,4\nS002,5,5,They cannot fold up.\n",
        "Timestamp,student_id,1a,1b,2a\n2027-01-15 09:00,S001,5,5,4\n2027-01-15 09:01,S002,5,5,4\n",
    ],
)
def test_a_student_cannot_mark_their_own_written_answer(tmp_path, table):
    assert marked_from(tmp_path, table) == ([0, 0], ["S001", "S002"])
    typed = {"S001": {"1a": "5", "2a": Prose("4")}}
    assert grade(tmp_path / "exam", typed, tmp_path / "marks").students[0].score == 0
