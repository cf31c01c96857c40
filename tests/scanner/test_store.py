import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from scanned_exam import FIRST, SECOND, reported
from small_exam import read_rows

from kingpost.common.errors import InputError
from kingpost.jobs import grade, scan
from kingpost.scanner.simulation import Written


@pytest.fixture
def store(exam, tmp_path):
    exam.scan(tmp_path, page=exam.page(FIRST | {"1b": Written("6024.8 C", struck=True)}))
    return exam.store(tmp_path)


def test_a_doubt_is_reviewed_until_it_is_confirmed_and_then_earns_its_mark(exam, store, tmp_path):
    def marked():
        store.write_answers()
        grade(exam.folder, [tmp_path / "read/answers.csv"], tmp_path / "marks")
        items = read_rows(tmp_path / "marks/items.csv")
        return {item["part"]: item["verdict"] for item in items if item["student_id"] == "S001"}

    (doubt,) = store.doubts()
    assert (doubt.part, doubt.page, doubt.student) == ("1b", 2, exam.stored.sheets[0].student)
    assert "struck out" in doubt.reason
    assert store.picture(doubt.code, "1b").startswith(b"\xff\xd8")
    assert marked() == {"1a": "wrong", "1b": "unreadable", "1c": "wrong", "2a": "unreadable"}
    store.confirm(doubt.code, "1b", exam.stored.variants[0].problems[0].parts[1].precise[:8])
    assert (marked()["1b"], store.doubts()) == ("correct", [])
    assert store.undo() == (doubt.code, "1b")
    assert (store.undo(), store.doubts()) == (None, [doubt])


def test_what_the_marker_cannot_read_is_refused(exam, store):
    with pytest.raises(InputError, match="leave it for review"):
        store.confirm(exam.codes[0], "1b", "1.2.3.4")
    with pytest.raises(InputError, match="has been scanned"):
        store.confirm(exam.codes[1], "1b", "5")
    with pytest.raises(InputError, match="No scanned page"):
        store.page_picture("../scans")
    assert len(store.doubts()) == 1


def test_later_scans_keep_what_was_confirmed(exam, store, second, tmp_path):
    store.confirm(exam.codes[0], "1b", "77 T")
    store.confirm(exam.codes[0], "2a", "")  # its page is missing, and then turns up
    late = exam.page({"2a": "none"}, number=3)
    again = exam.page(FIRST | {"1b": Written("6024.8 C", struck=True)})[::-1, ::-1]
    exam.scan(tmp_path, late=late, second=second, again=again)
    assert exam.read(tmp_path, parts=["1b", "2a"]) == {"1b": "77 T", "2a": "none"}
    assert exam.read(tmp_path, 1) == SECOND


def test_edits_to_the_table_are_kept(exam, store, second, tmp_path):
    path = tmp_path / "read/answers.csv"
    edited = path.read_text("utf-8").replace(exam.read(tmp_path)["1b"], "77 T").replace(",", ";")
    edited = edited.replace("variant;1a", "Variant;1A").replace("?page missing", "")
    path.write_text(edited.replace("-4203.5", "-4203,50"), encoding="utf-8")
    result = exam.scan(tmp_path, second=second)
    assert exam.read(tmp_path) == FIRST | {"1b": "77 T"}
    assert "count as confirmed: 1." in result.notes[-1]
    assert "77 T" in (tmp_path / "read/answers-edited-1.csv").read_text("utf-8")


def test_a_killed_process_loses_no_confirmation(exam, store, tmp_path):
    script = (
        "import os, sys\n"
        "from kingpost.generator.stored import read_exam\n"
        "from kingpost.scanner.store import ScanStore\n"
        "ScanStore(read_exam(sys.argv[1]), sys.argv[2]).confirm(sys.argv[3], '1b', '77 T')\n"
        "os._exit(9)"
    )
    command = [sys.executable, "-c", script, exam.folder, store.out, exam.codes[0]]
    assert subprocess.run(command).returncode == 9
    scan(exam.folder, [], store.out)
    assert exam.read(tmp_path)["1b"] == "77 T"


def test_threads_may_confirm_at_once(exam, store, tmp_path):
    def confirm(part):
        for number in range(5):
            store.confirm(exam.codes[0], part, str(number))
            assert store.write_answers() == []

    with ThreadPoolExecutor() as pool:
        list(pool.map(confirm, FIRST))
    assert exam.read(tmp_path) == dict.fromkeys(FIRST, "4")


def test_a_spare_sheet_is_nobodys_until_a_person_confirms_its_id(exam, tmp_path):
    exam.scan(tmp_path, cover=exam.page({"id": "0042"}, 2, 1), page=exam.page(FIRST, 2))
    store = exam.store(tmp_path)
    (doubt,) = store.doubts()
    assert (doubt.part, doubt.text) == ("id", "0042")
    assert exam.read(tmp_path, 2, ["student_id"]) == {"student_id": ""}
    assert [row["page"] for row in reported(tmp_path, "missing")][:2] == ["all", "all"]
    store.confirm(doubt.code, "id", "S001")
    store.write_answers()
    result = grade(exam.folder, [tmp_path / "read/answers.csv"], tmp_path / "marks")
    assert {each.student.id: each.code for each in result.students}["S001"] == doubt.code
