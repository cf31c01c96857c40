"""An exam as a browser without JavaScript meets it."""

import logging
import re
import shutil
import sqlite3
from html import unescape

import pytest
from made_up_language import english_in, made_up_language
from online_exam import EVERY_KIND, ROSTER, Tab, links_of, make_exam, right_answers, site_of
from small_exam import read_rows

from kingpost.app.web import server
from kingpost.app.web.limits import LINK_REQUESTS, WRONG_LINKS, RateLimiter
from kingpost.common.errors import InputError
from kingpost.generator.stored import read_exam
from kingpost.grader.online.store import AnswerStore
from kingpost.jobs import grade, online


def shown_keys(html, right):
    # Coordinates in a figure's outlines may be any number.
    text = re.sub(r"<(path|line|text|svg|circle|rect) [^>]*>", "", html)
    sizes = [f"{abs(float(key)):.4g}" for key in right.values()]
    assert any("." in size for size in sizes)
    return [size for size in sizes if "." in size and size in text]


def test_a_link_shows_one_form_whose_inputs_are_named_by_part(open_exam):
    exam = open_exam()
    tab = exam.tab("s2")
    assert tab.html.count("<form") == 1
    assert [name for name in tab.fields if name[0].isdigit()] == ["1a", "1b", "1c", "2a"]
    assert "José Núñez" in tab.text
    tab.post({"1a": "34,6 C", "1b": "what?"})
    assert "Read as 34.6 kN C. Saved" in tab.text
    assert "Cannot be read" in tab.text
    assert exam.tab("s2").fields["1a"] == "34,6 C"
    assert exam.tab().fields["1a"] == ""
    assert "José" not in exam.tab().text


def test_nothing_tells_right_from_wrong_before_release(open_exam):
    exam = open_exam()
    pages = []
    for answers in (dict.fromkeys(exam.right, "98765"), exam.right):
        tab = exam.tab().post(answers, check="1", solutions="show")
        reply = tab.client.post(f"{tab.address}/save", data={"1a": answers["1a"]})
        assert not re.search(r'data-verdict="\w|[Cc]orrect\.|Not right', tab.html + reply.text)
        pages += [tab.html, reply.text, tab.post(review="all").html]
    assert shown_keys("".join(pages[:3]), exam.right) == []
    receipt = exam.tab().hand_in(dict.fromkeys(exam.right, "98765"))
    assert shown_keys(receipt.post(solutions="show").html, exam.right) == []
    assert exam.row().receipt in receipt.text


@pytest.mark.parametrize("settings", [{"opens": "2027-01-15T10:01"}, {"minutes": 30}])
def test_no_question_can_be_reached_before_the_start(open_exam, settings):
    exam = open_exam(**settings)
    tab = exam.tab()
    pages = [tab.html, tab.client.get(f"{tab.address}?review").text]
    pages.append(tab.client.post(f"{tab.address}/save", data={"1a": "5"}).text)
    pages.append(tab.post({"1a": "5"}, review="all", hand_in="0").html)
    assert not re.search("triangles|<svg|kN", "".join(pages))
    assert (exam.row().answered, exam.row().started) == (0, None)
    exam.clock.wait(minutes=1)
    assert "triangles" in tab.post(start="now").text


def test_the_time_limit_ends_at_closing_and_an_extension_moves_both(open_exam):
    exam = open_exam(minutes=60, closes="2027-01-15T10:45")
    assert "you have only 45 minutes" in exam.tab().text
    tab = exam.tab().post(start="now")
    assert "10:45 AM" in tab.text
    online.extend(exam.folder, "ann@example.edu", minutes=20)
    assert "11:05 AM" in tab.reload().text
    online.extend(exam.folder, "s1", minutes=20, closes="2027-01-16T09:00")
    assert tab.client.post(f"{tab.address}/save").json["seconds"] == 80 * 60
    exam.clock.wait(minutes=46)
    assert tab.post({"1a": "5"}).status == 200
    assert "This is closed" in exam.tab("s2").post(start="now").text
    online.extend(exam.folder, "s1")
    assert exam.row().state == "time up"


def test_two_answers_to_one_box_are_both_kept_until_the_student_chooses(open_exam):
    exam = open_exam()
    first, second = exam.tab(), exam.tab()
    first.post({"1a": "5", "1b": "5"})
    second.post({"1a": "6", "1b": "6"})
    assert second.text.count("saved a different answer here: 5") == 2
    assert second.post(restore="1a").fields["1a"] == "5"
    graded = exam.graded()
    assert (graded.given["s1", "1b"], graded.marks["s1"]["status"]) == ("6", "review")
    assert [row for row in graded.review if "Two tabs" in row and "to 1b" in row]
    second.post(keep="1b")
    assert exam.graded().marks["s1"]["status"] == "marked"


def test_only_what_was_shown_is_handed_in_and_it_is_final_until_reopened(open_exam):
    exam = open_exam()
    reviewing, other = exam.tab().post({"1a": "5"}, review="all"), exam.tab()
    assert "Not answered: 1b, 1c, 2a." in reviewing.text
    other.post({"1b": "6"})
    assert "Nothing was handed in" in reviewing.post(hand_in="1").text
    receipt = re.search(r"Receipt (\S+)", reviewing.post(hand_in="2").text)[1]
    assert other.post({"1b": "7"}).status == 409
    assert (exam.row().state, exam.row().receipt) == ("handed in", receipt)
    online.reopen(exam.folder, "s1")
    assert receipt not in exam.tab().hand_in({"1b": "7"}).text


def test_homework_has_so_many_checks_with_the_graders_diagnosis(open_exam):
    exam = open_exam(checks=2)
    tab, flipped = exam.tab(), right_answers(exam.folder, "s1", -1)
    assert tab.html.count('name="check"') == 1  # a person marks the written question
    for typed in ({}, {"1a": "what?"}):
        assert "2 checks left" in tab.post(typed, check="1").text
    tab.post({"1a": flipped["1a"]}, check="1")
    assert "consistent with the sense reversed" in tab.text
    assert "1 check left" in tab.post(check="1").post({"2a": "Rigid."}, check="2").text
    assert "No checks left" in tab.post({"1a": "98765"}, check="1").text
    assert shown_keys(tab.html, exam.right) == []
    assert "Correct." not in tab.post(exam.right, check="1").text
    assert exam.graded().marks["s1"]["Q1"] == "6"
    online.extend(exam.folder, "s1", checks=1)
    assert tab.post(check="1").text.count("Correct.") == 3


def test_marks_reasons_and_solutions_are_released_apart(open_exam):
    exam = open_exam()
    tab = exam.tab().hand_in(dict.fromkeys(exam.right, "98765"))
    signs = {"marks": "0 of 10 points", "reasons": "Not within 1%", "solutions": "Worked solution"}
    for released in signs:
        online.release(exam.folder, **{released: True})
        assert [name for name, sign in signs.items() if sign in tab.reload().text] == [released]
        assert bool(shown_keys(tab.html, exam.right)) == (released == "solutions")
    online.release(exam.folder)
    assert "Your answers are handed in" in tab.reload().text


def test_solutions_wait_for_the_last_extension_and_for_an_absent_student_to_ask(open_exam):
    exam = open_exam(closes="2027-01-15T11:00")
    online.extend(exam.folder, "s2", minutes=60)
    tab = exam.tab().post(exam.right)
    online.release(exam.folder, marks=True, solutions=True)
    assert "1a" in tab.reload().fields
    exam.clock.wait(minutes=61)
    assert "6 of 10 points" in tab.reload().text
    assert "Worked solution" not in tab.text
    assert "1a" in exam.tab("s2").fields
    exam.clock.wait(minutes=60)
    assert "Worked solution" in tab.reload().text
    absent = exam.tab("s3")
    assert "Worked solution" not in absent.text
    assert not exam.row(2).saw_results
    assert "Worked solution" in absent.post(solutions="show").text


def test_a_release_closes_an_exam_that_has_no_closing_time(open_exam):
    exam = open_exam()
    tab = exam.tab().post(exam.right)
    outcome = online.release(exam.folder, marks=True)
    assert outcome.warnings == ("1 had not handed in. What they had saved counts.",)
    assert "6 of 10 points" in tab.reload().text
    assert "This is closed" in exam.tab("s2").text
    online.release(exam.folder)
    assert "1a" in exam.tab("s2").fields


def test_no_release_shows_the_questions_before_the_exam_opens(open_exam):
    exam = open_exam(opens="2027-01-16T09:00")
    with pytest.raises(InputError, match=r"opens at 2027-01-16 09:00 .* closing time first"):
        online.release(exam.folder, solutions=True)
    online.open_online(exam.folder, opens="")
    online.extend(exam.folder, "s2", opens="2027-01-20T09:00")
    with pytest.raises(InputError, match="for a student with an extension at 2027-01-20"):
        online.release(exam.folder, solutions=True)

    online.extend(exam.folder, "s2")
    online.release(exam.folder, solutions=True)
    assert "still up" in online.extend(exam.folder, "s2", opens="2027-01-20T09:00").warnings[0]
    assert "withdrawn" in online.open_online(exam.folder, opens="2027-01-16T09:00").warnings[0]
    tab = exam.tab().post(solutions="show")
    assert "It has not opened yet" in tab.text
    assert "<svg" not in tab.html


def test_students_see_the_instructors_own_marks_and_each_later_change(open_exam, tmp_path):
    exam = open_exam()
    tab = exam.tab().hand_in(exam.right | {"2a": "4"})
    assert exam.graded().marks["s1"]["Q2"] == "0"  # a student's 4 is no marker's 4 points
    online.release(exam.folder, marks=True, reasons=True, marks_from=tmp_path / "marks")
    assert "6 of 10 points This is provisional" in tab.reload().text
    exam.graded(overrides={"s1": {"2a": (0.75, "Say why it is rigid.")}})
    assert "9 of 10 points" in tab.reload().text
    assert "3 of 4 points" in tab.text
    assert "provisional" not in tab.text
    exam.graded(drop=[2])
    assert "6 of 6 points" in tab.reload().text
    assert "of 4 points" not in tab.text
    shutil.rmtree(tmp_path / "marks")
    assert "Your answers are handed in" in tab.reload().text


def test_a_replaced_link_leads_nowhere_and_the_work_stays(open_exam):
    exam = open_exam()
    old = exam.tab().post({"1a": "5"})
    link = online.replace_link(exam.folder, "s1")
    assert link == links_of(exam.folder)["s1"] != old.address
    assert old.post({"1a": "6"}).status == 404
    assert "If it has been replaced" in old.text
    assert exam.tab().fields["1a"] == "5"
    typed = "/exam/" + link.rpartition("/")[2].upper().replace("O", "0").replace("L", "1") + "."
    assert Tab(old.client, typed).fields["1a"] == "5"


def test_a_running_server_follows_late_students_and_a_replaced_exam(tmp_path):
    folder = make_exam(tmp_path)
    client = site_of(folder).test_client()
    tab = Tab(client, links_of(folder)["s1"]).post({"1a": "5"})
    make_exam(tmp_path, roster=ROSTER.replace("s1,", "s0,Late Comer,late@example.edu\ns1,"))
    assert "Late Comer" in Tab(client, links_of(folder)["s0"]).text
    assert tab.reload().fields["1a"] == "5"
    online.release(folder, solutions=True)
    make_exam(tmp_path, top='seed = "another"', force=True)
    assert tab.reload().status == 404
    assert Tab(client, links_of(folder)["s1"]).fields["1a"] == ""


def test_every_kind_of_part_reaches_marking_in_versions_and_in_german(tmp_path):
    folder = make_exam(tmp_path, questions=EVERY_KIND, top='versions = 2\nlanguage = "de"')
    tab = Tab(site_of(folder).test_client(), links_of(folder)["s2"])
    assert '<html lang="de">' in tab.html
    assert f"{read_exam(folder).sheets[1].version}</span></p>" in tab.html
    picture = tab.client.get("/exam/" + re.search(r'src="(pictures/.*?)"', tab.html)[1])
    assert picture.data.startswith(b"\x89PNG")
    right = {part: key.replace(".", ",") for part, key in right_answers(folder, "s2").items()}
    tab.hand_in(right | {"2a": "Starr, wie 1.5 zeigt.\r\nZweite Zeile."})
    graded = grade(folder, [folder / "instructor/answers.sqlite"], tmp_path / "marks")
    assert graded.students[1].points == (10, 0, 10, 10, 10, 10)
    given = {row["part"]: row["given"] for row in read_rows(tmp_path / "marks/items.csv")}
    assert given["2a"] == "Starr, wie 1.5 zeigt.\nZweite Zeile."
    online.release(folder, marks=True, solutions=True, marks_from=tmp_path / "marks")
    assert re.search(r'id="score">50 .* 60 ', tab.reload().html)
    assert tab.html.count('class="key"') == len(right)


def test_every_page_is_translated(tmp_path):
    with made_up_language():
        questions = '[[questions]]\nfamily = "pratt"\nmethod = "sections"'
        table, roster = "minutes = 30\nchecks = 1", "id\n1\n2\n"
        folder = make_exam(tmp_path, table, questions, 'language = "xx"', roster)
        client, link = site_of(folder).test_client(), links_of(folder)["1"]
        pages = [Tab(client, link).text, (stale := Tab(client, link).post(start="now")).text]
        tab = Tab(client, link).post({"1a": "5"}, check="1")
        pages += [tab.text, stale.post({"1a": "6"}).text, tab.post(review="all").text]
        pages += [tab.hand_in().text, stale.post({"1b": "7"}).text]
        online.release(folder, marks=True, reasons=True)
        pages += [tab.reload().text, Tab(client, links_of(folder)["2"]).text]
    assert english_in(" ".join(pages)) <= {"Midterm"}


def test_a_link_stays_out_of_referrers_cookies_caches_and_logs(open_exam, monkeypatch, caplog):
    exam = open_exam()
    tab = exam.tab()
    assert tab.headers["Referrer-Policy"] == "no-referrer"
    assert tab.headers["Cache-Control"] == "no-store"
    assert "Set-Cookie" not in tab.headers
    monkeypatch.setattr(AnswerStore, "script", lambda *_: 1 / 0)
    assert tab.reload().status == 500
    record = logging.makeLogRecord({"msg": "Exception while serving %s", "args": (tab.address,)})
    server._without_links(record)
    assert "ZeroDivisionError" in caplog.text
    assert tab.address.rpartition("/")[2] not in caplog.text + record.getMessage()


def test_a_save_that_did_not_reach_the_disk_is_not_acknowledged(open_exam, monkeypatch):
    def full(*_):
        raise sqlite3.OperationalError("database or disk is full")

    exam = open_exam()
    tab = exam.tab()
    with monkeypatch.context() as patch:
        patch.setattr(AnswerStore, "record", full)  # after the boxes, in the same transaction
        assert tab.post({"1a": "5"}).status == 503
    assert tab.reload().fields["1a"] == ""
    (exam.folder / "instructor/answers.sqlite").unlink()
    assert tab.post({"1a": "5"}).status == 503
    assert str(exam.folder) not in tab.html


def test_text_stays_text_and_has_limits(open_exam):
    exam = open_exam()
    typed = '</textarea>"><script>alert(1)</script>{{7*7}}'
    stale, tab = exam.tab(), exam.tab().post({"1a": typed, "2a": typed, "1b": "1" * 600})
    assert (tab.fields["1a"], tab.fields["2a"]) == (typed, typed)
    assert "longer than 500" in tab.text
    pages = [tab.html, stale.post({"1a": "5"}).html]
    assert typed in unescape(stale.html)
    assert "longer than 10000 characters" in exam.tab().post({"2a": "ä" * 10_001}).text
    assert "at most 1024 KB" in exam.tab().post({"2a": "a" * 2**20}).text
    assert exam.tab().post({"seen-1a": "x"}).status == 400
    assert exam.tab().post({"2a": "語" * 10_000}).status == 200
    pages.append(exam.tab().hand_in({"2a": typed}).html)
    online.release(exam.folder, marks=True, reasons=True)
    assert "<script>alert" not in "".join([*pages, exam.tab().html])


def test_no_one_in_a_room_can_use_up_anothers_requests(open_exam):
    exam = open_exam()
    limiter = RateLimiter(lambda: 0)
    client, links = site_of(exam.folder, limiter=limiter).test_client(), links_of(exam.folder)
    for quota, name, address, status in (
        (WRONG_LINKS, "127.0.0.1", "/exam/guess", 404),
        (LINK_REQUESTS, links["s1"].rpartition("/")[2], links["s1"], 200),
    ):
        for _ in range(quota.most - 1):
            limiter.count((quota, name))
        assert [client.get(address).status_code for _ in range(2)] == [status, 429]
    assert Tab(client, links["s2"]).post({"1a": "5"}).status == 200


def test_no_practice_route_reaches_an_exam(open_exam):
    exam = open_exam()
    tab, code = exam.tab(), read_exam(exam.folder).sheets[0].code
    figure = re.search("<desc>.*?</desc>", tab.html, re.S)[0]
    for word in (tab.address.rpartition("/")[2], f"{code}.pratt.sections", "online.pratt.sections"):
        for start in ("/problems/", "/open?code=", "/assets/", "/exam/pictures/"):
            assert figure not in tab.client.get(start + word, follow_redirects=True).text
    for name in ("instructor/exam.json", "../instructor/links.csv", "pictures/..%2Fexam.json", ""):
        assert tab.client.get(f"/exam/{name}").status_code == 404
