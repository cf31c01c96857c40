import tomllib

import pytest
from bank_helpers import exam_file, rows_of

from kingpost.generator.stored import EXAM_FILE, read_exam
from kingpost.statics.reading.structure_file import from_data
from kingpost.statics.solver import solve

QUESTION = 'family = "link-frame"\npoints = 6'


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def generate(kingpost, tmp_path, out):
    def run(ids, *flags, top="seed = 7", format="none"):
        roster = tmp_path / "roster.csv"
        roster.write_text("student_id,name\n" + "".join(f"{i},Name {i}\n" for i in ids), "utf-8")
        exam = exam_file(tmp_path, QUESTION, top=top)
        return kingpost(
            "generate", exam, "--roster", roster, "--out", out, "--format", format, *flags
        )

    return run


def variants(out):
    return {variant.student.id: variant for variant in read_exam(out).variants if variant.student}


def fill_in(out, change=lambda text: text.encode()):
    text = (out / "answers.csv").read_bytes().decode().replace(",,,", ",1.5 T,2,3", 1)
    (out / "answers.csv").write_bytes(change(text))
    return change(text)


def test_init_writes_an_exam_that_generates_and_is_never_overwritten(kingpost, tmp_path, out):
    assert kingpost("init", tmp_path / "a").code == kingpost("init", tmp_path / "b").code == 0
    first, second = ((tmp_path / name / "exam.toml").read_bytes() for name in "ab")
    assert first != second
    assert kingpost("init", tmp_path / "a").code == 2
    assert (tmp_path / "a" / "exam.toml").read_bytes() == first
    files = tmp_path / "a" / "exam.toml", "--roster", tmp_path / "a" / "roster.csv"
    assert "3 variants" in kingpost("generate", *files, "--out", out, "--format", "none").out


def test_the_key_is_the_solution_of_what_show_prints(generate, kingpost, out):
    assert "Copying: no classmate's key matches" in generate("ab", "--spares", 1).out
    assert list(rows_of(out / "answers.csv")[0]) == [
        "student_id",
        "name",
        "variant",
        "1a",
        "1b",
        "1c",
    ]
    key = rows_of(out / "instructor" / "key.csv")
    assert [row["student_id"] for row in key] == [*"aaabbb", "", "", ""]
    for row in key:
        who = row["student_id"] or row["variant"].lower()
        shown = kingpost("show", out, "--student", who, "--question", 1).out
        quantity = solve(from_data(tomllib.loads(shown))).quantities[row["quantity"]]
        assert float(row["value"]) == pytest.approx(quantity.value, rel=1e-9)
        assert (row["exact"], row["sense"], row["points"]) == (
            str(quantity.exact),
            quantity.sense or "",
            "2",
        )


@pytest.mark.parametrize(
    ("student", "question", "message"),
    [("z", 1, "no student or variant 'z'"), ("a", 0, "Give 1 to 1")],
)
def test_show_refuses_what_is_not_there(generate, kingpost, out, student, question, message):
    generate("a")
    result = kingpost("show", out, "--student", student, "--question", question)
    assert result.code == 2
    assert message in result.err


def test_late_and_dropped_students_change_no_other_sheet(generate, out):
    generate("bcd", format="html")
    before, sheets = variants(out), {p: p.read_bytes() for p in (out / "students").iterdir()}
    assert (
        "1 new, 3 as issued before, 1 of students no longer" in generate("dab", format="html").out
    )
    assert list(variants(out)) == [*"dabc"]
    assert all(variants(out)[i] == before[i] for i in before)
    assert {path: path.read_bytes() for path in sheets} == sheets


def test_late_rows_are_added_to_filled_in_answers_once(generate, out):
    generate("ab")
    filled = fill_in(out)
    generate("abc")
    generate("abc")
    assert (out / "answers.csv").read_bytes().startswith(filled)
    assert [row["student_id"] for row in rows_of(out / "answers.csv")] == [*"abc"]


def test_answers_saved_by_a_spreadsheet_are_left_alone(generate, out):
    generate("ab")
    filled = fill_in(out, lambda text: text.replace(",", ";").encode("utf-16"))
    assert "answers-late-1.csv" in generate("abc").out
    generate("abc")
    assert (out / "answers.csv").read_bytes() == filled
    assert [row["student_id"] for f in out.glob("answers-*") for row in rows_of(f)] == ["c"]


def test_another_exam_needs_force_and_loses_nothing(generate, out):
    generate("ab", format="html")
    filled, stored = fill_in(out), (out / EXAM_FILE).read_bytes()
    refused = generate("a", top="seed = 8")
    assert refused.code == 2
    assert "--force" in refused.err
    assert (out / EXAM_FILE).read_bytes() == stored
    assert generate("a", "--force", top="seed = 8", format="html").code == 0
    assert (out / "answers-old-1.csv").read_bytes() == filled
    assert (out / "instructor" / "exam-old-1.json").read_bytes() == stored
    assert len(rows_of(out / "answers.csv")) == len(list((out / "students").iterdir())) == 1


def test_new_rules_need_update_and_keep_the_problems(generate, out):
    generate("ab")
    before, top = variants(out), "seed = 7\n[marking]\nwrong_sense = 0"
    assert "--update" in generate("ab", top=top).err
    assert generate("ab", "--update", top=top).code == 0
    assert variants(out) == before
    assert read_exam(out).questions[0].marking.wrong_sense == 0


def test_running_again_restores_what_a_stopped_run_left_out(generate, out):
    generate("ab", format="html")
    files = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    for path in files.keys() - {out / EXAM_FILE}:
        path.unlink()
    assert generate("ab", format="html").code == 0
    assert {path: path.read_bytes() for path in files} == files


def test_a_failed_run_leaves_no_folder(kingpost, tmp_path, out):
    exam = exam_file(tmp_path, 'family = "a-frame"\nmethod = "joints"')
    assert kingpost("generate", exam, "--count", 2, "--out", out).code == 2
    assert [path.name for path in tmp_path.iterdir()] == ["exam.toml"]


def test_a_narrow_exam_says_that_it_misses_the_aim(kingpost, tmp_path, out):
    exam = exam_file(
        tmp_path, 'family = "tripod"\n[questions.parameters]\nh=4\na=2\nb=2\nc=3\nd=2\nP=20\nH=4'
    )
    printed = kingpost("generate", exam, "--count", 2, "--out", out, "--format", "none").out
    assert "more than 100%" in printed
    assert "The aim of 20% is not met" in printed
