"""Decisions on answers and rows. Each call of `scores` holds the pages to `grade`."""

import pytest
from marking_pages import contents
from small_exam import CODES

HEAD = "student_id,1a,1b,2a\n"
OTHERS = "s002,41,-17.25,5.5\ns003,1.2340,-64,21\n"
CODED = "student_id,variant,1a,1b,2a\n"


def test_an_answer_is_accepted_read_credited_and_undone(pages):
    pages.drop(f"{HEAD}007,see my paper,-30,8\n{OTHERS}")
    assert pages.scores()["007"] == (7, "review")
    assert "1 answer in doubt" in pages.go("/results").text

    assert "Nothing waits" in pages.case("unreadable").press("Accept the mark").text
    assert pages.scores()["007"] == (7, "marked")
    assert "Nothing is undecided" in pages.go("/results").text
    assert "Ann Doe, answer 1a" in pages.undo().text
    assert pages.scores()["007"] == (7, "review")

    pages.press("Mark", reading="12500 N C")
    assert pages.scores()["007"] == (8.5, "marked")
    item = pages.items["007", "1a"]
    assert (item["given"], item["read_as"]) == ("see my paper", "12.5 kN C")

    pages.go("/results").follow("Ann Doe").follow("1a")
    pages.press("Give the points", points="2", comment="Right on paper")
    assert pages.scores()["007"] == (9, "marked")
    assert pages.items["007", "1a"]["reason"].endswith("Right on paper")
    pages.follow("1a").press("Hand back")
    assert pages.scores()["007"] == (7, "review")
    pages.undo().undo()
    assert pages.scores()["007"] == (8.5, "marked")


def test_one_reading_serves_like_answers_and_each_is_marked_against_its_own_key(pages):
    pages.drop(f"{HEAD}007,41 or so maybe 4,-30,8\ns002,41 OR so maybe 4,-17.25,5.5\n")
    assert "2 like answers" in pages.case("unreadable").text
    assert "Give the points" not in pages.text
    before = contents(pages.folder)
    assert "different keys" in pages.press("Accept", action="credit", points="3").text
    assert contents(pages.folder) == before
    pages.press("Mark", reading="41 T")
    assert [score for score, _ in pages.scores().values()] == [7, 10, None]


def test_words_with_no_number_take_no_reading_for_all(pages):
    pages.drop(f"{HEAD}007,see my paper,-30,8\ns002,see my paper,-17.25,5.5\n")
    assert (
        "one at a time" in pages.case("like").press("Accept", action="reading", reading="41").text
    )
    pages.follow("José").press("Mark", reading="41")
    assert "Ann Doe, answer 1a" in pages.text
    assert [score for score, _ in pages.scores().values()] == [7, 10, None]


def test_answers_are_alike_only_if_they_stand_alike_to_their_own_keys(pages):
    pages.drop(f"{HEAD}007,12.5,-30 T,8\ns002,41,-17.25 kN T,5.5\ns003,1.2340,-30 T,21\n")
    assert "Bo Li" not in pages.case("2 like answers").text  # whose key is 64
    pages.press("Give the points", points="100%")
    assert list(pages.scores().values()) == [(10, "marked"), (10, "marked"), (7, "review")]
    pages.undo()
    ann, _ = pages.form("Accept")[1]["seen"]
    assert "José Núñez, answer 1b" in pages.press("Accept", seen=[ann]).text
    assert list(pages.scores().values())[:2] == [(8.5, "marked"), (8.5, "review")]


def test_the_markers_decimal_point_does_not_settle_the_students_other_answers(pages):
    pages.drop(f'{HEAD}s003,"1,234",about,21\n')
    pages.case("unreadable").press("Mark", reading="64.0 C")
    assert pages.scores()["s003"] == (10, "review")
    assert "1234 kN T" in pages.case("1,234").text


@pytest.mark.parametrize(
    ("button", "typed", "said"),
    [
        ("Mark", {"reading": "1,750"}, "two readings"),
        ("Mark", {"reading": "-12.5 T"}, "two readings"),
        ("Mark", {"reading": "twelve-ish"}, "cannot be read either"),
        ("Mark", {"reading": " "}, "Type the answer"),
        ("Give the points", {"points": "3.5"}, "points from 0 to 3"),
        ("Give the points", {"points": "-1"}, "is no mark"),
        ("Give the points", {"points": "120%"}, "is no mark"),
        ("Give the points", {"points": "1", "comment": "x" * 1001}, "too long"),
        ("Accept", {"seen": "0 1a other"}, "has changed"),
        ("Accept", {"seen": []}, "No answer is ticked"),
    ],
)
def test_a_refused_decision_is_explained_and_nothing_is_kept(pages, button, typed, said):
    pages.drop(f"{HEAD}007,see my paper,-30,8\n{OTHERS}").case("unreadable")
    before = contents(pages.folder)
    assert said in pages.press(button, typed).text
    assert contents(pages.folder) == before


def test_an_old_tab_or_a_second_press_decides_and_undoes_nothing(pages):
    pages.drop(f"{HEAD}007,see my paper,-30,8\n{OTHERS}").go("/results").follow("Ann").follow("1a")
    path, (_, fields) = pages.path, pages.form("Give the points")
    undo = pages.press("Give the points", points="1").form("Undo")
    assert "has changed" in pages.client.send(path, fields | {"points": "3"}).text
    assert pages.scores()["007"][0] == 8
    replies = [pages.client.send(undo[0]["action"], undo[1]).text for _ in range(2)]
    assert "undone already" in replies[1]
    assert pages.scores()["007"] == (7, "review")


def test_a_decision_on_an_answer_that_has_changed_goes_back_to_review(pages):
    pages.drop(f"{HEAD}007,see my paper,-30,8\n{OTHERS}")
    pages.case("unreadable").press("Give the points", points="3")
    pages.drop(f"{HEAD}007,99,-30,8\n{OTHERS}")
    assert pages.scores()["007"] == (7, "review")
    assert "not applied" in pages.graded.warnings[0]
    assert "it was for the answer “see my paper”" in pages.case("was not applied").text
    pages.press("Accept the mark")
    assert pages.scores()["007"] == (7, "marked")
    assert not pages.graded.warnings


def test_an_unknown_row_is_given_to_a_student_or_left_out(pages):
    pages.drop(f"{HEAD}OO7,12.5,-30,8\n{OTHERS}")
    assert pages.scores()["007"] == (None, "absent")
    assert "Nobody on the roster" in pages.case("Unknown").press("Count", student="zed").text
    pages.press("Count", student="doe ann")
    assert pages.scores()["007"] == (10, "marked")
    assert not pages.graded.review
    pages.undo().press("Leave this row out")
    assert pages.scores()["007"] == (None, "absent")
    assert "1 left out by the marker" in pages.graded.summary[2]
    pages.case("Absent").press("That is right")
    assert pages.scores()["007"] == (None, "absent")
    assert not pages.graded.review


@pytest.mark.parametrize(("sheet", "score"), [("", 0), (CODES[1], 10)])
def test_the_marker_says_which_sheet_a_row_answers(pages, sheet, score):
    pages.drop(f"{CODED}007,{CODES[1]},41,-17.25,5.5\ns003,{CODES[2]},1.2340,-64,21\n")
    assert pages.scores()["007"] == (None, "not_marked")
    assert "Choose the sheet" in pages.case("is that of s002").press("Count").text
    pages.press("Count", sheet=sheet)
    assert pages.scores()["007"][0] == score


def test_either_of_two_rows_can_count_and_a_third_is_asked_about(pages):
    twice = f"{HEAD}007,12.5,-30,8\n007,12.5,-30,1\n{OTHERS}"
    pages.drop(twice).case("Repeated").press("Keep the other row")
    assert pages.scores()["007"] == (6, "marked")
    pages.undo().press("Count this row")
    assert pages.scores()["007"] == (10, "marked")
    pages.drop(f"{twice}007,12.5,-30,2\n")
    assert pages.scores()["007"] == (10, "review")


def test_one_of_two_rows_that_are_the_same_can_be_left_out(pages):
    pages.drop(f"{HEAD}007,12.5,-30,8\n007,12.5,-30,8\n{OTHERS}")
    pages.case("Repeated").press("Leave this row out")
    assert pages.scores()["007"] == (10, "marked")


def test_a_row_that_was_left_out_comes_back_for_review_when_it_changes(pages):
    pages.drop(f"{HEAD}007,12.5,-30,1\n{OTHERS}").go("/results").follow("Ann").follow("row 2")
    pages.press("Leave this row out")
    assert pages.scores()["007"] == (None, "absent")
    pages.drop(f"{HEAD}007,12.5,-30,8\n{OTHERS}")
    assert pages.scores()["007"] == (10, "review")


def test_any_step_can_be_undone_by_itself_and_restored(pages):
    pages.drop(f"{HEAD}007,what,-30,how\n{OTHERS}")
    pages.case("what").press("Give the points", points="1").press("Give the points", points="2")
    assert pages.scores()["007"] == (6, "marked")
    pages.go("/history").press("Undo", step="2")
    assert pages.scores()["007"] == (5, "review")
    pages.press("Restore")
    assert pages.scores()["007"] == (6, "marked")
