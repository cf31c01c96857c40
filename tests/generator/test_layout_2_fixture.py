"""A stored exam with versions, a front page and scan layout 2. Never make it again.

boxes.csv is what was written when its sheets were printed.
"""

import datetime
import shutil
from pathlib import Path

from small_exam import read_rows

from kingpost.generator import read_exam
from kingpost.generator.scan_sheets.corner_codes import exam_id
from kingpost.generator.spreadsheets import BOXES, write_boxes
from kingpost.jobs import generate, grade

FIXTURE = Path(__file__).parents[1] / "fixtures/layout-2"


def test_its_boxes_and_codes_never_change(tmp_path):
    (tmp_path / "instructor").mkdir()
    write_boxes(exam := read_exam(FIXTURE), tmp_path)
    assert read_rows(tmp_path / BOXES) == read_rows(FIXTURE / "boxes.csv")
    assert exam_id(exam) == "F3BZQ"


def test_it_opens_whole_and_can_be_marked(tmp_path):
    exam = read_exam(FIXTURE)
    assert (exam.front.course, exam.front.date) == ("MECH 101", datetime.date(2027, 1, 15))
    assert exam.front.logo
    assert [sheet.version for sheet in exam.sheets] == ["A", "B"]
    # Version A's plate is 302 mm by 2 mm, and B's is 204 mm by 2 mm.
    answers = {sheet.version * 3: {"variant": sheet.code, "1a": "604"} for sheet in exam.sheets}
    assert [each.score for each in grade(FIXTURE, answers, tmp_path).students] == [10, 0]


def test_a_later_sheet_has_the_same_codes_and_the_next_version(tmp_path):
    (tmp_path / "instructor").mkdir()
    shutil.copy(FIXTURE / "exam.json", tmp_path / "instructor")
    sheets = generate(FIXTURE / "exam.toml", tmp_path, count=3, format="none").sheets
    assert (sheets[:2], sheets[2].version) == (read_exam(FIXTURE).sheets, "A")
    assert exam_id(read_exam(tmp_path)) == "F3BZQ"
