import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from kingpost.common.errors import InputError
from kingpost.grader.online.saving import BoxEdits
from kingpost.grader.progress.mastery import ProblemScore
from kingpost.grader.progress.store import Store, Task, Work
from kingpost.grader.results import Mark

FIXTURE = Path(__file__).parents[2] / "fixtures" / "format-1" / "practice.sqlite"
TASK = Task("first", "joints", 2, 2)
RIGHT, FLIPPED, WRONG, BLANK, UNREADABLE = (
    Mark("AB", typed, "5 kN T", "", verdict, Fraction(credit), "")
    for typed, verdict, credit in (
        ("5 T", "correct", 1),
        ("5 C", "wrong_sense", 0.5),
        ("7 T", "wrong", 0),
        ("", "blank", 0),
        ("five?", "unreadable", 0),
    )
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "practice.sqlite"


@pytest.fixture
def store(path):
    with closing(Store(path)) as opened:
        yield opened


@pytest.mark.parametrize(
    ("events", "score", "solved"),
    [
        ([(RIGHT, RIGHT)], 1, True),
        ([(RIGHT, RIGHT)] * 3, 1, True),
        ([(RIGHT, WRONG), (RIGHT, RIGHT)], 0.5, True),
        ([(FLIPPED, FLIPPED), (RIGHT, RIGHT)], 0.5, True),
        ([(RIGHT, BLANK)], 0.5, False),
        ([(RIGHT, BLANK), (RIGHT, RIGHT)], 1, True),
        ([(UNREADABLE, RIGHT), (RIGHT, RIGHT)], 1, True),
        (["solution"], 0, False),
        (["solution", (RIGHT, RIGHT)], 0, False),
        ([(RIGHT, BLANK), "solution", (RIGHT, RIGHT)], 0.5, False),
        ([(RIGHT, RIGHT), "solution", (WRONG, WRONG)], 1, True),
        ([set(), (RIGHT, RIGHT)], 1, True),
        ([{0}, (RIGHT, RIGHT)], 0.5, True),
        ([{0}, {1}, (RIGHT, RIGHT)], 0, False),
        ([(WRONG, WRONG), {0, 1}, (RIGHT, RIGHT)], 0, False),
    ],
)
def test_only_first_unaided_answers_count(store, events, score, solved):
    """An event is a check, the solution, or a hint as the set of parts that it shows."""
    for number, event in enumerate(events):
        if event == "solution":
            store.record_solution("a", TASK, ("", ""))
        elif isinstance(event, set):
            store.record_hint("a", TASK, ("", ""), number, event)
        else:
            store.record_attempt("a", TASK, event)
    checks = sum(isinstance(event, tuple) for event in events)
    assert store.outcomes("a") == [ProblemScore("joints", 2, score, solved, checks)]


def test_forgetting_one_student_leaves_the_others(store):
    for student in "ab":
        store.record_attempt(student, TASK, (RIGHT, WRONG))
    store.forget("b")
    assert store.work("b", TASK) == Work(("", ""), ("", ""))
    store.record_attempt("b", TASK, (RIGHT, RIGHT))
    assert store.outcomes("b") == [ProblemScore("joints", 2, 1, True, 1)]
    assert store.outcomes("a") == [ProblemScore("joints", 2, 0.5, False, 1)]


def test_two_servers_on_one_file_lose_no_attempt(store, path):
    with closing(Store(path)) as other, ThreadPoolExecutor(16) as pool:

        def check(number):
            (store, other)[number % 2].record_attempt(f"s{number % 5}", TASK, (WRONG, RIGHT))

        list(pool.map(check, range(200)))
    assert [store.work(f"s{number}", TASK).attempts for number in range(5)] == [40] * 5


def test_a_database_of_format_1_opens_with_the_same_progress(path):
    """It holds two invented students. Never make it again: it stands for users' own files.

    On "first", a checked (RIGHT, FLIPPED), took hint 0 and checked (RIGHT, RIGHT). On "second",
    a saw the solution. On "first", b checked (WRONG, BLANK).
    """
    shutil.copy(FIXTURE, path)
    with closing(Store(path)) as store:
        assert store.outcomes("a") == [
            ProblemScore("joints", 2, 0.75, True, 2),
            ProblemScore("frames", 1, 0, False, 0),
        ]
        assert store.outcomes("b") == [ProblemScore("joints", 2, 0, False, 1)]
        assert store.work("a", TASK) == Work(("5 T", "5 T"), ("5 T", "5 T"), 2, (0,), False, True)
        store.record_attempt("b", TASK, (RIGHT, RIGHT))
        assert store.outcomes("b") == [ProblemScore("joints", 2, 0.5, True, 2)]


def run_sql(statement):
    def change(path):
        with closing(sqlite3.connect(path)) as database:
            database.execute(statement)

    return change


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (run_sql("PRAGMA user_version = 3"), "from a newer Kingpost .format 3"),
        (run_sql("PRAGMA application_id = 0"), "another program's database"),
        (run_sql("DROP TABLE credits"), "is damaged"),
        (lambda path: path.write_bytes(b"name,score\n" * 100), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096), "is damaged"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused_by_name_and_left_alone(path, spoil, message):
    shutil.copy(FIXTURE, path)
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=f"practice.sqlite .*{message}"):
        Store(path)
    assert path.read_bytes() == before


def test_format_1_keeps_what_was_typed_and_is_migrated_once(path):
    shutil.copy(FIXTURE, path)
    with closing(Store(path)) as store:
        box = store.work("b", TASK).boxes["answer-0"]
        assert box.text == "7 T"
        store.save("b", TASK, BoxEdits({"answer-0": ""}, {"answer-0": box.revision}))
    with closing(Store(path)) as store:
        assert store.work("b", TASK) == Work(("", ""), ("7 T", ""), 1)


def test_a_database_of_format_2_opens_with_the_same_progress(path):
    """Never make it again. An invented student checked (RIGHT, WRONG); a stale tab then saved."""
    shutil.copy(FIXTURE.parents[1] / "format-2" / "practice.sqlite", path)
    with closing(Store(path)) as store:
        assert store.outcomes("a") == [ProblemScore("joints", 2, 0.5, False, 1)]
        work = store.work("a", TASK)
        assert (work, work.boxes["answer-1"].rival) == (
            Work(("5 T", "8 T"), ("5 T", "7 T"), 1),
            "7 T",
        )
        store.forget("a")
    assert b"8 T" not in path.read_bytes()
