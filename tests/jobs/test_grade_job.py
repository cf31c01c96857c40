import gc
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
from small_exam import CODES, read_rows, store_exam

from kingpost.generator import read_exam
from kingpost.grader.submissions.files import KnownAnswers
from kingpost.grader.submissions.gathering import Choices, gather
from kingpost.jobs import grade
from kingpost.statics import InputError

TABLE = b"student_id,1a,1b,2a\n007,12.5,30 C,8\ns002,41.8,17.25 T,\n"
KNOWN = {
    "007": {"1a": "12.5", "1b": "30 C", "2a": "8"},
    "s002": {"1a": "41.8", "1b": "17.25 T", "2a": None},
}


@pytest.fixture
def exam(tmp_path):
    store_exam(tmp_path / "exam")
    return tmp_path / "exam"


@pytest.fixture
def run(exam, tmp_path):
    return lambda answers=KNOWN, **options: grade(exam, answers, tmp_path / "marks", **options)


def scores(result):
    return {each.student.id: each.score for each in result.students}


def reasons(result, student):
    return " ".join(note.reason for note in result.review if note.student_id == student)


def test_a_path_an_upload_and_known_answers_give_the_same_results(run, tmp_path, capfd):
    (tmp_path / "a.csv").write_bytes(TABLE)
    items = []
    for answers in ([str(tmp_path / "a.csv")], [("a.csv", TABLE)], KNOWN, [KNOWN]):
        result = run(answers)
        # 41.8 is 2% off, and the wrong sense earns half of 3 points.
        assert scores(result) == {"007": 10, "s002": 1.5, "s003": None}
        assert [each.status for each in result.students] == ["marked", "marked", "absent"]
        assert set(result.files) == set((tmp_path / "marks").iterdir())
        items.append(read_rows(tmp_path / "marks/items.csv"))
    assert items == [items[0]] * 4
    assert (result.summary[0], result.max_score) == ("Marked 2 of 3 students, 1 absent.", 10)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("tolerance", [0.02, "2%", Decimal("0.02"), Fraction(1, 50)])
def test_a_tolerance_is_exact_however_it_is_given(run, tolerance):
    edge = {"007": {"1a": "12.75", "1b": "30.6000001 C"}}
    assert scores(run(edge, tolerance=tolerance))["007"] == 3


def test_overrides_gradebooks_and_earlier_marks_from_memory(run, tmp_path):
    run()
    earlier = "marks.csv", (tmp_path / "marks/marks.csv").read_bytes()
    export = "moodle.csv", b"ID number,Email address\ns002,jose@example.edu\n"
    credits = {"s002": {"1a": (Fraction(1, 3), "rounding")}, "*": {"2": 1}}
    result = run(overrides=credits, compare=earlier, gradebook=[export, "Canvas"])
    assert [(c.student_id, c.old_score, c.new_score) for c in result.changes] == [
        ("s002", 1.5, 6.5)
    ]
    assert read_rows(tmp_path / "marks/gradebook-moodle.csv")[0]["Midterm"] == "6.5"
    assert "name it with `gradebook_column`" in result.notes[0]
    assert scores(run(overrides=("o.csv", b"student,part,credit\ns002,1a,1\n")))["s002"] == 4.5


def gathered(exam, *sources):
    known = [KnownAnswers(f"source {n}", each) for n, each in enumerate(sources)]
    return gather(read_exam(exam), known, Choices())


def test_numbers_and_ticks_reach_the_script_as_they_are(exam):
    given = {
        "007": {"1a": 0.1, "Q1 (b)": Decimal("-1.750"), "2a": {"AB", "AC"}},
        "s002": {"1a": 0, "1b": Fraction(1, 3), "2a": frozenset()},
        "s003": {"1a": float("nan"), "1b": Decimal("1e999999999")},
    }
    assert [script.answers for script in gathered(exam, given).scripts] == [
        ((Fraction(1, 10), Fraction(-7, 4)), (frozenset({"AB", "AC"}),)),
        ((Fraction(0), Fraction(1, 3)), (frozenset(),)),
        (("nan", "1.000000e+999999999"), ("",)),
    ]


def test_zero_is_an_answer_in_repeats_and_on_a_spare_sheet(exam):
    intake = gathered(exam, {"007": {"1a": 5}}, {"007": {"1a": 0}, CODES[3]: {"2a": 0}})
    assert [(script.sheet, script.answers) for script in intake.scripts] == [
        (0, ((0, ""), ("",))),
        (3, (("", ""), (0,))),
    ]
    assert intake.place(0, (0, 0)) == ("source 1", 1)
    assert "Repeated student: source 1, row 1 counts" in intake.notes[0].reason


def test_known_answers_are_matched_and_reviewed_as_rows_are(run):
    late = {
        7: {"2a": "1"},
        "JOSE@example.edu": {"2a": "5.5", "3z": "4", "Q2a": "6", "1a sense": "T"},
        "s003": {"variant": CODES[3], "1a": "90"},
        "nobody": {"1a": "1"},
    }
    result = run([("a.csv", TABLE), late])
    assert scores(result) == {"007": 6, "s002": 5.5, "s003": 3}
    assert "answers[1], row 1 counts" in reasons(result, "007")
    assert "`repeats` changes the rule" in reasons(result, "007")
    for fault in ("'3z' is no part", "'Q2a' names a part that is answered", "'1a sense' is no"):
        assert fault in reasons(result, "s002")
    assert "Unknown student" in reasons(result, "nobody")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"answers": "a.csv"}, "`answers` is 'a.csv'. Give a list"),
        ({"answers": ("a.csv", TABLE)}, "Give a list"),
        ({"answers": [TABLE]}, "a pair of a file's name and its bytes"),
        ({"answers": []}, "no answers"),
        ({"answers": {}}, "has no students"),
        ({"answers": [("a.csv", b"")]}, "a.csv is empty"),
        ({"answers": {"007": ["12.5"]}}, "student '007': give the answers by label"),
        ({"answers": {"007": {"1a": True}}}, "part '1a': True is no answer"),
        ({"answers": {"007": {"AB": "1"}}}, "no label fits this exam"),
        ({"answers": {"x": {"1a": "1"}}}, "no row names a student"),
        ({"answers": [KNOWN, KNOWN], "repeats": "refuse"}, "007 is repeated in answers.1."),
        ({"tolerance": 2}, "`tolerance` is 2. Give a share from 0 to 1"),
        ({"tolerance": 1.0}, "a tolerance of 1 is 100%"),
        ({"near_credit": float("nan")}, "`near_credit` is nan"),
        ({"near_tolerance": 0.001}, "`near_tolerance` is no wider"),
        ({"repeats": "best"}, "`repeats` is 'best'"),
        ({"feedback": True}, "`feedback` is True. Give one of 'pdf'"),
        ({"drop": 1}, "`drop` is 1. Give a list"),
        ({"drop": ["1"]}, "`drop` '1': give a question from 1 to 2"),
        ({"gradebook": "canvas"}, "`gradebook` is 'canvas'. Give a list"),
        ({"column": ["A=1a"]}, "`column` is"),
        ({"overrides": {"007": 1}}, "give credits by part"),
        ({"overrides": {"x": {"1a": 1}}}, "there is no student 'x'"),
    ],
)
def test_bad_options_are_refused_and_nothing_is_written(run, tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        run(**options)
    assert not (tmp_path / "marks").exists()


def test_each_caller_has_its_own_spelling_and_a_users_text_is_left_alone(exam, kingpost, tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("who,`id_column` --sheet,1a\nnobody,x,1\n", encoding="utf-8")
    heading = "'`id_column` --sheet'"
    said = kingpost("grade", exam, file, "--out", tmp_path / "marks").err
    assert heading in said
    assert said.endswith("name it with --id-column.\n")
    with pytest.raises(InputError, match=f"{heading}.*name it with `id_column`.$"):
        grade(exam, [file], tmp_path / "marks")


def test_the_collector_is_left_as_it_was(run, exam, kingpost, tmp_path):
    before, during = (gc.isenabled(), gc.get_threshold()), set()
    run(progress=lambda *step: during.add((gc.isenabled(), gc.get_threshold())))
    assert during == {before}
    (tmp_path / "a.csv").write_bytes(TABLE)
    for name, code in (("a.csv", 0), ("missing.csv", 2)):
        assert kingpost("grade", exam, tmp_path / name, "--out", tmp_path / "m").code == code
        assert (gc.isenabled(), gc.get_threshold()) == before


def test_importing_the_jobs_and_marking_load_no_sympy(exam, tmp_path):
    script = "import sys\nfrom kingpost.jobs import export, generate, grade\n"
    script += f"grade('exam', {KNOWN}, 'marks')\nprint('sympy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path).strip() == b"False"
