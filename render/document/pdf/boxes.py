"""Answer boxes on plates."""

from collections.abc import Iterable, Iterator

from ..model import AnswerBox
from .lines import in_line, letters, one_line
from .plates import Plate, combined, stroked

_GUTTER = 26.0


def box_rows(boxes: Iterable[AnswerBox], width: float) -> Iterator[Plate]:
    """Yield the boxes a row at a time: two for numbers, and one for anything else."""
    half, waiting = (width - _GUTTER) / 2, None
    for box in boxes:
        if box.space != "number":
            yield from [waiting] if waiting else []
            yield _box(box, width)
            waiting = None
        elif waiting:
            yield combined([(waiting, 0), (_box(box, half), half + _GUTTER)])
            waiting = None
        else:
            waiting = _box(box, half)
    yield from [waiting] if waiting else []


def _box(box: AnswerBox, width: float) -> Plate:
    prompt, unit = one_line(box.prompt), one_line(box.unit)
    start = 24 + max(prompt.width, 40) + 4
    parts: list[tuple[Plate, complex]] = [(letters(box.label, "bold"), 0)]
    if box.space == "none":
        parts += [(prompt, 22), (_options(box.options), 32 + prompt.width), (Plate(0, 14, 8), 0)]
        return combined(parts)
    end = width - (
        max(unit.width + 6, 28 if box.options else 36) + 50 * bool(box.options)
        if box.space == "number"
        else 0
    )
    parts += [(prompt, start - 3 - prompt.width), (_frame(end - start, 14, 8), start)]
    return combined([*parts, (unit, end + 4), (_options(box.options), width - 48)], width)


def _options(options: Iterable[str]) -> Plate:
    squares = ((_frame(8, 7.5, 0.5), letters(f" {option}  ")) for option in options)
    return in_line([plate for pair in squares for plate in pair])


def _frame(width: float, ascent: float, descent: float) -> Plate:
    top, bottom = complex(0, ascent), complex(0, -descent)
    outline = stroked([top, top + width, bottom + width, bottom, top], 0.6)
    return Plate(width, ascent, descent, outline.operators)
