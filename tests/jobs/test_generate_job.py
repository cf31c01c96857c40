import dataclasses
import os
import subprocess
import sys

import pytest
from bank_helpers import exam_file

from kingpost.generator import read_exam
from kingpost.generator.exam import Student
from kingpost.generator.questions import solved
from kingpost.jobs import generate
from kingpost.render import papers
from kingpost.statics import InputError

QUESTION = 'family = "link-frame"\npoints = 6'


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(tmp_path, out):
    def job(roster=("a", "b"), top="seed = 7", question=QUESTION, format="html", **options):
        exam = exam_file(tmp_path, question, top=top)
        return generate(exam, out, roster=roster, format=format, **options)

    return job


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def solutions(out):
    return {path.name: text for path, text in contents(out / "instructor/solutions").items()}


def test_the_result_and_the_callback_say_what_was_done_and_nothing_is_printed(run, out, capfd):
    steps = []
    first = run(spares=1, progress=lambda *step: steps.append(step))
    assert set(first.files) == set(contents(out))
    assert [sheet.student and sheet.student.id for sheet in first.sheets] == ["a", "b", None]
    assert first.summary[0] == f"3 variants in {out} (1 spare)."
    assert steps == [(stage, n, 3) for stage in ("Drawing variants", "Printing") for n in range(4)]
    late = run(["a", "b", "c"])
    assert late.added == {late.sheets[2].code}
    assert capfd.readouterr() == ("", "")
    with pytest.raises(dataclasses.FrozenInstanceError):
        late.notes = ()


def test_a_script_needs_no_main_guard_though_workers_start(tmp_path):
    exam_file(tmp_path, QUESTION)
    script = 'from kingpost.jobs import generate\nprint("once")\n'
    script += 'print(len(generate("exam.toml", "exam", count=13, format="none").sheets))'
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    environment = os.environ | {"KINGPOST_JOBS": "2"}
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, env=environment, capture_output=True
    )
    assert (done.stdout.split(), done.stderr) == ([b"once", b"13"], b"")


@pytest.mark.parametrize(
    "roster",
    [
        ("class.csv", b"id,name,email\na,Ann,ann@example.edu\nb,,\n"),
        [("a", "Ann", "ann@example.edu"), "b"],
        iter([Student("a", "Ann", "ann@example.edu"), Student("b")]),
    ],
    ids=["upload", "text", "students"],
)
def test_a_roster_in_memory(run, roster):
    students = [sheet.student for sheet in run(roster, format="none").sheets]
    assert students == [Student("a", "Ann", "ann@example.edu"), Student("b")]


def test_notes_are_returned_and_heard_as_they_come(run):
    heard = []
    result = run(("c.csv", b"id,role\na,student\nt,teacher\n"), format="none", notify=heard.append)
    assert list(result.notes) == heard
    assert "c.csv, row 3 was left out" in heard[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "docx"}, "`format` is 'docx'. Give one of 'pdf', 'tex', 'html', 'none'"),
        ({"count": 2}, "either `roster` or `count`"),
        ({"roster": None}, "either `roster` or `count`"),
        ({"roster": None, "count": "2"}, "`count` is '2'. Give a number from 1"),
        ({"spares": -1}, "`spares` is -1"),
        ({"update": True, "force": True}, "not both"),
        ({"force": "no"}, "`force` is 'no'"),
        ({"sheet": 1}, "`sheet` is 1. Give text"),
        ({"roster": 5}, "`roster` is 5"),
        ({"roster": []}, "lists no students"),
        ({"roster": ["a", "A"]}, "row 2: the id 'A' is a duplicate"),
        ({"roster": [("", "Ann")]}, "row 1: the id is blank for Ann"),
        ({"roster": ["a", 7]}, "row 2: 7 is not a student"),
        ({"roster": ["class.csv"]}, "Give a file by itself"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(run, out, options, message):
    with pytest.raises(InputError, match=message):
        run(**options)
    assert not out.exists()


def test_without_solutions_nothing_is_solved_to_print_and_a_later_run_adds_them(
    run, out, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr(papers, "solution_of", lambda problem: pytest.fail("solved again"))
        run(solutions=False)
    assert not (out / "instructor/solutions").exists()
    typed = (out / "answers.csv").read_bytes().replace(b",,,", b",1.5 T,2,3", 1)
    (out / "answers.csv").write_bytes(typed)
    before = contents(out)
    assert {out / "print.html", out / "instructor/key.html", out / "students/a.html"} < set(before)
    run()
    assert sorted(solutions(out)) == ["a.html", "b.html"]
    assert before.items() < contents(out).items()


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        ({}, "ab"),
        ({"roster": ["c", "a", "b"]}, "ab"),
        ({"format": "none", "update": True}, "ab"),
        ({"force": True}, "ab"),
        ({"update": True, "top": 'seed = 7\ninstructions = "Closed book."'}, "ab"),
        ({"roster": ["a", ("b", "Иван")]}, "a"),  # the file's name stays, but not its heading
        ({"update": True, "top": 'seed = 7\ntitle = "Resit"'}, ""),
        ({"update": True, "question": QUESTION.replace("6", "9")}, ""),
        ({"force": True, "top": "seed = 8"}, ""),
    ],
)
def test_a_run_without_solutions_keeps_just_those_that_a_full_run_would_repeat(
    run, out, change, kept
):
    run()
    run(**change, solutions=False)
    left = solutions(out)
    assert sorted(left) == [f"{student}.html" for student in kept]
    run(**change | {"format": "html"})
    assert left.items() <= solutions(out).items()


def test_the_flag_for_no_solutions(kingpost, tmp_path, out):
    exam = exam_file(tmp_path, QUESTION)
    assert kingpost("generate", exam, "--count", 1, "--out", out, "--no-solutions").code == 0
    assert {path.name for path in out.rglob("*.pdf")} == {"S001.pdf", "print.pdf", "key.pdf"}
    assert len(read_exam(out).variants) == 1


def test_what_a_run_draws_is_printed_without_being_solved_again(tmp_path, monkeypatch):
    """At 36°, an expression that was worked out afresh would print as nested roots."""
    monkeypatch.setenv("KINGPOST_JOBS", "1")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.toml").write_text(
        'members = ["AB", "BC"]\njoints = { A = [0, 0], B = [2, 0], C = [0, 1] }\n'
        'supports = { A = "pin", C = "pin" }\nloads = [{ at = "B", size = 5, angle = -36 }]\n',
        encoding="utf-8",
    )
    sources = 'structure = "own.toml"', 'family = "a-frame"', 'family = "howe"\nkind = "capacity"'
    tables = "".join(f"[[questions]]\n{source}\n" for source in sources)
    (tmp_path / "exam.toml").write_text(f"seed = 1\n{tables}", encoding="utf-8")
    with monkeypatch.context() as patch:
        calls, solve = [], solved.solve
        patch.setattr(solved, "solve", lambda structure: calls.append(1) or solve(structure))
        generate("exam.toml", "at-once", count=2, format="html")
        assert len(calls) == 1  # the fixed structure, as the exam file is read
    generate("exam.toml", "later", count=2, format="none")
    generate("exam.toml", "later", count=2, format="html")
    first, second = (
        tmp_path / out / "instructor/solutions/S002.html" for out in ("at-once", "later")
    )
    assert first.read_bytes() == second.read_bytes()
