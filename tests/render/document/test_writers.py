import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from printed import HOSTILE, NAMES, compiled, needs, page_texts

from kingpost.render.document import fonts
from kingpost.render.document.formats import encoded, piece_of, write_bound
from kingpost.render.document.html import html_fragment, html_text
from kingpost.render.document.latex.outlines import outline
from kingpost.render.document.maths import (
    EQUALS,
    MINUS,
    Brackets,
    Maths,
    Power,
    Ratio,
    Root,
    Symbol,
    Word,
)
from kingpost.render.document.model import (
    AnswerBox,
    AnswerBoxes,
    Derivation,
    Document,
    Fields,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    TableBlock,
    WorkSpace,
)
from kingpost.render.document.text import plain, to_text

EQUATION = Maths(
    (
        *(Ratio(("2",), (Root(("13",)),)), Symbol("F", "AB"), MINUS),
        *(Power((Brackets((Symbol("a"), MINUS, "1")),), ("2",)), Word("cos"), "30°", EQUALS, "0"),
    )
)


def everywhere(text):
    """Blocks that hold `text` in each place that users' text can reach: eleven in all."""
    return (
        Heading(text, 2),
        Paragraph(text),
        Paragraph((Strong(text),)),
        Fields((("Name", text),)),
        TableBlock((text,), ((text,),), "w"),
        Derivation("", (text, (Maths((Word(text),)),))),
        AnswerBoxes((AnswerBox("1a", text, options=(text,), space="none"),)),
        WorkSpace(text),
    )


def squeezed(text):
    return "".join(text.split())


class PageText(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.text, self.tags = "", set()
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("text", HOSTILE + NAMES[:4])
def test_pdf_prints_text_as_it_was_typed(text):
    pages = page_texts(encoded(Document(text, everywhere(text), header=(text,)), "pdf"))
    assert squeezed(pages[0]).count(squeezed(text)) == 11 + 2


@pytest.mark.parametrize("text", HOSTILE + NAMES)
def test_html_shows_text_as_it_was_typed(text):
    page = PageText(encoded(Document(text, everywhere(text), header=(text,)), "html").decode())
    assert page.text.count(text) == 11 + 2
    assert "b" not in page.tags


@pytest.mark.parametrize(
    "engine", [pytest.param(name, marks=needs(name)) for name in ("pdflatex", "lualatex")]
)
def test_latex_prints_markup_and_every_script_as_text(engine, tmp_path):
    blocks = [block for text in HOSTILE + NAMES for block in everywhere(text)]
    document = Document(HOSTILE[1], (*blocks, Paragraph((EQUATION,))), header=(NAMES[4], "%"))
    (tmp_path / "a.tex").write_bytes(encoded(document, "tex"))
    printed = squeezed("".join(page_texts(compiled(tmp_path / "a.tex", engine))))
    for text in HOSTILE + NAMES[:4] + NAMES[4].split():
        assert printed.count(squeezed(text)) >= 11, text


@needs("pdflatex")
def test_latex_has_every_letter_that_it_is_trusted_with(tmp_path):
    letters = " ".join(map(chr, [*range(0x21, 0x7F), *range(0xA1, 0x180), *range(0x218, 0x21C)]))
    (tmp_path / "a.tex").write_bytes(encoded(Document("", (Paragraph(letters),)), "tex"))
    assert "ß" in page_texts(compiled(tmp_path / "a.tex"))[0]


@needs("pdflatex")
def test_an_instructors_class_and_commands_replace_ours(tmp_path):
    own = "\\documentclass{report}\n\\newcommand{\\KingpostSection}[2]{Task: #1 [#2]\\par}\n"
    (tmp_path / "kingpost-class.tex").write_text(own, encoding="utf-8")
    document = Document("Quiz", (Heading("One", aside="3 points"),))
    (tmp_path / "a.tex").write_bytes(encoded(document, "tex"))
    assert "Task: One [3 points]" in page_texts(compiled(tmp_path / "a.tex"))[0]
    assert "report.cls" in (tmp_path / "a.log").read_text(encoding="latin-1")


def test_arabic_is_drawn_joined():
    apart = sum(outline(letter).width for letter in "محمد")
    assert outline("محمد").width < 0.85 * apart


@pytest.mark.parametrize("name", NAMES)
def test_names_print_with_no_system_font(name):
    assert not fonts.needs_system_fonts(name)


def test_another_script_comes_from_the_systems_fonts():
    name = "ⵜⴰⵎⴰⵣⵉⵖⵜ"  # Tifinagh, which DejaVu Sans has
    if not fonts.can_print(name):
        pytest.skip("no font on this machine has Tifinagh")
    assert fonts.needs_system_fonts(name)
    assert name in page_texts(encoded(Document("", (Paragraph(name),)), "pdf"))[0]


def test_a_character_that_no_font_has_is_noticed():
    assert not fonts.can_print("Li \U000e0fff\U0010fff0")


@settings(max_examples=25)
@given(st.text(st.characters(), max_size=12))
def test_no_text_breaks_a_writer(text):
    document = Document(text, (*everywhere(text), Paragraph((Maths((Symbol(text, text),)),))))
    assert encoded(document, "pdf").startswith(b"%PDF")
    assert encoded(document, "html").endswith(b"</html>\n")
    assert encoded(document, "tex").endswith(b"\\end{document}\n")


def test_mathematics_in_plain_text():
    assert plain((EQUATION,)) == "(2/√13) F_AB - (a - 1)^2 cos 30° = 0"


def test_mathematics_is_well_formed_mathml():
    root = ElementTree.fromstring(f"<p>{html_text((EQUATION,))}</p>")
    assert "".join(root.itertext()) == "213FAB−(a−1)2cos30°=0"
    assert [len(root.find(f".//{tag}")) for tag in ("mfrac", "msub", "msup")] == [2, 2, 2]


def test_a_fragment_fits_under_another_pages_headings():
    assert re.findall(r"<h\d", html_fragment([Heading("a", 2), Heading("b", 3)], top=2)) == [
        "<h3",
        "<h4",
    ]


def test_terminal_text_has_no_control_codes_and_aligns_tables():
    table = TableBlock(("Name", "Value"), (("\x1b[2JAB", "1.5"), ("C", "−100")), "lr")
    assert to_text([table]).splitlines()[2:] == ["[2JAB    1.5", "C       -100"]


@pytest.mark.parametrize(("paper", "size"), [("a4", [595, 842]), ("letter", [612, 792])])
def test_bound_documents_each_start_a_leaf(paper, size, tmp_path):
    def document(name, pages):
        return Document(
            "", (Paragraph(name), PageBreak()) * (pages - 1) + (Paragraph(name),), paper
        )

    pieces = [piece_of(document(*pair), "pdf") for pair in (("Ann", 3), ("Bo", 2), ("Cy", 1))]
    for name in ("a.pdf", "b.pdf"):
        write_bound(tmp_path / name, "", paper, pieces)
    owners = [text.split(" ")[0] for text in page_texts(tmp_path / "a.pdf")]
    assert owners == ["Ann", "Ann", "Ann", "", "Bo", "Bo", "Cy", ""]
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    for page in pypdf.PdfReader(tmp_path / "a.pdf", strict=True).pages:
        assert [round(length) for length in page.mediabox[2:]] == size
