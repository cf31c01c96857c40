"""One part's answer, from all its boxes: the cells, the spare row and the ticks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...generator.scan_sheets.layout import NO_MEMBER
from .candidates import Handwriting, joined, ranked
from .ink import Ink, PixelBox, inks_of, marks_in
from .numbers import read_number
from .strokes import Pixels
from .ticks import FILLED_IN, read_tick

_ROW_MARGIN, _TICK_MARGIN = 13, 10  # pixels: the sheets keep a little more clear of print
_STRAY_MARK = 30  # pixels of ink, as from a ring drawn round a box's label


@dataclass(frozen=True)
class PartBoxes:
    cells: Sequence[PixelBox]
    spare: Sequence[PixelBox]
    ticks: Mapping[str, PixelBox]  # by the text that a tick there stands for
    is_id: bool = False
    written: PixelBox | None = None  # an answer that only a person reads

    @property
    def all(self) -> list[PixelBox]:
        return [*self.cells, *self.spare, *self.ticks.values(), *filter(None, [self.written])]


def part_inks(page: Pixels, boxes: PartBoxes) -> list[Ink]:
    """Return the ink of each row of cells, and then of each tick box."""
    if boxes.written:
        return []
    rows = [row for row in (boxes.cells, boxes.spare) if row]
    margins = [_ROW_MARGIN] * len(rows) + [_TICK_MARGIN] * len(boxes.ticks)
    return inks_of(page, rows + [[box] for box in boxes.ticks.values()], margins)


def read_part(page: Pixels, boxes: PartBoxes) -> Handwriting:
    if not (inks := part_inks(page, boxes)):
        return Handwriting((("", 1.0),))
    rows = len(inks) - len(boxes.ticks)
    ticks = dict(zip(boxes.ticks, map(read_tick, inks[rows:]), strict=True))
    is_list = NO_MEMBER in ticks
    if not is_list and (1, "") in ticks.values():
        # The sheet says to fill a wrong box in. Beside a plain tick, that cannot be a heavy tick.
        ticks = {text: tick for text, tick in ticks.items() if tick[1] != FILLED_IN}
    ticked = joined({f"{text}\n": chance, "": 1 - chance} for text, (chance, _) in ticks.items())
    chosen = ticked[0][0].splitlines()
    faults = [fault for _, fault in ticks.values() if fault]
    if len(chosen) > 1 and (not is_list or NO_MEMBER in chosen):
        faults.append("boxes are ticked that contradict each other")
    if not chosen and any(marks_in(ink)[0].sum() > _STRAY_MARK for ink in inks[rows:]):
        faults.append("no box is ticked, but there is a mark at one")
    if not rows:
        texts = ranked((", ".join(text.splitlines()), chance) for text, chance in ticked)
        return Handwriting(texts, next(iter(faults), ""))
    number = _corrected(*inks[:rows])
    if boxes.is_id:
        return Handwriting(ranked((text.replace(".", ""), p) for text, p in number.candidates))
    if chosen and not number.likely:
        faults.append("a box is ticked, but there is no number")
    texts = ranked(
        (" ".join([digits, *senses.splitlines()]).strip(), p * q)
        for digits, p in number.candidates
        for senses, q in ticked
    )
    return Handwriting(texts, number.fault or next(iter(faults), ""))


def _corrected(row: Ink, spare: Ink | None = None) -> Handwriting:
    """The spare row replaces a first row that is struck out. One that is not stays a rival."""
    first = read_number(row)
    correction = read_number(spare) if spare else Handwriting((("", 1.0),))
    if not correction.likely:
        return Handwriting(first.candidates, first.fault or correction.fault)
    if first.fault or not first.likely:
        return correction
    if row.boxes[-1].grown(-6).of(marks_in(row)[0]).any():
        return Handwriting(correction.candidates, "the number may run on into the correction cells")
    rivals = [(text, 0.5 * chance) for text, chance in first.candidates]
    return Handwriting(ranked([*correction.candidates, *rivals]), correction.fault)
