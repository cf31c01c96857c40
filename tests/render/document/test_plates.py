import pypdfium2
import pytest
from printed import page_texts

from kingpost.render.document.formats import encoded
from kingpost.render.document.maths import EQUALS, PLUS, Maths, Ratio, Root, Symbol
from kingpost.render.document.model import Derivation, Document, Figures, Paragraph, TableBlock
from kingpost.render.drawing.lettering import italic, upright
from kingpost.render.drawing.model import Caption, Circle, Drawing, Path, Style


def drawing(width, height, *shapes, captions=()):
    return Drawing(width, height, complex(0, height), shapes, captions, (), "", "")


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


@pytest.mark.parametrize("letter", ["T", "Т"], ids=["from the specimen", "Cyrillic, from Typst"])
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
