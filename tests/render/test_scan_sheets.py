"""Sheets for scanning, rendered to pixels and compared with instructor/boxes.csv."""

import csv
import itertools
from collections import defaultdict

import numpy as np
import pypdfium2
import pytest
import zxingcpp
from made_up_language import english_in, made_up_language
from printed import HOSTILE, NAMES, compiled, needs, page_texts, tags

from kingpost.generator.scan_sheets.corner_codes import exam_id, read_corner_code
from kingpost.generator.scan_sheets.layout import MM, corner_squares
from kingpost.generator.stored import read_exam
from kingpost.jobs import generate
from kingpost.render.drawing.model import Drawing, Path, Style

SCALE = 200 / 72
EVERY_KIND = """
questions = [
  { family = "cantilever" },
  { family = "a-frame" },
  { family = "pratt", kind = "zero_force" },
  { family = "pratt", kind = "classify" },
  { family = "warren", kind = "capacity" },
  { family = "pratt", kind = "joints", ask = 17, parameters = { n = 6 } },
]
"""
# Long words of every sort, and more figures than fit beside the row for a correction.
CROWDED = f"""
title = '{"A long title " * 23}'
instructions = '''{"Read this line. " * 100 + 110 * f"{chr(10)}{HOSTILE[1]}"}'''
questions = [{{ family = "a-frame", tolerance = 1e-7 }}, {{ family = "pratt", kind = "sections" }}]
"""
LONG_NAME = "7" * 60, " ".join(NAMES * 2)


def issue(folder, body, format="pdf", paper="a4", **options):
    (folder / "exam.toml").write_text(f'seed = 1\nscan = true\npaper = "{paper}"\n{body}', "utf-8")
    return generate(folder / "exam.toml", folder / "exam", format=format, **options)


def listed_boxes(folder):
    pages = defaultdict(list)
    with (folder / "instructor/boxes.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            pages[int(row["page"])].append(row)
    return pages


def pixels(place, grown):
    x, y, width, height = place
    spans = (y - grown, y + height + grown), (x - grown, x + width + grown)
    return tuple(slice(round(low * SCALE), round(high * SCALE)) for low, high in spans)


def check_pages(pdf, folder):
    """Every code decodes in its place, and every box is an empty outline with clear paper round."""
    exam, listed, found = read_exam(folder), listed_boxes(folder), []
    document = pypdfium2.PdfDocument(pdf)
    for number, page in enumerate(document, 1):
        image = page.render(SCALE, grayscale=True).to_numpy().squeeze().copy()
        symbols = zxingcpp.read_barcodes(image, formats=zxingcpp.BarcodeFormat.QRCode)
        codes = [read_corner_code(symbol.text) for symbol in symbols]
        assert sorted(code.corner for code in codes) == [0, 1, 2, 3], number
        [(identity, variant, within)] = {code[:3] for code in codes}
        assert identity == exam_id(exam)
        found.append((variant, within))
        places = []
        for symbol, code in zip(symbols, codes, strict=True):
            square, at = corner_squares(exam.paper)[code.corner], symbol.position.top_left
            assert (at.x / SCALE, at.y / SCALE) == pytest.approx(square[:2], abs=0.8)
            image[pixels(square, 0.8)] = 255
            places.append((square, 2.3 * MM))  # four modules
        for box in listed.pop(number, []):
            assert box["variant"] == variant
            x, y, w, h = place = [float(box[key]) for key in ("x", "y", "width", "height")]
            for edge in ((x, y, w, 0), (x, y + h, w, 0), (x, y, 0, h), (x + w, y, 0, h)):
                assert image[pixels(edge, 0.5)].min(axis=int(edge[2] == 0))[2:-2].max() < 200, box
            is_cell = box["role"] in ("cell", "correction", "id")
            places.append((place, (2 if is_cell else 1.5) * MM))
        for (x, y, w, h), _ in places[4:]:
            for edge in ((x, y, w, 0), (x, y + h, w, 0), (x, y, 0, h), (x + w, y, 0, h)):
                image[pixels(edge, 0.9)] = 255
        for place, margin in places:
            assert np.all(image[pixels(place, margin - 0.4)] > 200), (number, place)
    document.close()
    assert not listed
    sheets = [(code, [*pages]) for code, pages in itertools.groupby(found, lambda each: each[0])]
    assert [code for code, _ in sheets] == [sheet.code for sheet in exam.sheets]
    for code, pages in sheets:
        assert pages == [(code, page) for page in range(1, len(pages) + 1)]
        assert len(pages) % 2 == 0


@pytest.mark.parametrize(
    ("engine", "paper"),
    [
        (None, "a4"),
        (None, "letter"),
        pytest.param("pdflatex", "letter", marks=needs("pdflatex")),
        pytest.param("lualatex", "a4", marks=needs("lualatex")),
    ],
)
@pytest.mark.parametrize("body", [EVERY_KIND, CROWDED], ids=["every kind", "crowded"])
def test_boxes_and_codes_print_where_they_are_listed(body, engine, paper, tmp_path):
    format = "tex" if engine else "pdf"
    result = issue(tmp_path, body, format, paper, roster=[LONG_NAME], spares=1, solutions=False)
    printed = tmp_path / "exam" / f"print.{format}"
    check_pages(compiled(printed, engine) if engine else printed, tmp_path / "exam")
    assert ["the first page is printed small" in each for each in result.warnings] == (
        [True] if body == CROWDED else []
    )


@needs("pdflatex")
def test_an_instructors_class_moves_no_box(tmp_path):
    issue(tmp_path, 'questions = [{ family = "cantilever" }]', "tex", count=1, solutions=False)
    (tmp_path / "exam/kingpost-class.tex").write_text(r"\documentclass[12pt,twoside]{report}")
    check_pages(compiled(tmp_path / "exam/print.tex"), tmp_path / "exam")


@pytest.mark.parametrize("format", ["pdf", pytest.param("tex", marks=needs("pdflatex"))])
def test_a_tall_figure_shrinks_clear_of_the_boxes(format, tmp_path, monkeypatch):
    line = Path(Style(width=3), [[100, 100 - 590j]])
    tall = Drawing(200, 590, 0j, (line,), (), (), "A mast", "A mast")
    monkeypatch.setattr("kingpost.render.papers.problem_drawing", lambda _: tall)
    body = 'questions = [{ family = "cantilever" }]'
    result = issue(tmp_path, body, format, "letter", count=1, solutions=False)
    printed = tmp_path / "exam" / f"print.{format}"
    check_pages(compiled(printed) if format == "tex" else printed, tmp_path / "exam")
    assert any("Question 1 is printed small" in warning for warning in result.warnings)


def test_a_sheet_is_tagged_and_says_how_to_answer(tmp_path):
    issue(tmp_path, EVERY_KIND, count=1, solutions=False)
    [sheet] = (tmp_path / "exam/students").iterdir()
    content = sheet.read_bytes()
    assert b"<pdfuaid:part>1" in content
    kinds = [kind for kind, _ in tags(content)]
    assert (kinds.count("H1"), kinds.count("Figure")) == (1, 6)
    pages = page_texts(content)
    numbers, members, choice, question = (
        next(page for page in pages if f"Question {number} 10 points" in page) for number in "1346"
    )
    first, second = pages[pages.index(question) + 1 :][:2]
    assert "One character in each cell" in numbers
    assert "Tick them all, or tick “none”" in members
    assert "Tick one box" in choice
    assert "boxes are on the next page" in question
    assert "More boxes on the next page" in first
    assert "More boxes" not in second


def test_every_word_of_a_sheet_can_be_translated(tmp_path):
    with made_up_language():
        issue(tmp_path, f'title = "1"\n{EVERY_KIND}', roster=["1"], spares=1)
    assert not english_in(" ".join(page_texts(tmp_path / "exam/print.pdf")))


def test_html_sheets_are_plain_and_say_so(tmp_path):
    result = issue(tmp_path, EVERY_KIND, "html", count=1, solutions=False)
    assert "cannot be scanned" in result.warnings[0]
    assert 'class="kp-box"' in (tmp_path / "exam/print.html").read_text("utf-8")
