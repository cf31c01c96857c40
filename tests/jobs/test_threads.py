"""The jobs as a threaded server calls them."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from bank_helpers import exam_file
from small_exam import store_exam

from kingpost.common.files.staging import staged, write_file
from kingpost.jobs import export, generate, grade
from kingpost.statics import InputError

PATIENCE = 120  # seconds


def together(function, items):
    with ThreadPoolExecutor(len(items)) as threads:
        return list(threads.map(function, items))


def meeting(parties):
    """Return a progress callback that holds each job until all are at the start of a stage."""
    barrier = Barrier(parties)
    return lambda stage, done, total: done or barrier.wait(PATIENCE)


@pytest.mark.parametrize(
    ("workers", "count", "format"), [("1", 3, "pdf"), ("2", 13, "none")], ids=["alone", "workers"]
)
def test_two_exams_at_once_are_what_each_is_alone(tmp_path, monkeypatch, workers, count, format):
    exams = []
    for seed in (1, 2):
        (tmp_path / str(seed)).mkdir()
        top = f'seed = {seed}\ntitle = "Exam {seed}"'
        exams.append(exam_file(tmp_path / str(seed), 'family = "link-frame"', top=top))

    def contents(exam, name, progress=None):
        made = generate(exam, exam.parent / name, count=count, format=format, progress=progress)
        return [file.read_bytes() for file in made.files]

    monkeypatch.setenv("KINGPOST_JOBS", workers)
    progress = meeting(2)
    at_once = together(lambda exam: contents(exam, "at-once", progress), exams)
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    assert at_once == [contents(exam, "alone") for exam in exams]


def test_two_markings_at_once_keep_their_own_marks_and_notes(tmp_path):
    store_exam(tmp_path)
    progress = meeting(2)

    def mark(name):
        table = f"id,1a,{name}\n007,{'12.5' if name == 'right' else '99'},x\n"
        result = grade(tmp_path, [("a.csv", table.encode())], tmp_path / name, progress=progress)
        return result.students[0].score, result.notes

    assert together(mark, ["right", "wrong"]) == [
        (3, ("a.csv: columns not used: 'right'.",)),
        (0, ("a.csv: columns not used: 'wrong'.",)),
    ]


def test_a_second_job_on_one_folder_is_refused_and_the_first_finishes(tmp_path):
    exam, out = exam_file(tmp_path, 'family = "link-frame"'), tmp_path / "out"
    store_exam(tmp_path / "small")
    rivals = [
        lambda: generate(exam, out, count=1, format="none"),
        lambda: grade(tmp_path / "small", {"007": {"1a": "1"}}, out),
    ]

    def refused(rival):
        with pytest.raises(InputError, match="another Kingpost run is writing here"):
            rival()

    first = generate(
        exam, out, count=2, format="none", progress=lambda *_: together(refused, rivals)
    )
    assert all(file.is_file() for file in first.files)
    exported = export(out, tmp_path / "bank.xml", to="moodle", count=1)
    assert (exported.variants, exported.files) == ((1,), (tmp_path / "bank.xml",))


def test_the_lock_admits_one_thread_at_a_time(tmp_path):
    inside, counts, refusals = [], [], set()

    def contend(name):
        for _ in range(300):
            try:
                with staged(tmp_path / "out") as folder:
                    inside.append(name)
                    (folder / "a.txt").write_bytes(b"a")
                    counts.append(len(inside))
                    inside.remove(name)
            except InputError as error:
                refusals.add(str(error).partition(": ")[2])

    together(contend, range(4))
    assert set(counts) == {1}
    assert refusals <= {"another Kingpost run is writing here. Let it finish, then run this again."}


def test_files_written_side_by_side_keep_their_own_content(tmp_path):
    def write(name):
        for _ in range(100):
            write_file(tmp_path / name, name.encode() * 10_000)
            assert (tmp_path / name).read_bytes() == name.encode() * 10_000

    together(write, "abcd")
