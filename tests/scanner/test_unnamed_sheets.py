"""Unnamed sheets of two versions, with multiple choice, an own question and a written one."""

import io

import pytest
from PIL import Image
from small_exam import read_rows

from kingpost.generator import read_exam
from kingpost.generator.exam import Student
from kingpost.jobs import generate, grade, scan
from kingpost.scanner.simulation import filled_pages
from kingpost.scanner.store import ScanStore
from kingpost.scanner.store.answers import WHOSE_SHEET, ScannedAnswer
from kingpost.scanner.store.owners import settled_ids

EXAM = """seed = "piles"
scan = true
versions = 2
named = false
space = "2 cm"
[[questions]]
text = "A plate is {b} mm long and 2 mm wide. Find its area."
parameters = { b = [204, 243, 302, 425] }
answers = [{ name = "A", formula = "2*b", unit = "mm^2", label = "the area" }]
[[questions]]
text = "Find three times {b}."
parameters = { b = { from = 20, to = 90 } }
answers = [{ name = "x", formula = "3*b" }]
choices = 5
[[questions]]
kind = "written"
text = "Why?"
"""
IDS = "204385", "853042", "360258"  # invented


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    (home := tmp_path_factory.mktemp("piles")).joinpath("exam.toml").write_text(EXAM, "utf-8")
    generate(home / "exam.toml", home / "exam", roster=map(Student, IDS), solutions=False)
    return home / "exam"


def copies(exam):
    return [variant for variant in read_exam(exam).variants if not variant.student]


def right(copy, id):
    area, choice, _ = (problem.parts[0] for problem in copy.problems)
    return {copy.code: {"id": id, "1a": area.precise, "2a": choice.right_letter}}


def scanned(exam, home, *sheets):
    """Scan the pages of all `sheets` in reverse, so that their order tells nothing."""
    pages = [page for seed, each in enumerate(sheets) for page in filled_pages(exam, each, seed)]
    paths = [home / f"{number}.png" for number in range(len(pages))]
    for path, page in zip(paths, reversed(pages), strict=True):
        Image.fromarray(page).save(path, compress_level=1)
    scan(exam, paths, home / "read")
    return ScanStore(read_exam(exam), home / "read")


def test_each_page_comes_to_the_student_who_wrote_it(exam, tmp_path):
    first, second, third = copies(exam)
    assert [each.version for each in (first, second, third)] == [*"ABA"]
    store = scanned(exam, tmp_path, right(second, IDS[0]), right(third, IDS[1]))
    assert store.doubts() == []
    assert [(row[0], row[1], row[4]) for row in store.report()] == [("missing", IDS[2], "all")]
    rows = read_rows(tmp_path / "read/answers.csv")
    assert [row["student_id"] for row in rows] == list(IDS[:2])
    assert all(row["3a"].startswith("?on page 2 (scan ") for row in rows)
    assert rows[0]["3a"] != rows[1]["3a"]
    assert Image.open(io.BytesIO(store.picture(second.code, "3a"))).height > 200

    store.confirm(second.code, "3a", "7")
    store.write_answers()
    result = grade(exam, [tmp_path / "read/answers.csv"], tmp_path / "marks")
    assert [(each.status, each.score) for each in result.students] == [
        ("marked", 27),
        ("review", 20),
        ("absent", None),
    ]
    assert [row["version"] for row in read_rows(tmp_path / "marks/marks.csv")] == ["B", "A", ""]


def test_one_id_on_two_sheets_is_asked_about(exam, tmp_path):
    first, second, _ = copies(exam)
    store = scanned(exam, tmp_path, right(first, IDS[0]), right(second, IDS[0]))
    assert [(each.code, each.part) for each in store.doubts()] == [
        (first.code, "id"),
        (second.code, "id"),
    ]
    assert {row["student_id"] for row in read_rows(tmp_path / "read/answers.csv")} == {""}
    store.confirm(first.code, "id", IDS[2])
    assert store.doubts() == []
    scan(exam, [], tmp_path / "read")
    assert {path.stem for path in (tmp_path / "read/students").iterdir()} == {
        f"{IDS[2]}__{first.code}",
        f"{IDS[0]}__{second.code}",
    }


def test_with_no_roster_students_are_known_by_the_ids_that_they_write(tmp_path):
    (tmp_path / "exam.toml").write_text(EXAM, "utf-8")
    generate(tmp_path / "exam.toml", exam := tmp_path / "exam", count=2, solutions=False)
    [doubt] = (store := scanned(exam, tmp_path, right(copies(exam)[1], IDS[0]))).doubts()
    store.confirm(doubt.code, "id", doubt.text)
    store.confirm(doubt.code, "3a", "10")
    store.write_answers()
    [student] = grade(exam, [tmp_path / "read/answers.csv"], tmp_path / "marks").students
    assert (student.student.id, student.status, student.score) == (IDS[0], "marked", 30)


def test_photocopies_of_one_sheet_are_never_mixed(exam, tmp_path):
    first = copies(exam)[0]
    other = {first.code: {"id": IDS[1], "1a": "77", "2a": "A"}}
    store = scanned(exam, tmp_path, right(first, IDS[0]), other)
    assert {answer.state for answer in store.answers()} == {"repeated"}
    assert [page.page for page in store.repeated()] == [1, 2]


@pytest.mark.parametrize(
    ("without_sheet", "rivals", "is_taken"),
    [
        ("9876", (), True),
        ("1284", (), False),
        ("1324", (), False),
        ("12345", (), False),
        ("234", (), False),
        ("7284", ("7284",), False),
    ],
)
def test_an_id_is_not_taken_if_a_slip_in_a_missing_one_gives_it(without_sheet, rivals, is_taken):
    read = ScannedAnswer("BBBBBW", None, "id", 1, "doubt", "1234", rivals, WHOSE_SHEET)
    [settled] = settled_ids([read], ["1234", "1235"], {"1234", "1235", without_sheet})
    assert settled.state == ("read" if is_taken else "doubt")


def test_a_long_written_answer_needs_and_shows_all_its_pages(tmp_path):
    text = (
        'seed = 1\nscan = true\n[[questions]]\nkind = "written"\ntext = "Why?"\nspace = "2 pages"'
    )
    (tmp_path / "exam.toml").write_text(text, "utf-8")
    [sheet] = generate(tmp_path / "exam.toml", exam := tmp_path / "exam", count=1).sheets
    for number, page in enumerate(filled_pages(exam, {sheet.code: {}}), 1):
        Image.fromarray(page).save(tmp_path / f"{number}.png", compress_level=1)
    scan(exam, [tmp_path / "2.png"], tmp_path / "read")
    assert read_rows(tmp_path / "read/answers.csv")[0]["1a"] == "?page missing"
    scan(exam, [tmp_path / "3.png"], tmp_path / "read")
    assert read_rows(tmp_path / "read/answers.csv")[0]["1a"].startswith("?on page 2")
    picture = ScanStore(read_exam(exam), tmp_path / "read").picture(sheet.code, "1a")
    assert Image.open(io.BytesIO(picture)).height > 40 / 2.54 * 200
