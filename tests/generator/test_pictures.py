import io
import random

import pypdf
import pypdfium2
import pytest
from PIL import Image, PngImagePlugin
from printed import compiled, needs, tags

from kingpost.common.errors import InputError
from kingpost.common.files.entries import Entry
from kingpost.generator import read_exam
from kingpost.generator.pictures import question_picture, read_picture
from kingpost.jobs import generate
from kingpost.render.document.formats import encoded, piece_of, write_bound
from kingpost.render.document.model import Document, Paragraph

RED, BLUE = (255, 0, 0), (0, 0, 255)


def flag(mode="RGB", size=(220, 110)):
    """Red at the left, blue at the right."""
    image = Image.new("RGB", size, BLUE)
    image.paste(RED, (0, 0, size[0] // 2, size[1]))
    return image.convert(mode)


def photograph():
    noise = Image.frombytes("RGB", (600, 300), random.Random(1).randbytes(540_000))
    return Image.blend(flag(size=noise.size), noise, 0.1)


def read(folder, image, name="a.png", **options):
    image.save(folder / name, **options)
    return read_picture(Entry(name, "exam.toml", "logo"), folder, "Two <colours>")


def pixels(picture):
    return Image.open(io.BytesIO(picture.content))


def is_near(colour, wanted):
    return all(abs(a - b) < 50 for a, b in zip(colour, wanted, strict=True))


@pytest.mark.parametrize(
    ("name", "mode"),
    [("a.png", "RGBA"), ("a.gif", "P"), ("a.jpg", "CMYK"), ("a.webp", "RGB"), ("a.tif", "RGB")],
)
def test_any_usual_image_is_read(tmp_path, name, mode):
    picture = read(tmp_path, flag(mode), name)
    assert (picture.width, picture.height) == (144, 72)  # 110 dots to the inch
    assert is_near(pixels(picture).getpixel((20, 50)), RED)
    assert is_near(pixels(picture).getpixel((200, 50)), BLUE)


def test_a_picture_is_upright_on_white_and_keeps_its_greys(tmp_path):
    turned = Image.Exif()
    turned[274] = 6  # as from a phone that was held upright
    assert pixels(read(tmp_path, flag(), "a.jpg", exif=turned)).size == (110, 220)
    assert pixels(read(tmp_path, Image.new("RGBA", (4, 4)))).getpixel((0, 0)) == 255
    assert pixels(read(tmp_path, Image.new("I;16", (4, 4), 257 * 100))).getpixel((0, 0)) == 100


def test_a_picture_has_the_size_that_it_states_up_to_its_room(tmp_path):
    assert read(tmp_path, flag(size=(600, 300)), "a.jpg", dpi=(300, 300)).width == 144
    large = read(tmp_path, flag(size=(4000, 1000)))
    assert (large.width, large.height) == (440, 110)
    assert pixels(large).width <= 440 / 72 * 300


def test_only_the_pixels_are_kept(tmp_path):
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Comment", "SECRET")
    flag().save(path := tmp_path / "a.png", pnginfo=notes)
    path.write_bytes(path.read_bytes() + b"SECRET")
    assert b"SECRET" not in read_picture(Entry("a.png", "exam.toml"), tmp_path).content


def half_a_png():
    photograph().save(file := io.BytesIO(), "PNG")
    return file.getvalue()[:5000]


def huge_png():
    Image.new("1", (8000, 8000)).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (lambda: b'<?xml version="1.0"?><svg/>', "is an SVG.*Save the picture as PNG"),
        (lambda: b"%PDF-1.7", "is a PDF"),
        (lambda: b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n", "not an image"),
        (lambda: b'seed = "secret"', "not an image"),
        (lambda: b"", "not an image"),
        (half_a_png, "cut short"),
        (huge_png, "over 50 million pixels"),
    ],
)
def test_what_is_no_image_is_refused_with_its_place(tmp_path, content, fault):
    (tmp_path / "a.png").write_bytes(content())
    with pytest.raises(InputError, match=rf"^exam.toml, q\[2\].picture: .*a.png.*{fault}"):
        question_picture(Entry({"picture": "a.png"}, "exam.toml", "q[2]"), tmp_path)


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"picture": "b.png"}, "picture: .*no such file"),
        ({"picture": "."}, "picture: .*it is a folder"),
        ({"picture": "x" * 5000}, "picture: .*cannot be read"),
        ({"picture": "https://example.edu/a.png"}, "picture: nothing is fetched"),
        ({"picture": 3}, "picture: 3 is not text"),
        ({"picture_text": "A beam"}, "picture_text: there is no picture"),
    ],
)
def test_a_wrong_entry_is_refused(tmp_path, keys, fault):
    with pytest.raises(InputError, match=fault):
        question_picture(Entry(keys, "exam.toml"), tmp_path)


@pytest.mark.parametrize(
    "engine", ["typst", *(pytest.param(e, marks=needs(e)) for e in ("pdflatex", "lualatex"))]
)
def test_pictures_are_printed_and_a_bound_file_holds_each_once(tmp_path, engine):
    pictures = read(tmp_path, flag()), read(tmp_path, photograph())
    assert [picture.format for picture in pictures] == ["png", "jpeg"]
    format = "pdf" if engine == "typst" else "tex"
    sheets = (Document("Exam", (Paragraph(f"Sheet {n}"), *pictures)) for n in range(3))
    write_bound(path := tmp_path / f"all.{format}", "", "a4", (piece_of(s, format) for s in sheets))
    pdf = path if engine == "typst" else compiled(path, engine)
    assert pdf.read_bytes().count(b"/DCTDecode") == 1
    assert len(pypdf.PdfReader(pdf).pages) >= 5
    page = pypdfium2.PdfDocument(pdf)[4].render().to_pil().convert("RGB")
    for x, colour in ((270, RED), (325, BLUE)):
        height = sum(is_near(page.getpixel((x, y)), colour) for y in range(page.height))
        assert height == pytest.approx(sum(picture.height for picture in pictures), abs=4)


def test_a_picture_is_described_and_a_bound_page_does_not_grow_with_the_class(tmp_path):
    document = Document("Exam", (picture := read(tmp_path, flag()),))
    assert ("Figure", "Two <colours>") in tags(encoded(document, "pdf"))
    write_bound(path := tmp_path / "all.html", "", "a4", [piece_of(document, "html")] * 9)
    page = path.read_text(encoding="utf-8")
    assert (page.count(picture.data_url), page.count('="Two &lt;colours&gt;"')) == (2, 9)


def test_the_exam_folder_holds_its_picture_once(tmp_path):
    picture = read(tmp_path, flag())
    (exam := tmp_path / "exam.toml").write_text(
        'seed = 1\n[[questions]]\nfamily = "king-post"\npicture = "a.png"\n'
        'picture_text = "Two <colours>"',
        encoding="utf-8",
    )
    generate(exam, out := tmp_path / "out", count=2, format="html", solutions=False)
    assert read_exam(out).questions[0].wording.picture == picture
    stored = (out / "instructor" / "exam.json").read_text(encoding="utf-8")
    assert stored.count(picture.data_url.partition(",")[2]) == 1
    assert picture.data_url in (out / "students" / "S002.html").read_text(encoding="utf-8")
    flag(size=(300, 100)).save(tmp_path / "a.png")
    with pytest.raises(InputError, match="update"):
        generate(exam, out, count=2, format="none")
    generate(exam, out, count=2, format="none", update=True)
    assert read_exam(out).questions[0].wording.picture.width > picture.width
