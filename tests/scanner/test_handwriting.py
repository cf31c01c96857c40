"""Reading the boxes. The strokes are simulated, so this tests the rules and not the accuracy."""

import cv2
import numpy as np
import pytest

from kingpost.scanner.handwriting.ink import PixelBox
from kingpost.scanner.handwriting.parts import read_part
from kingpost.scanner.handwriting.strokes import SHAPES, draw, strokes_of
from kingpost.scanner.simulation import Written


def read(exam, answer, part="1a", change=None):
    page, boxes = exam.page({part: answer}, number=int(part[0]) + 1), exam.boxes(part)
    if change:
        change(page, boxes)
    return read_part(cv2.GaussianBlur(page, (3, 3), 0.6), boxes)


def write(page, character, x, y, size=45, shade=40, width=2):
    strokes = strokes_of(SHAPES[character][-1], np.random.default_rng(0), 0)
    draw(page, [np.array([x, y]) + size * stroke for stroke in strokes], shade, width)


def middle(box):
    return (box.left + box.right) // 2, (box.top + box.bottom) // 2


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("", ""),
        ("0", "0"),
        ("1234567", "1234567"),
        ("-8.90", "-8.90"),
        ("34,6 C", "34.6 C"),
        ("0.05 T", "0.05 T"),
        (Written("12.5 T", struck=True, correction="-46.8"), "-46.8 T"),
    ],
)
def test_plain_writing_is_read(written, text, exam):
    found = read(exam, written)
    assert (found.likely, found.fault) == (text, "")


@pytest.mark.parametrize(
    "written",
    [
        Written("34.6", struck=True),
        Written("0", struck=True),
        Written("24.6", over="58"),
        Written("1234567", correction="8"),
        "1.2.3",
        "3-4",
        "-",
        " T",
    ],
    ids=str,
)
def test_writing_that_is_not_plain_is_a_doubt(written, exam):
    assert read(exam, written).fault


CHANGES = {
    "spills below": lambda page, b: write(page, "4", middle(b.cells[2])[0], b.cells[2].bottom - 5),
    "a sign outside": lambda page, b: write(
        page, "-", b.cells[0].left - 12, middle(b.cells[0])[1], 24
    ),
    "rubbed out": lambda page, b: write(page, "4", *middle(b.cells[2]), shade=215),
    "a letter": lambda page, b: write(page, "tick", *middle(b.cells[2]), 36),
    "a gap": lambda page, b: [write(page, c, *middle(b.cells[i])) for i, c in ((2, "."), (4, "4"))],
    "both senses": lambda page, b: [write(page, "tick", *middle(t), 28) for t in b.ticks.values()],
    "a ringed label": lambda page, b: cv2.circle(
        page, (middle(b.ticks["C"])[0], b.ticks["C"].top - 27), 22, 40, 3
    ),
    "a tiny zero": lambda page, b: write(page, "0", *middle(b.cells[2]), 15),
    "a scrawl as correction": lambda page, b: write(page, "tick", *middle(b.spare[0]), 36),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_stray_mark_is_a_doubt(change, exam):
    assert read(exam, "25", change=CHANGES[change]).fault


def test_a_point_that_shares_a_cell_or_may_be_a_thousands_comma_has_both_readings(exam):
    def squeeze(page, boxes):
        cv2.circle(page, (boxes.cells[0].right - 8, boxes.cells[0].bottom - 16), 2, 30, -1)

    assert [text for text, _ in read(exam, "25", change=squeeze).candidates[:2]] == ["2.5", "25"]
    assert {text for text, _ in read(exam, "2,450").candidates[:2]} == {"2.450", "2450"}


def test_a_first_row_that_is_not_struck_out_stays_a_rival(exam):
    found = read(exam, Written("24.5", correction="20"))
    assert [text for text, _ in found.candidates[:2]] == ["20", "24.5"]


def test_what_is_left_of_a_broken_outline_is_no_digit(exam):
    def break_line(page, boxes):
        left, top, _, bottom = boxes.cells[3]
        page[top + 35 : bottom - 2, left - 3 : left + 4] = 255

    found = read(exam, "25", change=break_line)
    assert (found.likely, found.fault) == ("25", "")


def test_the_plainest_7_may_still_be_a_hooked_1(exam):
    chances = dict(read(exam, "72").candidates)
    assert 0.002 < chances["12"] / chances["72"] < 0.1


def test_dust_is_no_writing(exam):
    def dust(page, boxes):
        for box in (boxes.cells[5], boxes.spare[2], boxes.ticks["T"]):
            cv2.circle(page, middle(box), 1, 0, -1)

    found = read(exam, "25", change=dust)
    assert (found.likely, found.fault) == ("25", "")
    assert not any("T" in text for text, _ in found.candidates)


def black_out(page, box: PixelBox):
    box.of(page)[:] = 30


def test_a_thick_tick_is_a_tick_and_a_blacked_out_box_is_taken_back(exam):
    thick = read(
        exam, "25", change=lambda page, b: write(page, "tick", *middle(b.ticks["C"]), 30, width=6)
    )
    assert (thick.likely, thick.fault) == ("25 C", "")
    changed = read(exam, "25 C", change=lambda page, boxes: black_out(page, boxes.ticks["T"]))
    assert (changed.likely, changed.fault) == ("25 C", "")
    assert read(exam, "25", change=lambda page, boxes: black_out(page, boxes.ticks["T"])).fault


def test_a_list_is_its_ticks(exam):
    a, b, c, *_ = exam.boxes("2a").ticks
    for written in ("", "none", f"{a}, {c}"):
        found = read(exam, written, "2a")
        assert (found.candidates, found.fault) == (((written, 1),), "")
    assert read(exam, f"{a}, none", "2a").fault
    assert read(exam, a, "2a", lambda page, boxes: black_out(page, boxes.ticks[b])).fault
