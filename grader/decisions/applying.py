"""From answers and decisions to marks. `grade` and the pages both come this way."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...common.translation import in_language
from ...generator.exam import Exam
from ..outputs.student_results import Grades, grades
from ..overrides import Overrides, overridden
from ..results import Result, Script, as_text
from ..submissions.columns.cells import KnownCells
from ..submissions.files import Contents
from ..submissions.gathering import Choices, Intake, Note, assemble
from .answers import DecidedAnswers, as_read, decided_answers, with_decisions
from .model import AcceptedNote, Decisions, digest
from .rows import with_owners
from .sources import NamedSource

MarkScripts = Callable[[Exam, Sequence[Script]], list[Result]]


@dataclass(frozen=True)
class DecidedMarks:
    grades: Grades
    automatic: Mapping[int, Result]  # by sheet: with the marker's readings, and nothing else
    answers: DecidedAnswers
    applied: Counter[str] = field(default_factory=Counter)  # by what they are about

    @property
    def warnings(self) -> list[str]:
        lapsed = sum(map(len, self.answers.lapsed.values()))
        lines = {
            "since the answer or its question has changed (each is in the review list)": lapsed,
            "since those answers are no longer among the ones marked": self.answers.unused,
        }
        return [f"Decisions on answers not applied, {why}: {n}." for why, n in lines.items() if n]


def decided_intake(
    known: KnownCells,
    read: Iterable[tuple[NamedSource, Contents]],
    decisions: Decisions,
    choices: Choices,
) -> tuple[Intake, int]:
    """Return the scripts, and how many decisions on rows were applied. `read` stays as it is."""
    files = [
        (file.source, with_owners(file, contents, decisions, known.register, choices))
        for file, contents in read
    ]
    with in_language(known.exam.language):
        intake = assemble(known, [(source, rows.contents) for source, rows in files], choices)
    intake.rows["left out by the marker"] += sum(rows.left_out for _, rows in files)
    return intake, sum(rows.applied for _, rows in files)


def decided_marks(
    intake: Intake, issued: Exam, decisions: Decisions, mark: MarkScripts, overrides: Overrides
) -> DecidedMarks:
    """Mark the scripts. `overrides` come from a file or a caller, and beat the decisions."""
    answers = decided_answers(intake, issued, decisions)
    scripts = [
        as_read(script, answers.holding[script.sheet])
        if script.sheet in answers.holding
        else script
        for script in intake.scripts
    ]
    automatic = {result.sheet: result for result in mark(intake.exam, scripts)}
    results = dict(automatic)
    with in_language(issued.language):
        for sheet in answers.holding.keys() | answers.lapsed.keys():
            results[sheet] = with_decisions(results[sheet], intake.exam, answers)
        results |= {sheet: overridden(results[sheet], each) for sheet, each in overrides.items()}
    credited = {s for s, by in answers.holding.items() if any(d.credit for d in by.values())}

    notes = _not_accepted(intake.notes, intake, decisions)
    marks = grades(replace(intake, notes=notes), list(results.values()), {*credited, *overrides})
    review = _not_accepted(marks.review, intake, decisions)
    applied = Counter(
        answer=sum(map(len, answers.holding.values())),
        note=len(intake.notes) - len(notes) + len(marks.review) - len(review),
    )
    return DecidedMarks(replace(marks, review=review), automatic, answers, applied)


def note_digests(notes: Iterable[Note], intake: Intake) -> list[str]:
    """Return what `AcceptedNote` knows each note by. An answer's own note has none."""
    sheets = intake.exam.sheets
    scripts = {who.id: s for s in intake.scripts if (who := sheets[s.sheet].student)}

    def of(note: Note) -> str:
        script = scripts.get(note.student_id)
        answers = script and [list(map(as_text, question)) for question in script.answers]
        # Later sentences name options, which each caller spells in its own way.
        said = re.split(r"(?<=\.) (?=[A-Z`-])", note.reason, maxsplit=1)[0]
        code = script and sheets[script.sheet].code + sheets[script.sheet].version
        return digest(note.student_id, note.part, said, note.file, note.row, code, answers)

    return ["" if note.student_id and note.part else of(note) for note in notes]


def _not_accepted(notes: Sequence[Note], intake: Intake, decisions: Decisions) -> list[Note]:
    if not decisions.of(AcceptedNote):
        return list(notes)
    keys = note_digests(notes, intake)
    return [n for n, key in zip(notes, keys, strict=True) if not decisions.on(AcceptedNote, key)]
