"""Written questions, versions, online answers and feedback, on exams that are really generated."""

import io
import zipfile

import pytest
from marking_pages import MarkingPages
from online_exam import Tab, links_of, make_exam, right_answers, site_of
from own_exam import PLATE, WRITTEN
from pypdf import PdfReader

from kingpost.generator.stored import read_exam
from kingpost.jobs.marks import CurrentMarks

WORDS = "student_id,2a\ns1,They are rigid.\ns2,<b>No</b> idea at all\ns3,3\n"


@pytest.fixture
def made(client, tmp_path):
    """The plate is worth 10 points, and the written question 4."""

    def make(online=None, top=""):
        return MarkingPages(client, make_exam(tmp_path, online, PLATE + WRITTEN, top))

    return make


def test_written_answers_are_marked_one_after_another(made):
    pages = made().drop(WORDS)
    assert pages.scores()["s3"] == (0, "review")  # a student's number is no mark
    assert "3 written answers to question 2" in pages.go("/results").text
    pages.go("/written").follow("Start marking")
    assert "Why is a truss built from triangles? They are rigid." in pages.text
    assert "points from 0 to 4" in pages.press("Save", points="5").text
    pages.press("Save", points="3,5", comment="Say why.")
    assert "José Núñez, question 2" in pages.text
    assert "<b>No</b> idea" in pages.text
    assert "Given before 3.5 Say why." in pages.text
    pages.follow("Skip").press("Save", points="25%")
    assert "José Núñez, question 2" in pages.text  # what was skipped comes round again
    assert "3 of 3 marked" in pages.press("Save", points="0").text
    assert list(pages.scores().values()) == [(3.5, "marked"), (0, "marked"), (1, "marked")]
    assert "José Núñez, question 2" in pages.undo().text
    assert pages.scores()["s2"] == (0, "review")

    pages.drop(WORDS.replace("rigid", "pretty"))
    assert pages.scores()["s1"] == (0, "review")
    assert "credit of 88% was not applied" in pages.go("/written").follow("Go on").text


def test_feedback_is_offered_only_while_it_is_true(made):
    pages = made().drop("student_id,2a\ns1,They are rigid.\n")
    pages.go("/written").follow("Start").press("Save", points="3", comment="Say why.")
    pages.go("/results").press("Write the feedback")
    archive = zipfile.ZipFile(io.BytesIO(pages.follow("Feedback sheets").reply.data))
    [sheet] = map(archive.read, archive.namelist())
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(sheet)).pages)
    assert "3 of 14 points" in text
    assert "Say why." in text
    assert "Feedback sheets" not in pages.undo().go("/results").text


def test_the_marker_says_which_version_was_written(made):
    pages = made(top="versions = 2\nnamed = false")
    exam = read_exam(pages.folder)
    own = next(sheet.version for sheet in exam.sheets if sheet.student.id == "s1")
    [other] = [each for each in exam.versions if each.version != own]
    area = other.problems[0].parts[0].precise
    pages.drop(f"student_id,1a,1b,2a\ns1,{area},what,\n")
    assert pages.scores()["s1"] == (None, "not_marked")
    assert "Which version was written?" in pages.case("No row says").text
    pages.press("Count", sheet=other.version).case("what").press("Give the points", points="1")
    assert pages.scores()["s1"][0] == 6

    pages.go("/results").follow("Ann").follow("row 2").press("Count", sheet=own)
    assert pages.scores()["s1"][0] == 0
    assert f"it was for version {other.version}" in pages.case("not applied").text


def test_online_answers_come_by_themselves_and_students_get_the_same_marks(made, monkeypatch):
    pages = made(online="")
    assert "There are no answers yet" in pages.go("/review").text
    current, links = CurrentMarks(pages.folder), links_of(pages.folder)
    site, right = site_of(pages.folder), right_answers(pages.folder, "s1")
    Tab(site.test_client(), links["s1"]).hand_in(right | {"2a": "4"})
    Tab(site.test_client(), links["s2"]).post(right_answers(pages.folder, "s2"))
    assert "Handed in online 2 students" in pages.go("/answers").text
    assert "can still change their answers (1)" in pages.go("/results").text
    pages.go("/written").follow("marking").press("Save", points="1")
    assert pages.scores()["s1"] == (11, "marked")

    pages.drop(f"student_id,1a,1b,2a\ns1,1,{right['1b']},\n")
    assert "Online" in pages.case("Repeated").text
    pages.press("Count this row")
    monkeypatch.chdir(pages.folder.parent)  # so that the file's path is another
    pages.folder = pages.folder.relative_to(pages.folder.parent)
    scores = pages.scores()
    assert (scores["s1"], scores["s2"]) == ((11, "marked"), (10, "marked"))
    assert {s.student.id: (s.score, s.status) for s in current.grades().students} == scores
