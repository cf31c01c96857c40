"""Scans within the marking pages. They are simulated, and their students are invented."""

import io
import shutil

import pytest
from marking_pages import MarkingPages, contents
from own_exam import PLATE, WRITTEN, issued
from PIL import Image

from kingpost.scanner.simulation import Written, simulate_scans


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    home = tmp_path_factory.mktemp("printed")
    exam = issued(home, f"scan = true\n{PLATE}{WRITTEN}", 2, "pdf", solutions=False)
    one, two = (sheet.code for sheet in exam.sheets)
    simulate_scans(home / "exam", {one: {"1a": Written("4203", struck=True)}}, home / "a.pdf")
    simulate_scans(home / "exam", {two: {"1a": "5846"}}, home / "b.pdf")
    return home, exam.variants[0].problems[0].parts[0].precise


@pytest.fixture
def pages(client, printed, tmp_path):
    return MarkingPages(client, shutil.copytree(printed[0] / "exam", tmp_path / "exam"))


def test_a_pile_with_no_page_of_the_exam_leaves_the_folder_as_it_was(pages):
    before, blank = contents(pages.folder), io.BytesIO()
    Image.new("L", (1240, 1754), 255).save(blank, "PNG")
    assert "no page of the exam" in pages.drop(blank.getvalue(), "blank.png", "scans").text
    assert "notes.txt" in pages.drop("words", "notes.txt", "scans").text
    assert contents(pages.folder) == before


def test_scans_are_read_confirmed_marked_and_removed(pages, printed):
    home, area = printed
    assert "1 answer in doubt" in pages.drop((home / "a.pdf").read_bytes(), "a.pdf", "scans").text
    assert pages.scores() == {"S001": (0, "review"), "S002": (None, "absent")}
    assert "1 doubt in the scans" in pages.go("/results").text
    assert "unreadable" not in pages.go("/review").text  # it is asked once, beside its picture
    pages.follow("Settle them").follow("Start")
    assert 'aria-current="step">Review' in pages.html
    assert "No doubts are left" in pages.press("Accept", text=area).text
    assert pages.scores()["S001"] == (5, "review")

    pages.go("/written").follow("Start marking")
    picture = pages.html.partition('class="handwriting" src="')[2].partition('"')[0]
    assert pages.client.get(picture).data.startswith(b"\xff\xd8")
    assert pages.follow("all their pages").reply.data.startswith(b"%PDF")
    pages.go("/written").follow("Start marking")
    pages.press("Save", points="2")
    pages.drop((home / "b.pdf").read_bytes(), "b.pdf", "scans")
    assert pages.scores() == {"S001": (7, "marked"), "S002": (0, "review")}
    pages.go("/scans/").press("Undo")
    assert pages.scores()["S001"] == (2, "review")

    pages.go("/answers").press("Remove")
    assert pages.go("/scans/").reply.status_code == 404
    pages.undo()
    assert pages.scores()["S001"] == (2, "review")
