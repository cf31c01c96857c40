"""Practice saves as an exam does, and has its next problems ready."""

from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
from online_exam import Tab
from practice_site import JOBS, Student, keys, problem_at, site_in

from kingpost.app.web.job_cache import JobCache
from kingpost.app.web.problem_stock import ProblemStock
from kingpost.common.translation import in_language
from kingpost.generator.practice import PracticeSet

CODE = "SITE.pratt.sections"
WANTED = PracticeSet("NEW", topic="sections", level=2)


@pytest.fixture
def student(tmp_path):
    return Student(site_in(tmp_path), CODE)


def test_a_stale_tab_blanks_nothing(student):
    right = keys(student.problem)
    first, stale = (Tab(student.client, student.address) for _ in range(2))
    first.post({"answer-0": right[0]})
    assert "2 of 3 correct" in stale.post({"answer-1": right[1]}).text
    # The form of the release before had no revisions.
    assert "Problem solved." in student.send(["", "", right[2]])


def test_a_box_is_saved_unchecked_and_can_be_emptied(student):
    tab = Tab(student.client, student.address)
    for text, reading in (("12 C", "Read as 12 kN C."), ("", "")):
        reply = tab.client.post(f"{tab.address}/1/save", data=tab.fields | {"answer-1": text})
        assert reply.json["boxes"]["answer-1"]["reading"] == reading
        assert tab.reload().fields["answer-1"] == text
    assert student.row("sections") == "Not tried yet"


def test_a_double_click_is_one_check_and_choosing_an_answer_is_none(student):
    stale = Tab(student.client, student.address)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(student.send, [["98765"]] * 2))
    assert student.row("sections") == "0 of 1 1 0%"
    stale.client.post(f"{stale.address}/1/save", data=stale.fields | {"answer-0": "5"})
    assert "saved a different answer here: 98765" in stale.reload().text
    assert "saved a different answer" not in stale.post(keep="answer-0").text
    assert student.row("sections") == "0 of 1 1 0%"


def test_the_next_problem_of_a_set_is_drawn_while_this_one_is_worked(student):
    student.open("AHEAD.n2.pratt.sections")
    assert JOBS.has((PracticeSet("AHEAD", 2, "pratt", "sections"), 2))


def stocked(jobs, count):
    stock = ProblemStock(jobs)
    assert stock.take(WANTED, "first") == WANTED
    assert len(list(islice(stock.refill(), count))) == count
    return stock


def test_a_new_problem_is_ready_and_is_the_one_that_its_code_gives(tmp_path):
    jobs = JobCache(lambda: ThreadPoolExecutor(1), 1)
    stock = stocked(jobs, 2)
    jobs.close()  # nothing more can be drawn, and the first has been dropped from the cache
    client = site_in(tmp_path, problems=jobs, stock=stock).test_client()
    addresses = [client.get("/next?topic=sections&level=2").location for _ in range(2)]
    assert len(set(addresses)) == 2
    assert problem_at(addresses[1]).statement in Tab(client, addresses[1]).text


def test_in_a_rush_classmates_share_but_nobody_gets_a_problem_twice():
    stock = stocked(JOBS, 2)
    taken = [stock.take(WANTED, student) for student in "abcd"]
    assert sorted(map(taken.count, taken)) == [2] * 4
    assert WANTED not in taken
    assert {taken[0], stock.take(WANTED, "a")} == set(taken)
    assert stock.take(WANTED, "a") == WANTED
    with in_language("de"):  # whose figures have other numbers
        assert stock.take(WANTED, "e") == WANTED
