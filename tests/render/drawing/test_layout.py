import pytest
from hypothesis import given
from hypothesis import strategies as st

from kingpost.render.drawing.canvas import Canvas, Layer, around
from kingpost.render.drawing.geometry import crosses, distance_to, heading, hull, overlap
from kingpost.render.drawing.lettering import upright
from kingpost.render.drawing.model import Style

PLACES = st.builds(complex, st.integers(-9, 9), st.integers(-9, 9))
BOXES = st.tuples(PLACES, st.integers(0, 359).map(heading), st.integers(1, 6), st.integers(1, 6))


def corners(box):
    centre, along, length, width = box
    signs = [(1, 1), (-1, 1), (-1, -1), (1, -1)]
    return [centre + along * complex(x * length, y * width) for x, y in signs]


@given(BOXES, BOXES)
def test_boxes_overlap_when_sides_cross_or_one_holds_a_corner(a, b):
    sides = [list(zip(c, c[1:] + c[:1], strict=True)) for c in (corners(a), corners(b))]
    crossing = any(crosses(*one, *other) for one in sides[0] for other in sides[1])
    holding = any(distance_to(x, point) < 1e-9 for x, y in ((a, b), (b, a)) for point in corners(y))
    assert overlap(a, b, 1e-9) == (crossing or holding)


def test_hull_drops_inner_and_collinear_points():
    assert hull([0j, 2 + 0j, 1 + 0j, 2 + 2j, 1 + 1j, 2j]) == [0, 2, 2 + 2j, 2j]


def test_a_label_leaves_its_best_place_only_when_that_is_taken():
    label, canvas = upright("12 kN"), Canvas()
    assert canvas.place(label, around(label, 0j, 1j, [3])).real == pytest.approx(0)
    second = canvas.place(label, around(label, 0j, 1j, [3]))
    assert second.imag < 1
    assert canvas.crowded == 0


def test_a_label_with_no_room_is_still_written_and_is_counted():
    canvas = Canvas()
    canvas.reserve((0j, 1, 50, 50))
    canvas.place(upright("A"), [0j, 5 + 0j])
    assert canvas.crowded == 1
    assert len(canvas.finish("", "").captions) == 1


def test_a_line_breaks_round_what_is_in_its_way():
    canvas = Canvas()
    canvas.stroke(Layer.MIDDLE, Style(width=4), (50 - 9j, 50 + 9j))
    parts = canvas.clear_parts(0j, 100 + 0j, 1.0)
    assert [end.real for part in parts for end in part] == pytest.approx([0, 47, 53, 100])
