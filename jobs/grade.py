"""From a generated exam and the answers to it, to marks, reports and gradebooks."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, Literal, get_args

from ..common.errors import InputError, option
from ..common.files.csv_files import write_csv
from ..common.files.inputs import AnyPath, Upload
from ..common.files.staging import staged
from ..common.progress import Progress, counted
from ..generator.stored import find_exam, read_exam
from ..grader.decisions.applying import decided_marks
from ..grader.decisions.database import in_force, read_steps
from ..grader.decisions.rules import with_changed_rules
from ..grader.marking.classes import mark_class
from ..grader.outputs.filling import filled_gradebook
from ..grader.outputs.gradebooks import SYSTEMS, fresh_gradebook
from ..grader.outputs.student_results import (
    Grades,
    StudentResult,
)
from ..grader.outputs.summary import Change, changes_since, summary
from ..grader.overrides import Credits, Share, read_overrides, share, with_rules
from ..grader.submissions.files import ByStudent, KnownAnswers
from ..grader.submissions.gathering import Choices, Note, Source
from ..grader.submissions.matching import Mismatch
from ..grader.submissions.repeats import Repeats
from ..grader.tables.reading import TableOptions
from .marks.gathering import gathered, said_of_applied
from .shared import (
    File,
    Notify,
    Outcome,
    as_file,
    as_list,
    as_path,
    check_options,
    noting,
    refused,
    staged_files,
)

FeedbackFormat = Literal["pdf", "html", "tex"]
RULES = {
    "tolerance": "how far from the key an answer may be, such as 0.02 or 2%",
    "wrong_sense": "credit for the right size with the wrong sense",
    "follow_through": "credit for right work from one's own slip",
    "near_tolerance": "a wider band that earns part credit",
    "near_credit": "the credit in that band",
    "list_credit": "the most that a partly right list of members earns",
}

# Left from an earlier run, these would hold marks that are no longer true.
_STALE = (
    "changes.csv",
    *(f"gradebook-{system}{end}" for system in SYSTEMS for end in (".csv", ".txt", "-[2-9].*")),
    *(f"feedback/*.{suffix}" for suffix in get_args(FeedbackFormat)),
)


@dataclass(frozen=True)
class Graded(Outcome):
    students: tuple[StudentResult, ...]  # the roster in order, then the spare sheets that were used
    max_score: float
    review: tuple[Note, ...]
    changes: tuple[Change, ...] | None  # None with no earlier marks to compare


def grade(
    exam: AnyPath,
    answers: Iterable[File | ByStudent] | ByStudent,
    out: AnyPath,
    *,
    id_column: str | None = None,
    column: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    repeats: Repeats = "last",
    mismatch: Mismatch = "review",
    rules: AnyPath | None = None,
    tolerance: Share | None = None,
    wrong_sense: Share | None = None,
    follow_through: Share | None = None,
    near_tolerance: Share | None = None,
    near_credit: Share | None = None,
    list_credit: Share | None = None,
    drop: Iterable[int] = (),
    overrides: File | Credits | None = None,
    ignore_decisions: bool = False,
    compare: File | None = None,
    feedback: Literal[FeedbackFormat, None] = None,
    gradebook: Iterable[File] = (),
    gradebook_column: str | None = None,
    progress: Progress | None = None,
    notify: Notify | None = None,
) -> Graded:
    """Mark `answers` against the exam in the folder `exam`, and write the results in `out`.

    Each of `answers` is a file, or a mapping from student to part label to answer. With none,
    those that the exam's folder holds are marked. The marker's decisions there are applied, and
    the options beat them. A run that fails leaves `out` as it was.
    """
    out, sources = as_path("out", out), _sources(answers)
    notes, warnings = list[str](), list[str]()
    check_options(grade, locals())
    reading = TableOptions(encoding=encoding, notify=noting(notes, notify))
    choices = Choices(
        replace(reading, sheet=sheet), _meanings(column, id_column), repeats, mismatch
    )
    marking = _shares(locals())
    rules = None if rules is None else as_path("rules", rules)
    by_hand = (
        overrides if isinstance(overrides, Mapping | None) else as_file("overrides", overrides)
    )
    earlier = _earlier_marks(compare, out)
    books = [_system_or_file(each) for each in as_list("gradebook", gradebook)]
    stored, instructor = read_exam(as_path("exam", exam)), find_exam(Path(exam)).parent
    kept = in_force([] if ignore_decisions else read_steps(instructor))
    ruled, changed, lapsed = with_changed_rules(stored, kept)
    issued = with_rules(ruled, rules, marking, as_list("drop", drop))
    if rules:
        from .earlier_runs import unused_changes  # it brings in sympy

        warnings += unused_changes(rules, issued, reading.notify)

    stale = _STALE if (out / "items.csv").exists() else ()
    with staged(out, stale) as folder:
        intake, applied, unapplied = gathered(issued, instructor, sources, kept, choices)
        intake.notes[:0] = [Note("", "", warning) for warning in warnings]
        sat = intake.exam
        credits = read_overrides(by_hand, sat, intake.sources, reading) if by_hand else {}
        variants = counted(sat.variants, len(sat.sheets), "Marking", progress)
        decided = decided_marks(
            intake, issued, kept, partial(mark_class, variants=variants), credits
        )
        marks, changes = decided.grades, None
        applied += decided.applied + Counter(rule=changed)
        warnings += [*lapsed, *unapplied, *decided.warnings]
        try:
            changes = tuple(changes_since(earlier, marks)) if earlier else None
        except InputError as error:
            if compare is not None:
                raise
            warnings.append(f"the earlier marks could not be compared. {error}")
        for book in dict.fromkeys(books):
            if isinstance(book, str):
                fresh_gradebook(book, marks, gradebook_column, issued).write(folder)
            else:
                filled_gradebook(book, marks, gradebook_column, reading).write(folder)
        _write(marks, changes, folder)
        if feedback:
            from ..render.results.feedback import write_feedback

            write_feedback(sat, marks.results, folder / "feedback", feedback, progress)
        files = staged_files(folder, out)
        doomed = [*files, *(path for pattern in stale for path in out.glob(pattern))]
        _protect_inputs([*sources, by_hand, rules, *books], doomed)
        written = ", ".join(sorted(path.name + "/" * path.is_dir() for path in folder.iterdir()))
    return Graded(
        summary=(
            *said_of_applied(applied, instructor),
            *summary(marks, intake.rows, changes),
            f"Wrote in {out}: {written}",
        ),
        notes=tuple(notes),
        warnings=tuple(warnings),
        files=files,
        students=tuple(marks.students),
        max_score=marks.max_score,
        review=tuple(marks.review),
        changes=changes,
    )


def _sources(answers: Iterable[File | ByStudent] | ByStudent) -> list[Source]:
    if isinstance(answers, Mapping):
        return [KnownAnswers("answers", answers)]
    return [
        KnownAnswers(f"answers[{index}]", each)
        if isinstance(each, Mapping)
        else as_file("answers", each)
        for index, each in enumerate(as_list("answers", answers))
    ]


def _meanings(column: Mapping[str, str] | None, id_column: str | None) -> dict[str, str]:
    column = {} if column is None else column
    if not isinstance(column, Mapping) or not all(
        isinstance(text, str) for pair in column.items() for text in pair
    ):
        raise refused("column", column, "headings and what they hold, as in {'Force': '1a'}")
    return {**column, id_column: "student_id"} if id_column else dict(column)


def _shares(options: Mapping[str, Any]) -> dict[str, Fraction]:
    shares = {}
    for rule in RULES:
        if (value := options[rule]) is None:
            continue
        if (number := share(value)) is None:
            raise refused(rule, value, "a share from 0 to 1. For 2%, write 0.02 or '2%'")
        if number == 1 and rule.endswith("tolerance"):
            raise InputError("a tolerance of 1 is 100%. For 1%, write 0.01 or 1%.")
        shares[rule] = number
    return shares


def _earlier_marks(compare: File | None, out: Path) -> Path | Upload | None:
    if compare is None:
        return out / "marks.csv" if (out / "marks.csv").is_file() else None
    earlier = as_file("compare", compare)
    return earlier / "marks.csv" if isinstance(earlier, Path) and earlier.is_dir() else earlier


def _system_or_file(wanted: File) -> str | Path | Upload:
    if isinstance(wanted, str) and wanted.lower() in SYSTEMS:
        return wanted.lower()
    file = as_file("gradebook", wanted)
    if isinstance(file, Path) and not file.exists():
        raise InputError(
            f"{option('gradebook')} {wanted}: there is no such file or system. Give a gradebook as "
            f"it was exported, or one of {', '.join(SYSTEMS)}."
        )
    return file


def _write(marks: Grades, changes: Sequence[Change] | None, folder: Path) -> None:
    # Imported late, so that a fault in the input is reported at once.
    from ..grader.outputs.spreadsheets import write_tables
    from ..render.results.report import write_report

    write_tables(marks, folder)
    if changes is not None:
        write_csv(folder / "changes.csv", [Change._fields, *changes])
    write_report(marks.exam, marks.results, folder / "report.html")


def _protect_inputs(inputs: Iterable[object], doomed: Sequence[Path]) -> None:
    for given in (each for each in inputs if isinstance(each, Path) and each.is_file()):
        if any(path.is_file() and path.samefile(given) for path in doomed):
            raise InputError(
                f"{given} is an input, and the results would overwrite it. Rename it, or give "
                f"another folder with {option('out')}."
            )
