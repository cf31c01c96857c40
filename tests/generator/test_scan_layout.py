import itertools
from dataclasses import replace

import numpy as np
import pytest

from kingpost.common.errors import InputError
from kingpost.generator.exam import ScanLayout, Variant
from kingpost.generator.problem import ChoicePart, ListPart, NumberPart
from kingpost.generator.scan_sheets.corner_codes import CornerCode, exam_id, read_corner_code
from kingpost.generator.scan_sheets.layout import MM, corner_squares, sheet_pages, text_area
from kingpost.generator.stored import read_exam
from kingpost.jobs import generate


def issue(folder, settings="scan = true", count=2, **options):
    text = f'seed = 1\n{settings}\nquestions = [{{ family = "cantilever" }}]'
    (folder / "exam.toml").write_text(text, encoding="utf-8")
    result = generate(folder / "exam.toml", folder / "exam", count=count, format="none", **options)
    return read_exam(folder / "exam"), " ".join(result.summary)


@pytest.fixture(scope="module")
def pages_for(tmp_path_factory):
    exam, _ = issue(tmp_path_factory.mktemp("exam"))
    variant = exam.variants[0]

    def pages(*parts, student=variant.student, **changes):
        problem = replace(variant.problems[0], parts=parts)
        return sheet_pages(replace(exam, **changes), Variant(variant.code, student, (problem,)))

    return pages


def member(key, label=""):
    return NumberPart("AB", "member", "kN", key, key, label=label)


def members(count):
    return ListPart("zeros", "Which", tuple(f"M{number}" for number in range(count)), ())


def test_the_first_layout_never_changes(pages_for):
    """Printed sheets depend on it. The places are in mm, worked out by hand for A4."""
    choice = ChoicePart("class", "It is", ("determinate", "unstable"), "unstable", "")
    cover, page = pages_for(member("12"), members(8), choice, student=None, scan=ScanLayout(1, 4))
    left = (210 - 481 / MM) / 2
    first = {}
    for box in (*cover.boxes, *page.boxes):
        first.setdefault((box.part, box.option or box.role), [length / MM for length in box.at])
    for place, expected in {
        ("id", "id"): (left + 26, 68, 8, 10),
        ("1a", "cell"): (left + 26, 214, 8, 10),
        ("1a", "correction"): (210 - left - 56, 214, 8, 10),
        ("1a", "T"): (left + 93.5, 219, 5, 5),
        ("1a", "C"): (left + 102.5, 219, 5, 5),
        ("1b", "M0"): (left + 8, 235, 5, 5),
        ("1b", "none"): (left + 8, 244, 5, 5),
        ("1c", "unstable"): (left + 8 + (202 - 2 * left) / 3, 260, 5, 5),
    }.items():
        assert first[place] == pytest.approx(expected), place
    squares = [length / MM for square in corner_squares("a4") for length in square[:2]]
    assert squares == pytest.approx([left, 12, 198 - left, 12, left, 273, 198 - left, 273])
    assert CornerCode("AB2CD", "BBBBBW", 12, 3).text == "KAB2CDBBBBBW0123"


@pytest.mark.parametrize("figures", [4, 7])
@pytest.mark.parametrize("key", ["0", "1/3000", "1/7", "2/3", "1", "9999/100", "40000", "7654321"])
def test_a_row_holds_an_answer_that_is_three_times_out(pages_for, key, figures):
    pages = pages_for(member(key), scan=ScanLayout(1, figures))
    cells = sum(box.role == "cell" for page in pages for box in page.boxes)
    top, _, bottom = key.partition("/")
    for share in (-0.3001, -1.0001, -2.9999):
        value = share * int(top) / int(bottom or 1)
        assert len(np.format_float_positional(value, figures, fractional=False, trim="-")) <= cells


@pytest.mark.parametrize("paper", ["a4", "letter"])
@pytest.mark.parametrize(
    "parts",
    [
        *([member("5")] * count for count in (6, 7, 8, 15, 16, 31, 100)),
        [member("1e-9", "Largest load")] * 9,
        [members(150), member("5"), members(1)],
    ],
    ids=len,
)
def test_boxes_keep_apart_and_each_part_keeps_to_one_page(pages_for, parts, paper):
    pages, area = pages_for(*parts, paper=paper), text_area(paper)
    assert len(pages) % 2 == 0
    assert sum(len({box.part for box in page.boxes}) for page in pages) == len(parts)
    for page in pages:
        for x, y, width, height in (box.at for box in page.boxes):
            assert area.x <= x < x + width < area.right + 0.01
            assert area.y + 15 * MM < y < y + height < area.bottom
        for a, b in itertools.combinations(page.boxes, 2):
            gaps = (a.at.x - b.at.right, b.at.x - a.at.right)
            gaps += (a.at.y - b.at.bottom, b.at.y - a.at.bottom)
            assert max(gaps) > (-0.01 if (a.part, a.role) == (b.part, b.role) else 3 * MM)


def test_what_cannot_be_laid_out_is_refused(pages_for, tmp_path):
    with pytest.raises(InputError, match="question 1 has more boxes to tick"):
        pages_for(members(300))
    with pytest.raises(InputError, match=r"needs \d+ cells"):
        pages_for(member("1e30"))
    with pytest.raises(InputError, match="newer Kingpost"):
        pages_for(member("1"), scan=ScanLayout(99, 4))
    with pytest.raises(InputError, match="scan: a tolerance of 0"):
        issue(tmp_path, "scan = true\nmarking = { tolerance = 0 }")
    with pytest.raises(InputError, match="scan"):
        issue(tmp_path, 'scan = "yes"')


@pytest.mark.parametrize("text", ["", "KAB2CDBBBBBC0023", "KAB2CDBBBBBW0003", "KAB2CDBBBBBW0024"])
def test_other_codes_are_not_ours(text):
    assert read_corner_code(text) is None


def test_update_switches_scanning_and_keeps_the_problems(tmp_path):
    plain, _ = issue(tmp_path, "")
    boxes, variants = tmp_path / "exam/instructor/boxes.csv", list(plain.variants)
    assert not boxes.exists()
    with pytest.raises(InputError, match="update"):
        issue(tmp_path)
    exam, _ = issue(tmp_path, update=True)
    assert (exam.fingerprint, list(exam.variants)) == (plain.fingerprint, variants)
    assert boxes.read_text("utf-8").startswith("variant,part,page,role,x,y,width,height")
    issue(tmp_path, "scan = false", update=True)
    assert not boxes.exists()


def test_printed_sheets_outlast_late_students_and_new_wording_or_marks(tmp_path):
    exam, _ = issue(tmp_path, "scan = true\nmarking = { tolerance = 1e-6 }")
    pages = sheet_pages(exam, exam.variants[1])
    later, said = issue(tmp_path, 'scan = true\ntitle = "New"', 4, spares=1, update=True)
    assert (exam_id(later), sheet_pages(later, later.variants[1])) == (exam_id(exam), pages)
    assert "exam-old" not in said


def test_an_update_that_moves_boxes_keeps_the_exam_that_was_printed(tmp_path):
    printed = exam_id(issue(tmp_path)[0])
    later, said = issue(tmp_path, 'scan = true\npaper = "letter"', update=True)
    assert exam_id(later) != printed
    assert "exam-old-1.json" in said
    assert exam_id(read_exam(tmp_path / "exam/instructor/exam-old-1.json")) == printed
