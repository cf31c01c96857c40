import io
import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from practice_site import keys
from pypdf import PdfReader

from kingpost.generator.practice import from_code, practice_problem
from kingpost.generator.questions.solved import to_problem
from kingpost.problem_bank.catalogue import family_files

CODE = "QUIZ.n2.pratt.sections"
FIRST, SECOND = (to_problem(practice_problem(from_code(CODE), index)) for index in range(2))


@pytest.fixture
def quiz(kingpost, monkeypatch):
    def run(*lines):
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))
        result = kingpost("practice", "--code", CODE)
        assert (result.code, result.err) == (0, "")
        return " ".join(result.out.split())

    return run


def test_a_set_has_its_solutions_at_the_back_and_its_code_makes_it_again(kingpost, tmp_path):
    first, again = tmp_path / "set.pdf", tmp_path / "again.pdf"
    flags = ("--topic", "zero_force", "--level", 2, "--count", 2, "--units", "us")
    said = kingpost("practice", *flags, "--paper", "letter", "--out", first).out
    code = re.search(r"--code (\S+)", said)[1]
    assert kingpost("practice", "--code", code, "--paper", "letter", "--out", again).code == 0
    assert first.read_bytes() == again.read_bytes()
    pages = PdfReader(first).pages
    text = "".join(page.extract_text() for page in pages)
    places = [text.index(title) for title in ("Problem 1.", "Problem 2.", "Solution 1.")]
    assert places == sorted(places)
    assert code in text
    assert " ft" in text
    assert pages[0].mediabox.width == 612


def test_the_seed_decides_the_set(kingpost, tmp_path):
    def made(seed):
        out = tmp_path / "set.html"
        kingpost("practice", "--family", "howe", "--count", 1, "--seed", seed, "--out", out)
        return re.findall("<desc>.*?</desc>", out.read_text(encoding="utf-8"))

    assert made("week 3") == made("week 3") != made("week 4")


def test_a_family_file_can_be_practised(kingpost, tmp_path):
    own, out = tmp_path / "mine.toml", tmp_path / "set.tex"
    own.write_bytes(family_files()["king-post"].read_bytes())
    result = kingpost("practice", "--family", own, "--count", 1, "--out", out)
    assert "--family mine.toml --code" in result.out
    assert "tikzpicture" in out.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--topic", "joint"), "Did you mean 'joints'?"),
        (("--family", "prat"), "Did you mean 'pratt'?"),
        (("--family", "pratt", "--topic", "machines"), "no problems on the topic"),
        (("--level", 4), "Use 1, 2 or 3"),
        (("--count", 0), "Ask for 1 to 50"),
        (("--code", "AB.nonsense"), "no part of a practice code"),
        (("--code", "AB", "--count", 2), "Leave out --count"),
        (("--out", "set.docx"), "must end in .pdf"),
    ],
)
def test_bad_settings_are_refused_with_the_fix(kingpost, flags, message):
    result = kingpost("practice", *flags)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_the_quiz_counts_right_answers(quiz):
    said = quiz(*keys(FIRST), *keys(SECOND))
    assert said.count("All correct.") == 2
    assert said.endswith(f"You solved 2 of 2. For this set again: kingpost practice --code {CODE}")


def test_the_quiz_describes_the_figure_reads_diagnoses_and_hints(quiz):
    said = quiz("12 apples", keys(FIRST, 1000)[0], "hint", "hint")
    assert "Members: " in said
    assert "Cannot be read: “apples”" in said
    assert re.search(r"Read as [\d.]+ kN [TC]\. Not right\..*a factor of 1000", said)
    assert "Free-body diagram of" in said
    assert "Hint 3" not in said
    assert "You solved 0 of 2" in said


@pytest.mark.parametrize("lines", [["solution"], [""] * len(FIRST.parts) + ["y"]])
def test_the_solution_comes_on_request(quiz, lines):
    assert "Step 1." not in quiz("skip", "quit")
    said = quiz(*lines)
    assert said.index("Step 1.") < said.index("Problem 2 of 2")


def test_answers_copied_from_the_hints_do_not_count(quiz):
    said = quiz(*["hint"] * 30, *keys(FIRST))
    assert "no more hints" in said
    assert "You solved 0 of 2" in said


def test_the_figure_is_a_file_to_open_and_ctrl_c_ends_cleanly(kingpost, monkeypatch, capsys):
    pages = []

    def typing(prompt):
        if not (link := re.search(r"file://\S+", capsys.readouterr().out)):
            return "figure"
        path = Path(url2pathname(urlsplit(link[0]).path))
        pages.append((path, path.read_text(encoding="utf-8")))
        raise KeyboardInterrupt

    monkeypatch.setattr("builtins.input", typing)
    result = kingpost("practice", "--code", CODE)
    assert result.code == 0
    assert "You solved 0 of 2" in result.out
    ((path, page),) = pages
    assert "<svg" in page
    assert not path.exists()
