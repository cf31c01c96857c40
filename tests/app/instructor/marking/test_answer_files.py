"""Dropping in files, and their columns. Each call of `scores` holds the pages to `grade`."""

import pytest
from marking_pages import contents
from small_exam import FOREIGN

from kingpost.common.errors import InputError

RIGHT = "student_id,1a,1b,2a\n007,12.5,-30,8\ns002,41,-17.25,5.5\n"
TWO_IDS = "who,partner,1a,1b,2a\n007,s002,12.5,-30,8\ns002,007,41,-17.25,5.5\n"


def test_a_file_is_marked_removed_and_brought_back(pages):
    assert "There are no answers yet" in pages.go("/results").text
    assert "How answers.csv was read" in pages.drop(RIGHT).text
    marks = {"007": (10, "marked"), "s002": (10, "marked"), "s003": (None, "absent")}
    assert pages.scores() == marks
    assert "files of answers (1)" in pages.graded.summary[0]
    pages.go("/answers").press("Remove")
    assert "There are no answers yet" in pages.go("/results").text
    with pytest.raises(InputError, match="no answers to mark"):
        pages.scores()
    pages.undo()
    assert pages.scores() == marks


def test_a_later_download_replaces_the_earlier_but_a_colleagues_file_does_not(pages):
    pages.drop("student_id,1a,1b,2a\n007,99,-30,8\n")
    assert "Replaced answers.csv" in pages.drop(RIGHT).text
    assert pages.scores()["007"] == (10, "marked")
    assert "Added answers (2).csv" in pages.drop("student_id,1a,1b,2a\ns003,0,-64,21\n").text
    assert [score for score, _ in pages.scores().values()] == [10, 10, 7]
    pages.undo().undo()
    assert [score for score, _ in pages.scores().values()] == [7, None, None]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7\n\x00\x01", "bad.csv"),
        (RIGHT, "is here already, as answers.csv"),
        ("student_id,1a,1b,2a\n", "no rows"),
        ("student_id,1a,1b,2a\nx,1,2,3\n", "no row names a student"),
        (f"student_id,variant,1a,1b,2a\n007,{FOREIGN[0]},1,2,3\n", "belong to another exam"),
    ],
)
def test_a_refused_file_is_explained_and_leaves_the_folder_as_it_was(pages, content, said):
    pages.drop(RIGHT)
    before = contents(pages.folder)
    assert said in pages.drop(content, "bad.csv").text
    assert "`" not in pages.text
    assert contents(pages.folder) == before


def test_a_file_waits_outside_the_folder_until_its_columns_are_settled(pages):
    before = contents(pages.folder)
    assert "could each hold the students' ids" in pages.drop(TWO_IDS).text
    assert "Nothing was changed" in pages.press("Add the file").text
    assert contents(pages.folder) == before
    assert "Not added yet" in pages.go("/answers").text
    pages.follow("Columns").press("Add the file", {"1-A": "id"})
    assert "In doubt" in pages.text  # the other column of ids, until that is saved as unused
    pages.press("Save")
    assert pages.scores()["s002"] == (10, "marked")
    assert "Not added yet" not in pages.go("/answers").text


def test_columns_are_shown_corrected_and_forgotten(pages):
    pages.drop("student_id,1a,1b,2a,Room\n007,-30,12.5,8,B\ns002,-17.25,41,5.5,B\n")
    shown = pages.form("Save the columns")[1]
    assert [shown[f"1-{letter}"][0] for letter in "ABCDE"] == ["id", "1a", "1b", "2a", "ignore"]
    assert pages.scores()["007"][0] == 4
    assert pages.press("Save", {"1-B": "1b", "1-C": "1a"}).text.count("Set by you") == 2
    assert pages.scores()["007"] == (10, "marked")
    before = contents(pages.folder)
    assert "cannot hold" in pages.press("Save", {"1-B": "9z"}).text
    assert "Nothing was changed" in pages.press("Save", {"1-A": "ignore"}).text
    assert contents(pages.folder) == before
    pages.press("Forget my corrections")
    assert pages.scores()["007"][0] == 4
    pages.undo()
    assert pages.scores()["007"][0] == 10


def test_saving_a_guess_settles_its_doubt_and_keeps_the_other_guesses(pages):
    pages.drop("student_id,x,y,z\n007,12.5 T,30 C,1\ns002,41 T,17.25 C,2\n")
    assert "In doubt" in pages.text
    assert pages.scores()["007"] == (6, "review")
    pages.press("Save the columns")
    assert pages.scores()["007"] == (6, "marked")


def test_corrections_lapse_aloud_when_a_later_download_has_other_headings(pages):
    pages.drop("student_id,1a,1b,2a\n007,-30,12.5,8\n").press("Save", {"1-B": "1b", "1-C": "1a"})
    pages.drop("student_id,1a,1b,2a\n007,-30,12.5,8\ns002,-17.25,41,5.5\n")
    assert pages.scores()["s002"][0] == 10
    pages.drop("student_id,2a,1a,1b\n007,8,12.5,-30\ns002,5.5,41,-17.25\n")
    assert pages.scores()["s002"][0] == 10
    assert "corrections were not applied" in pages.graded.warnings[0]
    assert "corrections were not applied" in pages.go("/results").text


def test_a_kept_file_that_is_lost_stops_the_marks_and_can_be_removed(pages):
    pages.drop(RIGHT)
    next(pages.folder.rglob("answers.csv")).unlink()
    assert "there is no such file" in pages.go("/results").text
    assert "Cannot be marked" in pages.go("/answers").text
    pages.press("Remove").drop(RIGHT)
    assert pages.scores()["007"][0] == 10


def test_a_files_text_is_never_markup(pages):
    pages.drop("student_id,1a,1b,2a,<i>x\n007,<i>y,-30,8,<i>z\n<i>w,1,2,3,4\n", "<i>.csv")
    seen = [pages.html, pages.go("/review").html, pages.follow("Start").html]
    seen += [pages.case("unreadable").html, pages.follow("All answers").html]
    assert all("&lt;i&gt;" in each and "<i>" not in each for each in seen)
