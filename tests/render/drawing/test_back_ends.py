import json
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
import typst
from figure_cases import BRACKET, UNUSUAL, built
from printed import HOSTILE, NAMES, compiled, needs, page_texts
from published import case

from kingpost.app.cli import main
from kingpost.render.document.latex.words import latex_text
from kingpost.render.drawing.canvas import Canvas
from kingpost.render.drawing.lettering import italic, upright
from kingpost.render.drawing.svg import to_svg
from kingpost.render.drawing.tikz import to_tikz
from kingpost.render.figures.problem import problem_figure
from kingpost.statics.solver import solve

SVG = "{http://www.w3.org/2000/svg}"


def typeset(source, **inputs):
    return typst.compile(source.encode(), sys_inputs=inputs, ignore_system_fonts=True)


def through_tex(drawing, folder):
    source, picture = folder / "figure.tex", to_tikz(drawing, latex_text)
    source.write_text(
        "\\documentclass{article}\\usepackage[T1]{fontenc}\\usepackage{lmodern}\\usepackage{tikz}\n"
        "\\newcommand{\\KingpostDrawn}[3]{?}"
        f"\\paperwidth={drawing.width}bp\\paperheight={drawing.height}bp\\hoffset=-1in\\voffset=-1in"
        f"\\begin{{document}}\\shipout\\hbox{{{picture}}}\\end{{document}}",
        encoding="utf-8",
    )
    return compiled(source)


def darkness(pdf):
    """Return the first page's ink, averaged over squares of 3 points."""
    document = pypdfium2.PdfDocument(pdf)
    grey = 1 - document[0].render(scale=4, grayscale=True).to_numpy().squeeze() / 255
    document.close()
    rows, columns = (size // 12 for size in grey.shape)
    return grey[: rows * 12, : columns * 12].reshape(rows, 12, columns, 12).mean(axis=(1, 3))


def written(texts):
    canvas = Canvas()
    for index, text in enumerate(texts):
        canvas.write(upright(text), -14j * index)
    return canvas.finish(texts[0], texts[-1])


@pytest.mark.parametrize(("setter", "style"), [(upright, "normal"), (italic, "italic")])
def test_widths_are_those_that_typst_measures(setter, style):
    texts = ["12.5 kN", "40 kN·m", "−36.87°", "ABCDEFGHIJKLM", "quick jump (3)", "Zoë"]
    source = (
        f'#set text(font: "New Computer Modern", size: 10pt, style: "{style}", kerning: false)\n'
        "#context for line in json(bytes(sys.inputs.texts)) [#measure(line).width.pt() \\ ]"
    )
    measured = page_texts(typeset(source, texts=json.dumps(texts)))[0].split()
    ours = [setter(text, 10).runs[0].width for text in texts]
    assert ours == pytest.approx([float(width) for width in measured], rel=0.02)


def test_svg_has_words_and_hotspots_but_no_ids():
    root = ElementTree.fromstring(to_svg(problem_figure(built(BRACKET, title="Bracket"))))
    assert root.find(f"{SVG}title").text == "Bracket"
    assert "C (4, 3)" in root.find(f"{SVG}desc").text
    assert [line.get("data-member") for line in root.iter(f"{SVG}line")] == ["AB", "BC", "AC"]
    assert {"A", "6 kN", "4 m"} <= {text.text for text in root.iter(f"{SVG}text")}
    assert not any(element.get("id") for element in root.iter())


def test_users_text_stays_text_in_svg():
    root = ElementTree.fromstring(to_svg(written([*HOSTILE, *NAMES, "bell\x07"])))
    assert [text.text for text in root.iter(f"{SVG}text")] == [*HOSTILE, *NAMES, "bell"]


@needs("pdflatex")
def test_users_text_stays_text_in_tikz(tmp_path):
    printed = page_texts(through_tex(written([*HOSTILE, *NAMES, "Müller", "节点"]), tmp_path))[0]
    for text in [*HOSTILE[:5], "100% &", "---", "<<x>>", "Müller"]:
        assert text in printed


@needs("pdflatex")
def test_a_figure_in_latex_prints_names_of_any_script(tmp_path):
    structure, source = tmp_path / "bar.toml", tmp_path / "bar.tex"
    structure.write_text(
        'members = [["Жук", "B"]]\njoints = { "Жук" = [0, 0], B = [3, 4] }', encoding="utf-8"
    )
    assert main(["solve", str(structure), "--out", str(source)]) == 0
    assert "Жук" in page_texts(compiled(source))[0].partition("m + r")[0]


@needs("pdflatex")
@pytest.mark.parametrize("solved", [False, True])
def test_tikz_and_svg_print_the_same_picture(tmp_path, solved):
    structure = case("fink-zero-force") if solved else built(UNUSUAL["thirds and surds"])
    drawing = problem_figure(structure, solve(structure) if solved else None)
    page = "#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg))"
    by_svg = darkness(typeset(page, svg=to_svg(drawing)))
    by_tikz = darkness(through_tex(drawing, tmp_path))
    assert by_svg.sum() > 100
    assert np.abs(by_svg - by_tikz).sum() < 0.1 * by_svg.sum()
