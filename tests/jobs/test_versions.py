import shutil
from collections import Counter
from itertools import pairwise

import pytest
from printed import page_texts
from small_exam import read_rows

from kingpost.common.errors import InputError
from kingpost.generator import read_exam
from kingpost.jobs import export, generate, grade

EXAM = """seed = "versions"
versions = 4
{more}
[[questions]]
family = "pratt"
method = "sections"
[[questions]]
family = "cantilever"
"""
IDS = [f"S00{number}" for number in range(1, 10)]


def made(home, more="", exam=EXAM, **options):
    (home / "exam.toml").write_text(exam.format(more=more), encoding="utf-8")
    return generate(home / "exam.toml", home / "exam", **{"count": 9, "format": "none", **options})


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    made(home := tmp_path_factory.mktemp("named"), format="pdf", spares=2)
    return home / "exam"


@pytest.fixture(scope="module")
def piles(tmp_path_factory):
    made(home := tmp_path_factory.mktemp("piles"), "named = false", format="pdf", spares=1)
    return home / "exam"


def keys(exam):
    by_version = {}
    for row in read_rows(exam / "instructor/key.csv"):
        by_version.setdefault(row["version"], {})[row["part"]] = row["value"]
    return by_version


def graded(exam, home, heading, *rows):
    """Each row is its first cells, and the version whose key it copies."""
    key = keys(exam)
    lines = [",".join([heading, *key["A"]])]
    lines += [",".join([cells, *key[version].values()]) for cells, version in rows]
    (home / "typed.csv").write_text("\n".join(lines), encoding="utf-8")
    result = grade(exam, [home / "typed.csv"], home / "marks")
    marks = {each.student.id: (each.status, each.score) for each in result.students}
    return marks, " ".join(note.reason for note in result.review if "Absent" not in note.reason)


def test_versions_take_turns_and_share_no_answer(named):
    exam, key = read_exam(named), keys(named)
    assert "".join(sheet.version for sheet in exam.sheets) == "ABCDABCDA" + "AB"
    assert len({sheet.code for sheet in exam.sheets}) == 11
    rows = read_rows(named / "instructor/key.csv")
    assert Counter(row["student_id"] for row in rows if row["student_id"]) == dict.fromkeys(
        IDS, len(key["A"])
    )
    assert all(row["value"] == key[row["version"]][row["part"]] for row in rows)
    for part in key["A"]:
        sizes = sorted(abs(float(answers[part])) for answers in key.values())
        assert all(small < 0.97 * large for small, large in pairwise(sizes))


def test_a_version_is_stored_solved_and_keyed_once(named, tmp_path):
    assert (named / "instructor/exam.json").read_bytes().count(b'"problems"') == 4
    solutions = sorted(path.name for path in (named / "instructor/solutions").iterdir())
    assert solutions == [f"version_{letter}.pdf" for letter in "ABCD"]
    assert " ".join(page_texts(named / "instructor/key.pdf")).count("Version") == 4
    assert all(
        "Version B" in page and "S006" in page for page in page_texts(named / "students/S006.pdf")
    )
    assert export(named, tmp_path / "bank.xml", to="moodle").variants == (4, 4)


def test_sharing_a_version_is_not_copying(named, tmp_path):
    marks, review = graded(named, tmp_path, "student_id", *zip(IDS, "ABCDABCDA", strict=True))
    assert (set(marks.values()), review) == ({("marked", 20)}, "")
    assert "version D" in (tmp_path / "marks/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("heading", ["version", "Variant", "Which version did you write?"])
def test_a_column_says_which_version_was_written(named, tmp_path, heading):
    rows = ("S001,c", "C"), ("S002,Version B", "B"), ("S003,", "C"), ("S004,D", "D")
    marks, review = graded(named, tmp_path, f"student_id,{heading}", *rows)
    assert ([marks[id] for id in IDS[:4]], review) == ([("marked", 20)] * 4, "")
    assert [row["version"] for row in read_rows(tmp_path / "marks/marks.csv")][:5] == [*"CBCD", ""]


def test_codes_say_it_too_and_a_change_to_the_listed_version_is_noted(named, tmp_path):
    codes = [sheet.code for sheet in read_exam(named).sheets]
    rows = (f"S001,{codes[0]},C", "C"), (f"S002,{codes[3]},", "D"), (f"S003,{codes[9]},", "A")
    marks, review = graded(named, tmp_path, "student_id,variant,version", *rows)
    assert [marks[id] for id in IDS[:3]] == [("review", 20), ("review", 20), ("marked", 20)]
    assert "is version A. Marked as C" in review


def test_a_version_in_doubt_is_not_marked(named, tmp_path):
    codes = [sheet.code for sheet in read_exam(named).sheets]
    rows = [
        *(("S001,,E", "A"), ("S002,,A or B", "B"), ("S003,,C?", "C"), ("S004,,4", "D")),
        (f"S005,{codes[10]},A", "A"),  # that spare sheet is version B
        *(("S006,,B", "B"), ("S006,,C", "C"), ("S007,XYZ,", "C"), ("S008,A,D", "D")),
        ("S009,,A", "A"),
    ]
    marks, review = graded(named, tmp_path, "student_id,variant,version", *rows)
    assert [marks[id] for id in IDS] == [("not_marked", None)] * 8 + [("marked", 20)]
    assert review.count("contradict") == 3
    assert review.count("Give one of A, B, C, D") == 5


def test_answers_that_fit_another_version_are_pointed_out(named, tmp_path):
    marks, review = graded(named, tmp_path, "student_id", ("S001", "B"))
    assert marks["S001"][0] == "review"
    assert "fit version B" in review
    assert "S002" not in review


def test_letters_under_another_heading_are_asked_about(named, tmp_path):
    marks, review = graded(named, tmp_path, "student_id,Group", ("S001,A", "A"), ("S002,D", "B"))
    assert (marks["S001"], marks["S002"]) == (("marked", 20), ("review", 20))
    assert "may give the version" in review


def test_feedback_shows_the_version_that_was_written(named, tmp_path):
    grade(named, {"S001": {"version": "D", **keys(named)["D"]}}, tmp_path, feedback="html")
    page = (tmp_path / "feedback/S001.html").read_text(encoding="utf-8")
    assert "Version D" in page
    assert "20 of 20 points" in page


def test_the_sheets_own_word_heads_the_column(tmp_path):
    made(tmp_path, 'language = "de"', count=3)
    marks, _ = graded(tmp_path / "exam", tmp_path, "student_id,Gruppe", ("S001,Gruppe C", "C"))
    assert marks["S001"][1] == 20


def test_show_takes_a_version(piles, kingpost):
    assert "# Version C." in kingpost("show", piles, "--student", "c", "--question", 1).out
    assert "any version" in kingpost("show", piles, "--student", "S001", "--question", 1).err


def test_multiple_choice_has_another_letter_in_each_version(tmp_path):
    made(tmp_path, exam=EXAM + "choices = 5", count=1)
    versions = read_exam(tmp_path / "exam").versions
    assert len({version.problems[1].parts[0].right_letter for version in versions}) == 4


def test_piles_are_unnamed_and_alike(piles):
    assert sorted(path.stem for path in (piles / "students").iterdir()) == [
        f"version_{letter}" for letter in "ABCD"
    ]
    pages = page_texts(piles / "print.pdf")
    firsts = [page for page in pages if "Student ID" in page]
    assert [page.partition("Version ")[2][0] for page in firsts] == list("ABCDABCDAB")
    assert firsts[0] == firsts[4]
    assert not any("S00" in page for page in pages)
    rows = read_rows(piles / "answers.csv")
    assert [(row["student_id"], row["version"]) for row in rows] == [(id, "") for id in IDS]
    keyed = {(r["student_id"], r["version"]) for r in read_rows(piles / "instructor/key.csv")}
    assert keyed == {(id, letter) for id in IDS for letter in "ABCD"}


def test_a_row_from_a_pile_needs_its_version(piles, tmp_path):
    marks, review = graded(piles, tmp_path, "student_id,version", ("S001,D", "D"), ("S002,", "B"))
    assert (marks["S001"], marks["S002"]) == (("marked", 20), ("not_marked", None))
    assert "No row says which version" in review
    lost = {"S001": {"variant": "XYZ", **keys(piles)["A"]}}
    assert grade(piles, lost, tmp_path / "id", mismatch="id").students[0].status == "not_marked"
    untouched = grade(piles, [piles / "answers.csv"], tmp_path / "blank")
    assert {each.status for each in untouched.students} == {"blank"}


@pytest.mark.parametrize("more", ["", "named = false"])
def test_late_students_share_the_versions_and_what_was_typed_stays(tmp_path, more):
    made(tmp_path, more, count=2)
    before, answers = read_exam(tmp_path / "exam").versions, tmp_path / "exam/answers.csv"
    made(tmp_path, more, count=3)
    assert len(read_rows(answers)) == 3
    lines = answers.read_text(encoding="utf-8").splitlines()
    lines[1] = lines[1].replace(",A,", ",D,") if not more else lines[1].replace(",,,", ",,D,", 1)
    answers.write_text("\n".join(lines), encoding="utf-8")
    made(tmp_path, f'title = "New"\n{more}', count=5, update=True)
    exam = read_exam(tmp_path / "exam")
    assert exam.versions == before
    assert "".join(sheet.version for sheet in exam.sheets if sheet.student) == "ABCDA"
    assert [row["version"] for row in read_rows(answers)][::4] == ["D", "" if more else "A"]


def test_a_correction_reaches_every_version(tmp_path, request):
    case = request.config.rootpath / "tests/cases/king-post.toml"
    shutil.copy(case, tmp_path / "fixed.toml")
    exam = EXAM + '[[questions]]\nstructure = "fixed.toml"\nask = ["{name}"]'
    before = made(tmp_path, exam=exam.replace("{name}", "AB"), count=2).sheets
    after = made(tmp_path, exam=exam.replace("{name}", "BD"), count=2, correct=[3]).sheets
    stored = read_exam(tmp_path / "exam")
    assert before == after
    assert {each.problems[2].parts[0].quantity for each in stored.versions} == {"BD"}


def test_another_number_of_versions_is_another_exam(tmp_path):
    made(tmp_path, count=1)
    with pytest.raises(InputError, match=r"with 4 versions.*force"):
        made(tmp_path, exam=EXAM.replace("= 4", "= 3"), update=True)


@pytest.mark.parametrize(
    "line", ["versions = 0", "versions = 99", 'versions = "AB"', "versions = true", "named = false"]
)
def test_a_wrong_key_is_refused(tmp_path, line):
    with pytest.raises(InputError, match=rf"exam.toml, {line.split()[0]}: .*versions = 4"):
        made(tmp_path, exam=EXAM.replace("versions = 4", line))
    assert not (tmp_path / "exam").exists()
