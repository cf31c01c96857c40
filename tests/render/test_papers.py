import csv
import re
from dataclasses import replace

import pytest
from printed import HOSTILE, NAMES, compiled, needs, page_texts

from kingpost.app import main
from kingpost.generator.questions.solved import solution_of
from kingpost.generator.stored import read_exam
from kingpost.render import papers
from kingpost.render.content.sheets import practice_document
from kingpost.render.document.formats import encoded
from kingpost.render.file_names import file_stems
from kingpost.render.papers import write_papers

ROSTER = [("007", NAMES[2]), ("../x", HOSTILE[1] + HOSTILE[2]), ("12", NAMES[0])]
EVERY_KIND = [
    ("a-frame", "pins"),
    ("pliers", "machine"),
    ("hinged-rod", "reactions"),
    ("howe-roof", "zero_force"),
    ("pratt", "classify"),
    ("king-post", "symbolic"),
    ("king-post", "capacity"),
]


def issued(folder, questions, roster, *flags):
    text = 'title = "Quiz <1> & 100%"\nseed = 5\ninstructions = "No notes.\\nUse a pen."\n'
    text += "".join(f'[[questions]]\nfamily = "{f}"\nkind = "{kind}"\n' for f, kind in questions)
    (folder / "exam.toml").write_text(text, encoding="utf-8")
    with (folder / "roster.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("student_id", "name"), *roster])
    words = ["generate", folder / "exam.toml", "--roster", folder / "roster.csv", *flags]
    assert main([*map(str, words), "--out", str(folder / "out"), "--format", "none"]) == 0
    return read_exam(folder / "out")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("papers")


@pytest.fixture(scope="module")
def exam(folder):
    questions = [("king-post", "joints"), ("pratt", "sections"), ("link-frame", "reactions")]
    exam = issued(folder, questions, ROSTER, "--spares", 1)
    assert write_papers(exam, folder / "out") == []
    return exam


@pytest.fixture(scope="module")
def every_kind(tmp_path_factory):
    return issued(tmp_path_factory.mktemp("kinds"), EVERY_KIND, [("1", NAMES[4])])


def sheet_of(exam, folder, sheet, subfolder="students"):
    return folder / "out" / subfolder / f"{file_stems(exam.sheets)[sheet.code]}.pdf"


def key_rows(folder, code):
    with (folder / "out/instructor/key.csv").open(encoding="utf-8-sig", newline="") as file:
        return [row for row in csv.DictReader(file) if row["variant"] == code]


def numbers_in(text):
    return [float(number) for number in re.findall(r"\d+\.?\d*", text)]


def test_every_page_names_its_owner_and_is_numbered(exam, folder):
    assert len(list((folder / "out/students").iterdir())) == 4
    for sheet, (student_id, name) in zip(exam.sheets, [*ROSTER, ("___", "Name ___")], strict=True):
        pages = page_texts(sheet_of(exam, folder, sheet))
        assert len(pages) == 4
        for number, page in enumerate(pages, 1):
            for words in (name, f"ID {student_id}", sheet.code, f"Page {number} of 4"):
                assert words in page


def test_a_sheet_has_the_rules_and_a_box_for_each_part_but_no_answer(exam, folder):
    for variant, sheet in zip(exam.variants, exam.sheets, strict=True):
        text = " ".join(page_texts(sheet_of(exam, folder, sheet)))
        for words in ("Quiz <1> & 100%", "Use a pen.", "Tension is positive", "3 significant"):
            assert words in text
        assert all(problem.statement in text for problem in variant.problems)
        for row in key_rows(folder, sheet.code):
            assert f"{row['part']} " in text
            if len(size := f"{abs(float(row['value'])):.4g}") == 5:
                assert size not in text


def test_the_print_file_is_the_sheets_in_roster_order(exam, folder):
    pages = [page for sheet in exam.sheets for page in page_texts(sheet_of(exam, folder, sheet))]
    assert page_texts(folder / "out/print.pdf") == pages


def test_the_printed_key_and_solutions_agree_with_key_csv(exam, folder):
    key = " ".join(page_texts(folder / "out/instructor/key.pdf"))
    for sheet in exam.sheets:
        own = key.partition(sheet.code)[2].partition("Variant")[0]
        worked = " ".join(page_texts(sheet_of(exam, folder, sheet, "instructor/solutions")))
        assert "Step 1." in worked
        for row in key_rows(folder, sheet.code):
            entry = re.search(rf"{row['part']} {row['quantity']}: (−?)(\S+)(?: \S+ ([TC])\b)?", own)
            value = float(entry[2]) * (-1 if entry[1] or entry[3] == "C" else 1)
            assert value == pytest.approx(float(row["value"]), rel=5.1e-4)
            assert abs(value) in numbers_in(worked)


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.pdf")}


def test_workers_write_the_same_bytes(exam, folder, tmp_path, monkeypatch):
    monkeypatch.setattr(papers, "_BATCH", 2)
    monkeypatch.setenv("KINGPOST_JOBS", "2")
    write_papers(exam, tmp_path)
    assert files(tmp_path) == files(folder / "out")


def test_a_sheet_does_not_depend_on_the_rest_of_the_class(exam, folder, tmp_path):
    write_papers(replace(exam, sheets=exam.sheets[2:3], variants=exam.variants[2:3]), tmp_path)
    [alone] = (tmp_path / "students").iterdir()
    assert alone.read_bytes() == sheet_of(exam, folder, exam.sheets[2]).read_bytes()


def test_a_long_key_is_bound_in_parts(exam, tmp_path, monkeypatch):
    monkeypatch.setattr(papers, "_KEY_VOLUME", 3)
    write_papers(exam, tmp_path)
    key = " ".join(page_texts(tmp_path / "instructor/key.pdf"))
    assert re.findall(r"Variant (\w+)", key) == [sheet.code for sheet in exam.sheets]
    assert "part 2 of 2" in key


def test_a_name_that_no_font_has_is_reported(tmp_path):
    exam = issued(tmp_path, [("king-post", "reactions")], [("1", "Ann"), ("2", "Li \U0010fff0")])
    [warning] = write_papers(exam, tmp_path / "out")
    assert "student '2'" in warning
    assert "student '1'" not in warning


@needs("pdflatex")
def test_every_kind_of_question_compiles_as_latex(every_kind, tmp_path):
    write_papers(every_kind, tmp_path, "tex")
    for name in ("students/1", "instructor/solutions/1", "instructor/key"):
        text = " ".join(page_texts(compiled(tmp_path / f"{name}.tex")))
        assert all(words in text for words in ("Quiz <1> & 100%", "7a", "Zero-force members"))
        assert "Overfull" not in (tmp_path / f"{name}.log").read_text(encoding="latin-1")


@needs("pdflatex")
def test_the_latex_print_file_starts_each_sheet_on_a_leaf(exam, tmp_path):
    write_papers(exam, tmp_path, "tex")
    fronts = page_texts(compiled(tmp_path / "print.tex"))[::4]
    for sheet, page in zip(exam.sheets, fronts, strict=True):
        assert sheet.code in page
        assert "Question 1" in page


def test_html_stands_alone_and_describes_its_figures(every_kind, tmp_path):
    write_papers(every_kind, tmp_path, "html")
    for name in ("students/1", "instructor/solutions/1", "print"):
        page = (tmp_path / f"{name}.html").read_text(encoding="utf-8")
        assert page.count("<svg") == page.count("<desc>") >= len(EVERY_KIND)
        assert NAMES[4] in page
        assert "<math>" in page
        assert not re.search(r'<script|src=|href="(?!data:)|url\(|<1>', page)


def test_a_practice_set_keeps_its_answers_for_the_back(every_kind):
    problems = every_kind.variants[0].problems
    pages = page_texts(
        encoded(practice_document(list(map(solution_of, problems)), "CODE-1"), "pdf")
    )
    assert all("Set CODE-1" in page for page in pages)
    text = " ".join(pages)
    marks = [
        "Problem 1.",
        "Problem 7.",
        "Part Asked Answer",
        "Solution 1.",
        "Step 1.",
        "Solution 7.",
    ]
    assert sorted(marks, key=text.index) == marks
