"""examples/paper.toml, printed and marked. Expected marks are added up by hand."""

import re
import shutil
from pathlib import Path

import pytest
from printed import page_texts
from small_exam import read_rows

from kingpost.jobs import generate, grade

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.mark.parametrize(
    ("language", "words"), [("en", "Question 4"), ("de", "Aufgabe 4")], ids=["en", "de"]
)
def test_the_whole_paper_is_printed_and_marked(tmp_path, language, words):
    source = Path(shutil.copytree(EXAMPLES, tmp_path / "examples")) / "paper.toml"
    source.write_text(f'language = "{language}"\n' + source.read_text(encoding="utf-8"), "utf-8")
    exam = tmp_path / "exam"
    made = generate(source, exam, count=5, solutions=language == "en")
    assert not made.warnings
    assert sorted(sheet.version for sheet in made.sheets) in [sorted(f"ABCD{v}") for v in "ABCD"]

    [sheet] = (exam / "students").glob("S002*")
    pages = page_texts(sheet)
    assert "MECH 101" in pages[0]
    assert "2027" in pages[0]
    assert "footbridge" not in pages[0]
    text = " ".join(pages)
    assert words in text
    b, h, t = map(int, re.findall(r"= ?(\d+) mm", text.partition("T-section")[2])[:3])
    area = (b + h) * t
    moment = b * t * (h + t / 2) + h * t * h / 2

    answers = {}
    for row in read_rows(exam / "instructor" / "key.csv"):
        given = row["option"] or row["value"] or "6"  # the last is the marker's, for question 5
        answers.setdefault(row["student_id"], {})[row["part"]] = given
    # A slip in the area, carried on; a wrong option; and half marks from the marker.
    wrong = next(letter for letter in "AB" if letter != answers["S002"]["2a"])
    slip = {"4a": f"{1.2 * area:.0f}", "4b": f"{moment / (1.2 * area):.1f}"}
    answers["S002"] |= {"2a": wrong, "5a": "3", **slip}
    answers["S003"] |= {"5a": ""}
    marked = grade(exam, answers, tmp_path / "marks")
    assert [each.score for each in marked.students] == [40, 12 + 0 + 10 + 3 + 3, 34, 40, 40]
    assert [(note.student_id, note.part) for note in marked.review] == [("S003", "5a")]
    assert marked.students[1].result.marks[1][0].mistake
