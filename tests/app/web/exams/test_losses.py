"""Ways in which users of other systems have lost work or marks, as the server meets them.

test_exam_browser.py has those that need a browser too: the deadline, Back and a lost connection.
"""

import pytest
from online_exam import Tab, make_exam, site_of

from kingpost.common.errors import InputError
from kingpost.jobs import online


def test_what_is_on_its_way_at_the_deadline_counts(open_exam):
    exam = open_exam(closes="2027-01-15T11:00")
    tab = exam.tab()
    exam.clock.wait(hours=1, seconds=2)
    tab.post({"2a": "Triangles are rigid."})
    assert "Time was up" in tab.text
    assert exam.graded().given["s1", "2a"] == "Triangles are rigid."


def test_saved_answers_are_marked_though_the_browser_never_comes_back(open_exam):
    exam = open_exam(minutes=30)
    exam.tab().post(start="now").post(exam.right)
    exam.clock.wait(minutes=31)
    assert exam.graded().marks["s1"]["score"] == "6"
    assert exam.row().state == "time up"


def test_one_save_in_time_lets_no_later_one_in(open_exam):
    exam = open_exam(minutes=30)
    tab = exam.tab().post(start="now").post({"1a": "5"})
    exam.clock.wait(minutes=30, seconds=4)
    tab.post(exam.right, start="now")
    assert tab.status == 409
    assert "came too late" in tab.text
    graded = exam.graded()
    assert (graded.given["s1", "1a"], graded.given["s1", "1b"]) == ("5", "")
    assert any("for 1a arrived at 2027-01-15 10:30 Europe/Oslo" in row for row in graded.review)


def test_a_summer_deadline_that_is_set_in_winter_keeps_its_hour(open_exam):
    exam = open_exam(closes="2027-06-01T17:00")
    assert "June 1, 2027, 5:00 PM (Europe/Oslo)" in exam.tab().text
    exam.clock.now = exam.clock.now.replace(month=6, day=1, hour=14, minute=59)  # Oslo is UTC+2
    assert "1a" in exam.tab().fields
    exam.clock.wait(minutes=1)
    assert "This is closed" in exam.tab().text


def test_a_past_deadline_reads_the_same_after_the_clocks_change(open_exam, kingpost):
    exam = open_exam(now="2027-10-31T01:50+02:00", minutes=90)
    exam.tab().post(start="now").post({"1a": "5"})
    # Ninety real minutes, in which the clocks go back by sixty.
    exam.clock.wait(minutes=89)
    assert "1a" in exam.tab().fields
    exam.clock.wait(days=30)
    assert "October 31, 2027, 2:20:00 AM (Europe/Oslo)" in exam.tab().text
    assert "2027-10-31 01:50  2027-10-31 02:20" in kingpost("online", "status", exam.folder).out


def test_a_second_exam_in_the_same_browser_leaves_the_first_working(open_exam, tmp_path):
    exam = open_exam()
    (tmp_path / "other").mkdir()
    other = make_exam(tmp_path / "other", top='seed = "other"')
    browser = site_of(exam.folder, other).test_client()
    first = Tab(browser, exam.row().link)
    second = Tab(browser, online.online_status(other).students[0].link)
    browser.get("/")
    assert second.post({"1a": "7"}).fields["1a"] == "7"
    assert first.post({"1a": "5"}).fields["1a"] == "5"
    assert second.reload().fields["1a"] == "7"


def test_a_restored_page_neither_starts_again_nor_overwrites(open_exam):
    exam = open_exam(minutes=30)
    start_page, empty_page = exam.tab(), exam.tab().post(start="now")
    deadline = exam.row().deadline
    exam.tab().post({"1a": "5", "2a": "Rigid."})
    exam.clock.wait(minutes=10)
    start_page.post(start="now")
    empty_page.post({"1b": "7"})
    assert [empty_page.fields[part] for part in ("1a", "1b", "2a")] == ["5", "7", "Rigid."]
    assert exam.row().deadline == deadline


def test_a_double_click_checks_once_and_hands_in_once(open_exam):
    exam = open_exam(checks=3)
    tab = exam.tab()
    for form in (tab.fields | {"1a": "5", "check": "1"}, {"hand_in": "1"}):
        for _ in range(2):
            assert tab.client.post(tab.address, data=form).status_code == 303
    events = [entry.event for entry in online.answer_log(exam.folder, "s1")]
    assert [events.count(event) for event in ("saved", "checked", "handed_in")] == [1, 1, 1]


def test_looking_starts_and_ends_nothing(open_exam, kingpost):
    exam = open_exam(minutes=30)
    exam.tab("s2")  # as a mail scanner or the instructor does
    exam.tab().post(start="now").post({"1a": "5"})
    exam.clock.wait(minutes=40)
    log = online.answer_log(exam.folder, "s1")
    exam.tab(), exam.graded(), kingpost("online", "status", exam.folder)
    assert online.answer_log(exam.folder, "s1") == log
    assert (exam.row(1).state, exam.row(1).deadline) == ("opened", None)
    online.extend(exam.folder, "s1", minutes=20)
    assert exam.tab().fields["1a"] == "5"


def test_a_save_that_is_sent_again_after_a_lost_reply_undoes_nothing(open_exam):
    exam = open_exam()
    tab = exam.tab()
    request = {"page": tab.fields["page"], "sequence": "1", "1a": "5", "seen-1a": "0"}
    tab.client.post(f"{tab.address}/save", data=request)
    exam.tab().post({"1a": "6"})
    box = tab.client.post(f"{tab.address}/save", data=request).json["boxes"]["1a"]
    assert (box["text"], box["rival"]) == ("6", "")


def test_nothing_reopens_an_exam_to_one_who_has_seen_results(open_exam):
    exam = open_exam(closes="2027-01-15T11:00")
    stale = exam.tab().post({"1a": "5"})
    exam.tab("s2").hand_in({"1a": "5"})
    exam.clock.wait(hours=2)
    online.release(exam.folder, solutions=True)
    assert all("Worked solution" in exam.tab(student).text for student in ("s1", "s2"))
    with pytest.raises(InputError, match="s1 saw their results at 2027-01-15 12:00"):
        online.extend(exam.folder, "s1", minutes=600)
    with pytest.raises(InputError, match="s2 saw their results"):
        online.reopen(exam.folder, "s2")
    online.release(exam.folder)
    online.open_online(exam.folder, closes="2027-01-16T11:00")
    assert "1a" in exam.tab("s3").fields
    assert stale.post(exam.right).status == 409
    assert exam.graded().given["s1", "1a"] == "5"
