import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from printed import compiled, needs, page_texts

from kingpost.common.errors import InputError
from kingpost.generator import read_exam
from kingpost.generator.paper.paging import RoomNeeded, paged
from kingpost.generator.scan_sheets.corner_codes import exam_id
from kingpost.jobs import generate

CM = 72 / 2.54
WRITTEN = '[[questions]]\nkind = "written"\ntext = "Why?"\n'
TICK = '[[questions]]\nfamily = "warren"\nkind = "classify"\n'


def made(home, text, **options):
    (home / "exam.toml").write_text(f"seed = 1\n{text}", encoding="utf-8")
    generate(home / "exam.toml", home / "exam", **{"count": 1, "solutions": False, **options})
    return home / "exam"


def frames(pdf):
    """Return the height in cm of each frame that spans the text, from the drawn paths."""
    paths = (each for page in pypdfium2.PdfDocument(pdf) for each in page.get_objects([2]))
    bounds = (path.get_bounds() for path in paths)
    return [
        (top - low) / CM for left, low, right, top in bounds if right - left > 470 and top - low > 9
    ]


def test_a_large_truss_gets_pages_of_working_with_or_without_solutions(tmp_path):
    text = '[[questions]]\nfamily = "howe"\nask = 17'
    without = (made(tmp_path, text) / "print.pdf").read_bytes()
    assert (made(tmp_path, text, solutions=True) / "print.pdf").read_bytes() == without
    pages = page_texts(without)
    assert len(pages) % 2 == 0
    own = [page for page in pages if "Question 1" in page]
    # Nine joints and the reactions, at 4 cm each for a diagram and two equations.
    assert sum(frames(without)[: len(own)]) > 40


def test_tick_boxes_share_a_page(tmp_path):
    _, page = page_texts(made(tmp_path, "cover = true\n" + TICK * 2) / "print.pdf")
    assert "Question 1" in page
    assert "Question 2" in page


def test_the_instructors_space_is_given_exactly(tmp_path):
    spaces = "", 'space = "80 mm"\n', 'space = "none"\n', 'space = "1,5 In"\n', 'space = "1 page"\n'
    exam = made(tmp_path, 'space = "2 cm"\n' + "".join(WRITTEN + space for space in spaces))
    assert frames(exam / "print.pdf") == pytest.approx([2, 8, 3.81, 20], abs=0.1)


@needs("pdflatex")
def test_latex_has_the_same_pages(tmp_path):
    text = TICK + WRITTEN + 'space = "1 page"\n' + WRITTEN * 3

    def questions(pdf):
        return [[n for n in range(1, 6) if f"Question {n}" in page] for page in page_texts(pdf)]

    pages = questions(made(tmp_path, text) / "print.pdf")
    assert questions(compiled(made(tmp_path, text, format="tex") / "print.tex")) == pages


def test_with_no_space_each_sheet_still_starts_a_leaf(tmp_path):
    pages = page_texts(made(tmp_path, 'space = "none"\n' + WRITTEN * 9, count=2) / "print.pdf")
    assert ["Question 9" in page for page in pages] == [True, False] * 2
    assert pages[1] == ""


def test_only_another_space_moves_the_boxes_of_a_scanned_sheet(tmp_path):
    text = "scan = true\n" + TICK
    printed = exam_id(read_exam(made(tmp_path, text, format="none")))
    worded = text + 'text = "Think first."\nlabels = ["Your verdict"]\npoints = 1\n'
    assert exam_id(read_exam(made(tmp_path, worded, format="none", update=True))) == printed
    with pytest.raises(InputError, match="update"):
        made(tmp_path, worded + 'space = "1 page"')
    exam = made(tmp_path, worded + 'space = "1 page"', format="none", update=True)
    assert exam_id(read_exam(exam)) != printed
    assert exam_id(read_exam(exam / "instructor/exam-old-1.json")) == printed


@pytest.mark.parametrize(
    "space", ["8", '"8"', '"-1 cm"', '"8 feet"', '"11 pages"', "true", '"1/0 page"']
)
def test_a_wrong_space_is_refused_with_its_place(tmp_path, space):
    with pytest.raises(InputError, match=r"exam.toml, questions\[1\].space: "):
        made(tmp_path, f"{WRITTEN}space = {space}")


_NEEDS = st.builds(
    RoomNeeded,
    statement=st.integers(20, 900),
    working=st.integers(0, 2000),
    is_exact=st.booleans(),
    keeps_whole=st.booleans(),
    strips=st.lists(st.integers(30, 200), max_size=20),
    head=st.just(40),
)


@given(st.lists(_NEEDS, min_size=1, max_size=6), st.integers(0, 800))
def test_pages_never_overflow_and_every_question_has_its_room(wanted, opening):
    pages = paged(wanted, 680, 30, opening)
    for number, page in enumerate(pages):
        assert page or number == 0
        room = max(680 - opening * (number == 0), 0)
        assert sum(section.printed + section.working for section in page) < room + 0.01
    sections = [section for page in pages for section in page]
    assert [each.question for each in sections] == sorted(each.question for each in sections)
    for index, need in enumerate(wanted):
        own = [section for section in sections if section.question == index]
        assert [strip for each in own for strip in each.strips] == list(range(len(need.strips)))
        if not need.is_exact and need.working < 100:  # it takes what its page has left
            assert all(section.kind != "working" for section in own)
            continue
        least = need.working - 15 if need.is_exact else 0.75 * need.working
        assert sum(section.working for section in own) >= least - 0.01
