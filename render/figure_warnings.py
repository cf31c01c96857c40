"""Telling an instructor which of an exam's figures need a look before they are printed."""

from collections.abc import Iterable, Mapping, Sequence

from .document.model import Block, Figures
from .drawing.model import Drawing
from .drawing.overlaps import overlaps

FigureFaults = Mapping[int, Sequence[str]]  # on one sheet, by the index of the question

_MOST_LISTED = 4
ADVICE = (
    "Look at it before printing. Under [drawing] in its file you can choose its dimensions and "
    "the shapes of its bodies; or give it other proportions."
)


def faults_of(drawing: Drawing) -> list[str]:
    return [*overlaps(drawing), *drawing.faults]


def faults_on(questions: Sequence[Sequence[Block]]) -> FigureFaults:
    found = {
        index: [
            fault
            for block in blocks
            if isinstance(block, Figures)
            for drawing in block.drawings
            for fault in faults_of(drawing)
        ]
        for index, blocks in enumerate(questions)
    }
    return {index: faults for index, faults in found.items() if faults}


def listed_faults(faults: Sequence[str]) -> str:
    more = f"; and {len(faults) - _MOST_LISTED} more" if len(faults) > _MOST_LISTED else ""
    return "; ".join(faults[:_MOST_LISTED]) + more


def figure_warnings(sheets: Iterable[tuple[str, FigureFaults]]) -> list[str]:
    """Return one warning for each question, given each sheet's name and faults."""
    by_question: dict[int, list[tuple[str, Sequence[str]]]] = {}
    for name, found in sheets:
        for index, faults in found.items():
            by_question.setdefault(index, []).append((name, faults))
    warnings = []
    for index, ((name, faults), *others) in sorted(by_question.items()):
        where = f"on {len(others) + 1} sheets, such as {name}" if others else f"on the sheet {name}"
        warnings.append(
            f"In the figure of question {index + 1}, {where}: {listed_faults(faults)}. {ADVICE}"
        )
    return warnings
