"""What befalls paper between the printer and the file. All the pages are simulated."""

import io

import cv2
import numpy as np
import pypdf
import pytest
from PIL import Image
from pypdf.generic import NameObject
from scanned_exam import FIRST, SECOND, ScannedExam, reported

from kingpost.common.errors import InputError
from kingpost.jobs import scan
from kingpost.scanner.files import pdf_of
from kingpost.scanner.layout import code_corners
from kingpost.scanner.simulation import as_scanned

RNG = np.random.default_rng


def scanned(page, seed):
    return np.asarray(Image.open(io.BytesIO(as_scanned(page, RNG(seed)))))


def without_codes(exam, page, corners):
    page = page.copy()
    for corner in corners:
        cv2.fillConvexPoly(page, code_corners(exam.stored, corner).astype(np.int32), 120)
    return page


def test_a_page_scanned_twice_counts_once(exam, first, tmp_path):
    exam.scan(tmp_path, once=scanned(first, 1), twice=scanned(first, 2))
    assert exam.read(tmp_path) == FIRST
    assert len(reported(tmp_path, "repeated")) == 1
    assert exam.store(tmp_path).repeated() == []


def test_a_photocopied_sheet_goes_to_a_person(exam, first, tmp_path):
    exam.scan(tmp_path, own=first, classmate=exam.page(SECOND))
    assert set(exam.read(tmp_path).values()) == {"?page filled in twice"}
    assert not list(tmp_path.glob("read/students/*"))
    store = exam.store(tmp_path)
    (page,) = store.repeated()
    own = next(filling for filling in page.fillings if filling.source.endswith("own.png"))
    store.choose_filling(page.code, page.page, own.id)
    store.write_answers()
    assert exam.read(tmp_path) == FIRST
    assert reported(tmp_path, "set aside")[0]["source"].endswith("classmate.png")
    exam.scan(tmp_path, whose=exam.page({"2a": "none"}, number=3))
    assert exam.read(tmp_path, parts=["2a"]) == {"2a": "?none"}
    exam.scan(tmp_path, third=exam.page({"1a": "66"}))
    assert exam.read(tmp_path)["1a"] == "?page filled in twice"


@pytest.mark.parametrize("change", ["the same answers", "one more tick", "other working"])
def test_fillings_that_are_nearly_alike_are_still_two(change, exam, first, tmp_path):
    other = first.copy()
    if change == "the same answers":
        other = exam.page({})
        for part in FIRST:
            for box in exam.boxes(part).all:
                box.grown(-3).of(other)[:] = np.roll(box.grown(-3).of(first), 7, axis=1)
    elif change == "one more tick":
        other = np.minimum(first, exam.page({"1a": " C"}))
    else:
        cv2.circle(other, (800, 1300), 90, 40, 3)
    exam.scan(tmp_path, one=first, other=other)
    assert len(exam.store(tmp_path).repeated()) == 1


def on_letter_paper(exam, page):
    small = cv2.resize(page, None, fx=0.9, fy=0.9, interpolation=cv2.INTER_AREA)
    return np.pad(small, ((30, 65), (150, 61)), constant_values=255)


def faint(exam, page):
    page = page.copy()
    for corner in range(4):
        (left, top), _, (right, bottom), _ = code_corners(exam.stored, corner).astype(int)
        area = page[top - 2 : bottom + 2, left - 2 : right + 2]
        area[:] = 255 - (255 - area) // 8
    return page


def photographed(exam, page):
    height, width = page.shape
    corners = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    seen = np.float32([(330, 190), (2050, 280), (2260, 2900), (110, 2800)])
    photo = cv2.warpPerspective(page, cv2.getPerspectiveTransform(corners, seen), (2400, 3100))
    return (photo * np.linspace(0.5, 0.9, 2400)).astype(np.uint8)


def curled(exam, page):
    y, x = np.indices(page.shape, np.float32)
    return cv2.remap(page, x, y + 14 * np.sin(np.pi * x / x.max()), cv2.INTER_LINEAR, None, 1)


SPOILT = {
    "scaled to fit Letter": on_letter_paper,
    "a corner lost": lambda exam, page: without_codes(exam, page, [0]),
    "two codes stained": lambda exam, page: without_codes(exam, page, [0, 3]),
    "faint codes": faint,
    "sideways": lambda exam, page: np.rot90(page).copy(),
    "upside down": lambda exam, page: np.rot90(page, 2).copy(),
    "in a mirror": lambda exam, page: page[:, ::-1].copy(),
    "photographed in a shadow": photographed,
    "curled": curled,
    "one bit": lambda exam, page: (scanned(page, 3) > 175).astype(np.uint8) * 255,
    "150 dpi": lambda exam, page: cv2.resize(page, None, None, 0.75, 0.75, cv2.INTER_AREA),
}


@pytest.mark.parametrize("spoil", SPOILT)
def test_a_spoilt_page_is_read(spoil, exam, first, tmp_path):
    exam.scan(tmp_path, page=SPOILT[spoil](exam, first))
    assert exam.read(tmp_path) == FIRST


def test_a_page_with_one_code_is_all_doubts_and_one_with_none_is_nobodys(
    exam, first, second, tmp_path
):
    one, none = without_codes(exam, first, [0, 1, 2]), without_codes(exam, second, range(4))
    exam.scan(tmp_path, one=one, none=none)
    assert all(text.startswith("?") for text in exam.read(tmp_path).values())
    assert exam.read(tmp_path, 1) is None
    (row,) = reported(tmp_path, "unknown")
    assert row["source"].endswith("none.png")
    assert (tmp_path / "read" / row["picture"]).is_file()


def test_with_two_codes_a_row_is_never_taken_for_its_neighbour(exam, first, tmp_path):
    page = without_codes(exam, first, [2, 3])
    row = exam.boxes("1b").cells[0].top - exam.boxes("1a").cells[0].top
    exam.scan(tmp_path, page=np.vstack([page[:1200], page[1200 + row :]]))
    assert all(text.startswith("?") for text in exam.read(tmp_path).values())


def test_boxes_that_are_covered_are_no_blank(exam, first, tmp_path):
    page = first.copy()
    for box in exam.boxes("1b").all:
        box.grown(12).of(page)[:] = 255
    exam.scan(tmp_path, page=page)
    assert exam.read(tmp_path) == FIRST | {"1b": "?"}


def test_pages_in_the_wrong_order_are_sorted_and_a_lost_one_is_no_blank(
    exam, first, second, tmp_path
):
    cover, back = exam.page({}, number=1), np.full_like(first, 255)
    pile = [as_scanned(page, RNG(4)) for page in (first, back, second, cover)]
    scan(exam.folder, [("pile.pdf", pdf_of(pile))], tmp_path / "read")
    assert (exam.read(tmp_path), exam.read(tmp_path, 1)) == (FIRST, SECOND)
    assert exam.read(tmp_path, parts=["2a"]) == {"2a": "?page missing"}
    missing = [(row["variant"], row["page"]) for row in reported(tmp_path, "missing")]
    assert (exam.codes[0], "3") in missing
    assert (exam.codes[0], "1") not in missing
    assert not reported(tmp_path, "unknown")
    pages = pypdf.PdfReader(min(tmp_path.glob("read/students/*.pdf"))).pages
    for page, printed in zip(pages, (cover, first), strict=True):
        shown = np.asarray(page.images[0].image.reduce(8), float)
        wanted = np.asarray(Image.fromarray(printed).resize(page.images[0].image.size).reduce(8))
        assert np.corrcoef(shown.ravel(), wanted.ravel())[0, 1] > 0.9


def test_of_two_leaves_fed_as_one_only_the_upper_is_read(exam, first, second, tmp_path):
    exam.scan(tmp_path, both=np.vstack([second[:260], first]))
    assert (exam.read(tmp_path), exam.read(tmp_path, 1)) == (FIRST, None)


def test_halves_of_two_pages_go_to_nobody(exam, first, second, tmp_path):
    with pytest.raises(InputError, match="corners of different pages"):
        exam.scan(tmp_path, halves=np.vstack([second[:1000], first[1000:]]))


def test_two_pages_side_by_side_are_both_read(exam, first, second, tmp_path):
    exam.scan(tmp_path, both=np.hstack([second, first]))
    assert (exam.read(tmp_path), exam.read(tmp_path, 1)) == (FIRST, SECOND)


def test_a_photo_turned_only_by_its_exif_tag(exam, first, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(np.rot90(first)).convert("RGB").save(tmp_path / "photo.jpg", exif=exif)
    scan(exam.folder, [tmp_path / "photo.jpg"], tmp_path / "read")
    assert exam.read(tmp_path) == FIRST


def test_jbig2_is_warned_of_and_trusted_in_nothing(exam, first, tmp_path):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf_of([as_scanned(first, RNG(5))])))
    # No JBIG2 encoder is at hand, so a second picture only claims the filter, and shows nothing.
    speck = cv2.imencode(".jpg", np.zeros((2, 2), np.uint8))[1].tobytes()
    stamp = pypdf.PdfReader(io.BytesIO(pdf_of([speck]))).pages[0]
    for picture in stamp["/Resources"]["/XObject"].values():
        picture.get_object()[NameObject("/Filter")] = NameObject("/JBIG2Decode")
    writer.pages[0].merge_page(stamp)
    writer.write(tmp_path / "copier.pdf")
    result = scan(exam.folder, [tmp_path / "copier.pdf"], tmp_path / "read")
    assert any("copier.pdf" in line and "JBIG2" in line for line in result.warnings)
    assert exam.read(tmp_path) == {part: f"?{text}" for part, text in FIRST.items()}


def test_a_page_of_another_exam_is_given_to_nobody(exam, first, tmp_path):
    other = ScannedExam.make(tmp_path, seed="another")
    exam.scan(tmp_path, ours=first, theirs=other.page({"1a": "66"}, sheet=1))
    assert (exam.read(tmp_path), exam.read(tmp_path, 1)) == (FIRST, None)
    assert reported(tmp_path, "another exam")[0]["source"].endswith("theirs.png")
    with pytest.raises(InputError, match="scans of another exam"):
        other.scan(tmp_path, ours=first)


@pytest.mark.parametrize("share", [0.4, 0.2])
def test_a_coarse_scan_says_what_resolution_to_use(share, exam, first, second, tmp_path):
    coarse = cv2.resize(first, None, None, share, share, cv2.INTER_AREA)
    result = exam.scan(tmp_path, coarse=coarse, good=second)
    assert any("coarse.png" in line and "200 or 300 dpi" in line for line in result.warnings)
    assert all(text.startswith("?") for text in (exam.read(tmp_path) or {}).values())
