"""Which version a student wrote. Where their rows leave that open, nothing is marked."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...generator.exam import Exam
from ..answers.text import is_blank
from .matching import Register, letter_in
from .rows import Submission


class VersionWritten(NamedTuple):
    letter: str  # empty if the student cannot be marked
    remark: str = ""  # for review
    row: Submission | None = None  # that the remark is about


def version_written(
    exam: Exam, register: Register, sheet: int, rows: Sequence[Submission]
) -> VersionWritten:
    """Settle it from all the rows of the student who has this `sheet`."""
    own, letters = exam.sheets[sheet], [each.version for each in exam.versions]
    choices = f"Give one of {', '.join(letters)} in a version column."
    # A row that was left as `generate` wrote it says nothing.
    filled = [row for row in rows if not row.is_empty]
    said: dict[str, Submission] = {}
    for row in filled:
        for text, letter in _statements(row, register, sheet, exam.named):
            if letter not in letters:
                fault = f"{text[:20]!r} is no version of this exam. Not marked. {choices}"
                return VersionWritten("", fault, row)
            said.setdefault(letter, row)
    if not own.student and filled:
        said.setdefault(own.version, filled[0])
    if len(said) > 1:
        places = "; ".join(f"{key} in {row.source}, row {row.row}" for key, row in said.items())
        fault = f"The versions contradict each other: {places}. Not marked. Correct the wrong one."
        return VersionWritten("", fault, [*said.values()][-1])
    if not said:
        if filled and not exam.named:
            fault = f"No row says which version was written. Not marked. {choices}"
            return VersionWritten("", fault, filled[0])
        return VersionWritten(own.version)
    [(letter, row)] = said.items()
    if letter != own.version and register.with_code(row.identity.code) == sheet:
        remark = f"The sheet {own.code} is version {own.version}. Marked as {letter}, as stated."
        return VersionWritten(letter, remark, row)
    return VersionWritten(letter)


def _statements(
    row: Submission, register: Register, sheet: int, named: bool
) -> Iterator[tuple[str, str]]:
    """Yield each cell that speaks of a version, and its letter: none if it cannot be read."""
    who = row.identity
    cells = [] if is_blank(who.version) else [who.version]
    if letter_in(who.code):
        cells.append(who.code)
    elif row.answered is not None:
        # A student's own code stands in their row of answers.csv, whichever version they wrote.
        # With unnamed sheets it was never printed, and counts only if it came with online answers.
        is_own = row.answered == sheet and register.sheets[sheet].student
        if not is_own or (not cells and (named or register.with_code(who.code) == sheet)):
            cells.append(register.sheets[row.answered].code)
    elif not (cells or is_blank(who.code)):
        cells.append(who.code)
    for cell in cells:
        coded = register.with_code(cell)
        yield cell, letter_in(cell) if coded is None else register.sheets[coded].version
