import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from bank_helpers import damaged
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from kingpost.common.errors import InputError
from kingpost.generator.exam import Student
from kingpost.generator.exam_file import read_plan
from kingpost.generator.stored import EXAM_FILE, read_exam, write_exam
from kingpost.generator.variants.issuing import issue_exam

FINAL = Path(__file__).parents[2] / "examples" / "final.toml"
STUDENTS = [Student("007", 'Zoë "Z" ]\n', "z@example.edu", ("zoe",)), Student("8")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    issue_exam(read_plan(FINAL), STUDENTS, folder, spares=1)
    return folder


def saved_as(tmp_path, content):
    (tmp_path / EXAM_FILE).parent.mkdir(exist_ok=True)
    (tmp_path / EXAM_FILE).write_bytes(content)
    return tmp_path


def test_an_exam_survives_being_read_and_written(folder, tmp_path):
    exam = read_exam(folder)
    assert [sheet.student for sheet in exam.sheets] == [*STUDENTS, None]
    write_exam(exam, tmp_path)
    again = read_exam(tmp_path)
    assert (again.questions, list(again.variants)) == (exam.questions, list(exam.variants))
    assert exam.variants[-1] == exam.variants[1:][1] == list(exam.variants)[2]


def test_the_file_keeps_the_seed_secret_and_pickles_without_its_variants(folder):
    assert b"secret" not in (folder / EXAM_FILE).read_bytes()
    pickled = pickle.dumps(read_exam(folder))
    assert len(pickled) < 4000
    assert pickle.loads(pickled).variants[0].student == STUDENTS[0]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: json.dumps(json.loads(text), indent=2, sort_keys=True).encode(),
        lambda text: json.dumps(json.loads(text), ensure_ascii=False).encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace('"angle":90.0', '"angle":90').encode(),
    ],
)
def test_another_layout_reads_the_same(folder, tmp_path, save):
    text = (folder / EXAM_FILE).read_text(encoding="utf-8")
    resaved = read_exam(saved_as(tmp_path, save(text)))
    assert [p.parts for v in resaved.variants for p in v.problems] == [
        p.parts for v in read_exam(folder).variants for p in v.problems
    ]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged: it is cut short"),
        (lambda text: b"", "damaged: it is cut short"),
        (lambda text: b"[]", "damaged: its fields are not those"),
        (lambda text: b"\xff\xff\xff", "damaged: it is not text"),
        (
            lambda text: text.replace(b'"precise":"', b'"precise":"1', 1),
            "variant .{6} has been changed",
        ),
        (
            lambda text: text.replace(b'"points":"6"', b'"points":"7"', 1),
            "rules or students have been changed",
        ),
        (lambda text: text.replace(b'"exam":', b'"test":', 1), "the field 'exam' is missing"),
        (
            lambda text: b"\n".join(text.split(b"\n")[:1] + text.split(b"\n")[2:]),
            "variant .{6} is missing",
        ),
        (lambda text: b'{"format": 3}', "format 3, from a newer Kingpost"),
    ],
)
def test_damage_is_refused_by_name(folder, tmp_path, damage, message):
    saved_as(tmp_path, damage((folder / EXAM_FILE).read_bytes()))
    with pytest.raises(InputError, match=rf"exam\.json.*{message}"):
        read_exam(tmp_path)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_any_change_is_refused_or_makes_no_difference(folder, tmp_path, data):
    changed = data.draw(damaged(json.loads((folder / EXAM_FILE).read_bytes())))
    try:
        exam = read_exam(saved_as(tmp_path, json.dumps(changed).encode()))
    except InputError:
        return
    assert list(exam.variants) == list(read_exam(folder).variants)


def test_reading_needs_no_sympy(folder):
    script = (
        "import sys; from kingpost.generator import read_exam; import kingpost.generator.rules;"
        "read_exam(sys.argv[1]).variants[0]; sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script, folder], check=False).returncode == 0
