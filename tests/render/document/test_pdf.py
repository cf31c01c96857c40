import io
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pypdf
import pypdfium2
import pytest
from made_up_language import english_in, made_up_language
from printed import compiled, needs, page_texts, tags

from kingpost.render.document.formats import encoded, write_bound
from kingpost.render.document.maths import EQUALS, MINUS, PLUS, Maths, Ratio, Root, Symbol
from kingpost.render.document.model import (
    AnswerBox,
    AnswerBoxes,
    Beside,
    Derivation,
    Document,
    Figures,
    Heading,
    PageBreak,
    Paragraph,
    TableBlock,
    WorkSpace,
)
from kingpost.render.drawing.lettering import italic, upright
from kingpost.render.drawing.model import Caption, Circle, Drawing, Path, Style

SUM = (Maths(("Σ", Symbol("F", "x"), EQUALS, "−", Ratio(("2",), (Root(("13",)),)), MINUS, "7")),)


def drawing(width, height, *shapes, captions=(), description=""):
    return Drawing(width, height, complex(0, height), shapes, captions, (), "", description)


def ink(blocks, page=0, lightest=128):
    """Return which pixels of a page are dark, at one pixel a point, less the footer."""
    document = pypdfium2.PdfDocument(encoded(Document("", tuple(blocks)), "pdf"))
    return (document[page].render(grayscale=True).to_numpy().squeeze() < lightest)[:795]


def extent(dark):
    rows, columns = dark.nonzero()
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def test_shapes_keep_their_size_and_their_way_up():
    black = Style(stroke="", fill="#000000")
    triangle = Path(black, [[0, 100, 50j]], closed=True)
    dark = ink([Figures((drawing(200, 100, triangle, Circle(black, 180 + 80j, 20)),))])
    left, top, right, bottom = extent(dark)
    assert (right - left, bottom - top) == pytest.approx((200, 100), abs=2)
    assert dark.sum() == pytest.approx(100 * 50 / 2 + 3.1416 * 20**2, rel=0.03)
    assert dark[bottom - 5, left + 5]
    assert dark[top + 20, right - 20]


@pytest.mark.parametrize("letter", ["T", "Т"], ids=["Latin", "Cyrillic"])
@pytest.mark.parametrize(("direction", "offset"), [(1, (100, 43)), (1j, (93, 43))])
def test_a_label_stands_where_the_drawing_puts_it(letter, direction, offset):
    frame = Path(Style(width=2), [[0, 200, 200 + 100j, 100j]], closed=True)
    label = Caption(upright(letter, 10), 100 + 50j, direction)
    dark = ink([Figures((drawing(200, 100, frame, captions=(label,)),))], lightest=235)
    left, top, right, bottom = extent(dark)
    x, y, *_ = extent(dark[top + 4 : bottom - 4, left + 4 : right - 4])
    assert (x + 3, y + 3) == pytest.approx(offset, abs=2)


def test_labels_and_equations_can_be_searched_for():
    labels = (Caption(upright("12 kN"), 5 + 5j), Caption(italic("Ж"), 50 + 5j))
    line = (Maths((Symbol("F", "AB"), EQUALS, "−3.5")),)
    blocks = (Figures((drawing(80, 20, captions=labels),)), Derivation("So:", (line,)))
    text = page_texts(encoded(Document("", blocks), "pdf"))[0].replace(" ", "")
    assert all(words in text for words in ("12kN", "Ж", "So:FAB=−3.5"))


def test_what_is_too_large_shrinks_wraps_or_goes_on_to_the_next_page():
    term = (PLUS, Ratio(("4",), (Root(("13",)),)), Symbol("F", "AB"))
    long_sum = (Maths(("1", *term * 600, EQUALS, "end")),)
    rows = tuple(((Maths((Symbol("F", str(n)),)),), f"row{n}") for n in range(120))
    blocks = (
        Figures((drawing(2000, 3000, Path(Style(width=9), [[0, 2000 + 3000j]])),)),
        Derivation("Sum:", (long_sum,)),
        Derivation("One term:", ((Maths((Symbol("F", "CD"),) * 90),),)),
        Paragraph(long_sum[:1]),
        TableBlock(("a", "b"), rows, "ll"),
    )
    pages = page_texts(encoded(Document("", blocks), "pdf"))
    assert " ".join(pages).count("AB") == 1200
    assert "row119" in pages[-1]
    for page in range(len(pages)):
        left, top, right, bottom = extent(ink(blocks, page))
        assert min(left, top) >= 48
        assert right <= 595 - 54
        assert bottom <= 842 - 48


def sheet(name="Ann"):
    figure = drawing(80, 20, captions=(Caption(upright(name), 5 + 5j),), description="A beam.")
    blocks = (
        Heading("Quiz", 1, "3 points"),
        Heading(name, 3),
        Beside((figure,), (Paragraph(name), Derivation("So:", (SUM,)))),
        Heading("Question 2", 2),
        Heading("Step 1", 3),
        TableBlock(("Part", "Answer"), (("1a", name),), "lw"),
        AnswerBoxes((AnswerBox("1a", SUM, "kN", ("T", "C")),)),
        WorkSpace("Working"),
    )
    return Document("Quiz", blocks, header=(name, "Variant X"))


def claims_ua(pdf):
    metadata = pypdf.PdfReader(io.BytesIO(pdf)).root_object.get("/Metadata")
    return bool(metadata) and b"pdfuaid:part>1<" in metadata.get_object().get_data()


def test_a_document_is_tagged_for_screen_readers():
    pdf = encoded(sheet(), "pdf")
    reader, found = pypdf.PdfReader(io.BytesIO(pdf)), tags(pdf)
    kinds = [kind for kind, _ in found]
    assert claims_ua(pdf)
    assert (reader.metadata.title, reader.root_object["/Lang"]) == ("Quiz", "en")
    assert reader.metadata.creation_date is None
    assert [kind for kind in kinds if kind[0] == "H"] == ["H1", "H2", "H2", "H3"]
    assert [kind for kind in kinds if kind in ("TH", "TD")] == ["TH", "TH", "TD", "TD"]
    assert [alt for kind, alt in found if kind == "Figure"] == ["A beam."]
    assert [alt for kind, alt in found if kind == "Formula"] == ["ΣF_x = −2/√13 − 7"] * 2
    content = reader.pages[0].get_contents().get_data()
    assert all(part in content for part in (b"/Subtype/Header", b"/Subtype/Footer"))


@pytest.mark.parametrize(
    "name", ["", " ", "\x00\x1b", "\u200b", "Li \U0010fff0", "\ue000\ufdd0", "\u0301", "\ud800"]
)
def test_an_odd_name_or_title_still_gives_an_accessible_sheet(name):
    pdf = encoded(Document(name, sheet(name).blocks, header=(name,)), "pdf")
    assert claims_ua(pdf)
    assert "Question 2" in page_texts(pdf)[0]


def test_an_empty_document_has_a_page():
    assert len(page_texts(encoded(Document("", ()), "pdf"))) == 1


@needs("pdftotext")
def test_copied_mathematics_keeps_its_signs():
    pdf = encoded(Document("", (Derivation("", (SUM,)),)), "pdf")
    copied = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
    assert [copied.count(sign) for sign in "Σ√−F"] == [1, 1, 2, 1]


def from_the_left(block, letters):
    """Return those of `letters` that are printed, in the order that they stand on the page."""
    page = pypdfium2.PdfDocument(encoded(Document("", (block,)), "pdf"))[0].get_textpage()
    placed = [
        (page.get_charbox(i)[0], page.get_text_range(i, 1)) for i in range(page.count_chars())
    ]
    return "".join(letter for _, letter in sorted(placed) if letter and letter in letters)


PLACES = {
    "label": lambda text: Figures((drawing(200, 20, captions=(Caption(upright(text), 5 + 5j),)),)),
    "beside": lambda text: Beside((drawing(80, 20),), (Paragraph(text),)),
    "step": lambda text: Heading(text, 3),
    "line": lambda text: Derivation("", ((*SUM, f" {text}"),)),
    "cell": lambda text: TableBlock(("", ""), ((SUM, text),), "ll"),
    "key": lambda text: TableBlock((text, ""), (("", ""),), "ww"),
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(("first", "second"), [("דוד", "כהן"), ("وداد", "زار")])
def test_hebrew_and_arabic_words_run_from_the_right(place, first, second):
    letters = first[1] + second[-1] if first == "דוד" else first[0] + second[0]
    assert from_the_left(PLACES[place](f"{first} {second}"), letters) == letters[::-1]


def test_a_number_stays_in_its_place_in_a_sentence_of_either_direction():
    assert from_the_left(Paragraph("2b אב: 5 kN"), "א5N") == "א5N"
    assert from_the_left(Paragraph("אב גד kN זח"), "אNח") == "חNא"


def test_a_wide_table_shrinks_to_the_page():
    dark = ink([TableBlock(tuple("abcdefgh"), (("1234567890" * 2,) * 8,), "l" * 8)])
    assert extent(dark)[2] <= 595 - 54


@pytest.mark.parametrize("lines", range(40, 62, 3))
def test_a_short_step_stays_whole_with_its_heading(lines):
    step = (Paragraph("First"), Derivation("Sum:", (SUM,)), Derivation("Last:", (SUM,)))
    for width in (80, 400):
        blocks = (
            Derivation("", ("x",) * lines),
            Heading("Step", 3),
            Beside((drawing(width, 60),), step),
        )
        [page] = [
            text for text in page_texts(encoded(Document("", blocks), "pdf")) if "Step" in text
        ]
        assert "Last" in page


def test_threads_make_the_same_files_as_one_thread_does():
    sheets = [sheet(f"Иван {number}") for number in range(16)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(encoded, sheets, ["pdf"] * 16))
    assert together == [encoded(one, "pdf") for one in sheets]


def test_a_bound_file_has_no_tags_and_claims_none(tmp_path):
    write_bound(tmp_path / "a.pdf", "", "a4", [encoded(sheet(name), "pdf") for name in "AB"])
    reader = pypdf.PdfReader(tmp_path / "a.pdf", strict=True)
    assert set(reader.root_object) == {"/Type", "/Pages"}
    assert [bool(page.extract_text()) for page in reader.pages] == [True, False, True, False]
    assert b"/StructParent" not in (tmp_path / "a.pdf").read_bytes()


@needs("pdflatex")
def test_the_writers_own_words_are_translated(tmp_path):
    document = Document("", (Paragraph("7"), PageBreak(), Paragraph("8")))
    with made_up_language():
        pdf, tex, html = (encoded(document, format) for format in ("pdf", "tex", "html"))
    (tmp_path / "a.tex").write_bytes(tex)
    compiled(tmp_path / "a.tex")
    for text in (page_texts(pdf)[0], page_texts(compiled(tmp_path / "a.tex"))[0]):
        assert not english_in(text)
        assert [word for word in text.split() if word.isdigit()] == ["7", "1", "2"]
    assert pypdf.PdfReader(io.BytesIO(pdf)).root_object["/Lang"] == "xx"
    assert b'<html lang="xx">' in html


def test_a_member_is_named_alike_in_a_label_and_in_an_equation():
    name = "אבג-K"
    for block in (PLACES["label"](name), Paragraph((Maths((Symbol("F", name),)),))):
        assert from_the_left(block, "אK") == "אK"
