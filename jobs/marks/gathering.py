"""For `grade`: the answers and decisions that an exam's folder holds, and what it says of them."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ...common.errors import InputError, option
from ...generator.exam import Exam
from ...grader.decisions.applying import decided_intake
from ...grader.decisions.columns import KeptColumns
from ...grader.decisions.database import DECISIONS_FILE
from ...grader.decisions.model import Decisions
from ...grader.decisions.sources import (
    file_source,
    kept_files,
    online_source,
    read_named,
    recognised,
    said_of_replaced,
)
from ...grader.online.hand_ins import is_database
from ...grader.submissions.columns.cells import KnownCells
from ...grader.submissions.gathering import Choices, Intake, Source, gather

_ABOUT = {
    "file": "files of answers",
    "column": "columns",
    "row": "whose a row is",
    "answer": "answers",
    "note": "other doubts",
    "rule": "rules",
}


def gathered(
    exam: Exam, instructor: Path, given: Sequence[Source], decisions: Decisions, choices: Choices
) -> tuple[Intake, Counter[str], list[str]]:
    """Return the scripts, how many decisions were applied, and warnings of those that were not.

    With no sources `given`, they are those that the folder holds.
    """
    files, replaced = kept_files(exam, decisions)
    online = online_source(instructor, exam)
    if given and not decisions:
        is_left_out = not any(isinstance(each, Path) and is_database(each) for each in given)
        unused = [each.name for each in online if is_left_out]
        return gather(exam, given, choices), Counter(), _said_of_unused(unused)
    if given:
        sources = [recognised(each, instructor, files) for each in given]
        names = {each.name for each in sources}
        held = [each.name for each in online] + [each.name for each in files]
        warnings = _said_of_unused([name for name in held if name not in names])
    else:
        sources = [*online, *(file_source(instructor, each) for each in files)]
        names, warnings = {each.name for each in sources}, said_of_replaced(replaced)
        if not sources:
            none = "there are no answers to mark. Give at least one file of them."
            raise InputError(" ".join([none, *warnings]))
    known = KnownCells(exam)
    advised = [(each, KeptColumns(each.name, decisions)) for each in sources]
    intake, rows = decided_intake(known, read_named(advised, known, choices), decisions, choices)
    applied = Counter(
        file=0 if given else len(files),
        column=sum(columns.applied for _, columns in advised),
        row=rows,
    )
    return intake, applied, warnings + [line for _, each in advised for line in each.lapsed]


def _said_of_unused(names: Sequence[str]) -> list[str]:
    if not names:
        return []
    return [
        f"only the answers that were given are marked, and not these in the exam's folder: "
        f"{', '.join(names)}. Give no file to mark those, or give them too."
    ]


def said_of_applied(applied: Counter[str], instructor: Path) -> list[str]:
    if not applied.total():
        return []
    counts = ", ".join(
        f"{about} ({applied[kind]})" for kind, about in _ABOUT.items() if applied[kind]
    )
    return [
        f"Applied the marker's decisions in {instructor / DECISIONS_FILE}, on {counts}. "
        f"Options beat them, and {option('ignore_decisions', True)} leaves them out."
    ]
