import pytest
from PIL import Image
from printed import HOSTILE, compiled, needs, page_texts, tags

from kingpost.common.errors import InputError
from kingpost.generator import read_exam
from kingpost.generator.scan_sheets.corner_codes import exam_id
from kingpost.jobs import generate, grade

QUESTIONS = """
[[questions]]
text = "A plate is {b} mm square. Find its area."
parameters = { b = { from = 20, to = 90 } }
answers = [{ name = "A", formula = "b*b", unit = "mm^2" }]
points = 2.5
[[questions]]
kind = "written"
text = "Why?"
points = 4
"""
FRONT = 'course = "MECH 101"\ndate = 2027-01-15\nlogo = "logo.png"\ncover = true\n'


def made(home, keys, questions=QUESTIONS, **options):
    Image.new("RGB", (300, 100), "navy").save(home / "logo.png")
    (home / "exam.toml").write_text(f"seed = 1\n{keys}\n{questions}", encoding="utf-8")
    generate(home / "exam.toml", home / "exam", **{"count": 1, **options})
    return home / "exam"


@pytest.mark.parametrize("scan", ["false", "true"])
@pytest.mark.parametrize("format", ["pdf", pytest.param("tex", marks=needs("pdflatex"))])
def test_the_cover_has_the_course_and_a_table_of_marks_and_no_question(tmp_path, format, scan):
    keys = f'{FRONT}scan = {scan}\ninstructions = "Closed book."'
    sheet = made(tmp_path, keys, format=format, solutions=False) / f"students/S001.{format}"
    cover, second = page_texts(sheet if format == "pdf" else compiled(sheet))
    for words in ("MECH 101", "15 January 2027", "S001", "Closed book.", "Question 1 2 Total"):
        assert words in cover
    assert "Points 2.5 4 6.5" in cover
    assert "plate" in second
    assert "plate" not in cover
    if format == "pdf":
        assert ("Figure", "Logo") in tags(sheet.read_bytes())


def test_course_and_date_head_every_paper_and_stay_text(tmp_path):
    keys = f"course = '''{' '.join(HOSTILE)}'''\ndate = 'Spring <2027>'\ncover = true"
    exam = made(tmp_path, keys, format="html")
    grade(exam, {"S001": {"1a": "1"}}, tmp_path / "marks", feedback="html")
    names = "students/S001", "instructor/solutions/S001", "instructor/key", "../marks/feedback/S001"
    for name in names:
        page = (exam / f"{name}.html").read_text(encoding="utf-8")
        assert "Spring &lt;2027&gt;" in page
        assert "&lt;b&gt;bold&lt;/b&gt;" in page
        assert ('<table class="kp-marks">' in page) == (name == "students/S001")


@pytest.mark.parametrize(
    ("keys", "printed"),
    [
        ('date = 2027-03-01\npaper = "letter"', "March 1, 2027"),
        ('date = 2027-03-01\nlanguage = "de"', "1. März 2027"),
        ('date = 2027-03-01T09:05:00\nlanguage = "es"', "1 de marzo de 2027, 09:05"),
        ('date = 2027-03-01T23:30:00-05:00\nlanguage = "fr"', "1 mars 2027, 23:30"),
        ('date = "2027-03-01"', "2027-03-01"),
    ],
)
def test_a_date_is_printed_in_the_exams_language(tmp_path, keys, printed):
    exam = made(tmp_path, keys, format="html", solutions=False)
    assert f">{printed}<" in (exam / "print.html").read_text(encoding="utf-8")
    made(tmp_path, keys, format="none")  # it was stored as it was written, so needs no update


def test_fifty_questions_fit_the_cover(tmp_path):
    questions = '[[questions]]\nkind = "written"\ntext = "Why?"\nspace = "none"\n' * 50
    cover, *others = page_texts(made(tmp_path, FRONT, questions, solutions=False) / "print.pdf")
    assert "50 Total" in cover
    assert "Why?" in others[0]


def test_an_update_changes_the_front_page_and_moves_no_box(tmp_path):
    before = read_exam(exam := made(tmp_path, "scan = true", spares=1, format="none"))
    boxes, variants = (exam / "instructor/boxes.csv").read_bytes(), list(before.variants)
    with pytest.raises(InputError, match="update"):
        made(tmp_path, f"scan = true\n{FRONT}")
    after = read_exam(made(tmp_path, f"scan = true\n{FRONT}", update=True, solutions=False))
    assert (exam_id(after), list(after.variants)) == (exam_id(before), variants)
    assert (exam / "instructor/boxes.csv").read_bytes() == boxes
    assert "MECH 101" in page_texts(exam / "print.pdf")[0]


@pytest.mark.parametrize(
    "line",
    [
        "course = 101",
        f'course = "{"x" * 201}"',
        "date = 2027",
        "date = 09:00:00",
        'cover = "yes"',
        'logo = "exam.toml"',
    ],
    ids=lambda line: line[:16],
)
def test_a_wrong_key_is_refused_with_its_place(tmp_path, line):
    with pytest.raises(InputError, match=f"exam.toml, {line.split()[0]}: "):
        made(tmp_path, line)
    assert not (tmp_path / "exam").exists()
