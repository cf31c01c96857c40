"""From all the answers, in files or in memory, to one script a student."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...common.errors import InputError
from ...common.files.inputs import Upload
from ...common.options import option
from ...generator.exam import Exam, Sheet, Student, Variant, part_label
from ..results import Answer, Script
from ..tables.reading import TableOptions
from .columns import IGNORE, is_meaning
from .exchanged_sheets import with_exchanges
from .files import Contents, read_answers
from .known_answers import KnownAnswers, read_known
from .labels import Labels, Named, PartIndex, quantity_key
from .matching import Mismatch, Register, match
from .repeats import Repeats, in_order, merge
from .rows import Identity, Submission, by_part, in_stated_units

Source = Path | Upload | KnownAnswers

_VARIANTS_SAMPLED = 200  # to learn which headings are names of quantities


@dataclass(frozen=True)
class Choices:
    """What the user settles where the files cannot."""

    reading: TableOptions = field(default_factory=TableOptions)
    columns: Mapping[str, str] = field(default_factory=dict)  # heading or letter -> what it holds
    repeats: Repeats = "last"
    mismatch: Mismatch = "review"


class Note(NamedTuple):
    """A row of review.csv."""

    student_id: str
    part: str
    reason: str
    file: str = ""
    row: int | str = ""


@dataclass
class Intake:
    """The scripts, and what became of everything else."""

    exam: Exam  # in which each student holds the sheet that they answered
    scripts: list[Script] = field(default_factory=list)  # in roster order
    notes: list[Note] = field(default_factory=list)
    held: set[int] = field(default_factory=set)  # sheets with a row that could not be marked
    sources: dict[int, list[Submission]] = field(default_factory=dict)  # the winner last
    rows: Counter[str] = field(default_factory=Counter)  # how many met each fate

    def place(self, sheet: int, slot: PartIndex) -> tuple[str, int]:
        """Return the file and row that an answer came from."""
        sources = self.sources[sheet]
        source = next((s for s in reversed(sources) if s.has(slot)), sources[-1])
        return source.source, source.row_of(slot)


class _Claim(NamedTuple):
    submission: Submission
    answered: int | None


def gather(exam: Exam, sources: Sequence[Source], choices: Choices) -> Intake:
    labels, register, intake = Labels(exam.questions), Register(exam.sheets), Intake(exam)
    claims: dict[int, list[_Claim]] = {}
    for source, contents in _read_sources(exam, sources, labels, choices):
        _refuse_another_exams(source, contents, register, choices.mismatch)
        _claim(source, contents, register, choices.mismatch, claims, intake)
    _join_spares(claims, exam.sheets)
    changes: dict[int, tuple[int, Student | None]] = {}
    for sheet in sorted(claims):
        answered, submissions = _choose(sheet, claims[sheet], register, choices.repeats, intake)
        if not exam.sheets[sheet].student and all(each.is_empty for each in submissions):
            intake.rows["not a student's"] += sum(each.row_count for each in submissions)
            continue  # the row of a spare sheet that nobody used
        student = exam.sheets[sheet].student or _newcomer(submissions, register.id_of(sheet))
        if answered != sheet or not exam.sheets[sheet].student:
            changes[sheet] = answered, student
        if not exam.sheets[sheet].student:
            code, last = exam.sheets[answered].code, submissions[-1]
            reason = f"Marked by the code of spare sheet {code}, but not on the roster."
            intake.notes.append(Note(student.id, "", reason, last.source, last.row))
        _place_quantities(submissions, exam.variants, answered, student.id, intake.notes)
        answers = _answers(submissions, student.id, choices.repeats, intake)
        intake.sources[sheet] = submissions
        by_question = (
            [answers.get((q, p), "") for p in range(n)] for q, n in enumerate(labels.parts)
        )
        intake.scripts.append(Script(sheet, tuple(map(tuple, by_question))))
    intake.notes += _missing_parts(labels, intake)
    intake.exam = with_exchanges(exam, changes)
    return intake


def _read_sources(
    exam: Exam, sources: Sequence[Source], labels: Labels, choices: Choices
) -> list[tuple[Source, Contents]]:
    for heading, meaning in choices.columns.items():
        if not is_meaning(meaning, labels):
            raise InputError(
                f"{option('column')} {heading}={meaning}: a column can hold a part ({labels}), "
                "'1a sense', '1a unit', id, email, variant, question, part, quantity, answer or "
                f"{IGNORE}."
            )

    @cache
    def quantities() -> set[str]:
        sample = exam.variants[:_VARIANTS_SAMPLED]
        return {key for variant in sample for key in _quantity_keys(variant).values()}

    def read(source: Source) -> Contents:
        if isinstance(source, KnownAnswers):
            return read_known(source, labels)
        return read_answers(source, labels, choices.columns, quantities, choices.reading)

    distinct = {each.resolve() if isinstance(each, Path) else each: each for each in sources}
    files = [(source, read(source)) for source in distinct.values()]
    for heading in choices.columns:
        if not any(heading in contents.named for _, contents in files):
            raise InputError(
                f"{sources[0]}: no single column is headed {heading!r}. Give {option('column')} "
                f"or {option('id_column')} a heading as the file has it, or the column's letter."
            )
    return files


def _refuse_another_exams(
    source: Source, contents: Contents, register: Register, mismatch: Mismatch
) -> None:
    coded = [each for each in contents.submissions if each.identity.code]
    foreign = [each for each in coded if register.is_foreign(each.identity.code)]
    if 2 * len(foreign) > len(coded) and mismatch != "id":
        raise InputError(
            f"{source}: these answers belong to another exam. The variant codes of {len(foreign)} "
            f"of {len(coded)} students, such as {foreign[0].identity.code} in row "
            f"{foreign[0].row}, are not this exam's. Give the folder of the exam that they sat."
        )


def _claim(
    source: Source,
    contents: Contents,
    register: Register,
    mismatch: Mismatch,
    claims: dict[int, list[_Claim]],
    intake: Intake,
) -> None:
    """Give each submission of a file to its student, and note each one that is in doubt."""

    def note(who: Identity, reason: str, source: str, row: int, marked: bool) -> int | None:
        sheet = match(who, register, "id").sheet
        if sheet is not None and not marked:
            intake.held.add(sheet)
        name = str(who) if sheet is None else register.id_of(sheet)
        intake.notes.append(Note(name, "", reason, source, row))
        return sheet

    strangers = 0
    for submission in contents.submissions:
        sheet, answered, remark = match(submission.identity, register, mismatch)
        if remark:
            where = submission.source, submission.row
            strangers += note(submission.identity, remark, *where, sheet is not None) is None
        if sheet is None:
            intake.rows["not marked"] += submission.row_count
        else:
            claims.setdefault(sheet, []).append(_Claim(submission, answered))
    if strangers and strangers == len(contents.submissions):
        first = contents.submissions[0]
        raise InputError(
            f"{source}: no row names a student of this exam; row {first.row} has "
            f"{str(first.identity)[:80]!r}, and the roster has ids like {register.id_of(0)!r}. If "
            "the answers belong to another exam, give its folder; or else name the column of ids "
            f"with {option('id_column')}."
        )
    for doubt in contents.doubts:
        note(doubt.identity, doubt.reason, doubt.source, doubt.row, doubt.marked)
        intake.rows["not marked"] += not doubt.marked
    intake.rows["not a student's"] += contents.skipped


def _join_spares(claims: dict[int, list[_Claim]], sheets: Sequence[Sheet]) -> None:
    """Rows with a spare's code alone go to the student whom another row puts on that sheet."""
    for sheet in list(claims):
        for answered in {claim.answered for claim in claims.get(sheet, ())} - {sheet}:
            if answered in claims and not sheets[answered].student:
                rows = claims.pop(answered)
                claims[sheet] += [row for row in rows if not row.submission.identity.ids]
                if named := [row for row in rows if row.submission.identity.ids]:
                    claims[answered] = named


def _choose(
    sheet: int, claims: list[_Claim], register: Register, repeats: Repeats, intake: Intake
) -> tuple[int, list[Submission]]:
    """Return the sheet that a student answered, and their submissions for it, the winner last."""
    if len(claims) == 1:
        return sheet if claims[0].answered is None else claims[0].answered, [claims[0].submission]
    answered_on = {id(claim.submission): claim.answered for claim in claims}
    ordered, _ = in_order([claim.submission for claim in claims])
    ordered = ordered[::-1] if repeats == "first" else ordered
    # The untouched row of someone who took a spare sheet must not decide.
    stated = [answered_on[id(each)] for each in sorted(ordered, key=lambda s: not s.is_empty)]
    answered = next((each for each in reversed(stated) if each is not None), sheet)
    kept = []
    for each in ordered:
        if answered_on[id(each)] in (answered, None):
            kept.append(each)
            continue
        intake.rows["replaced by a repeat"] += each.row_count
        if not each.is_empty:
            intake.notes.append(_repeat_note(each, ordered[-1], register.id_of(sheet), repeats))
    return answered, kept


def _newcomer(submissions: Sequence[Submission], code: str) -> Student:
    """Return the holder of a spare sheet who is not on the roster."""
    who = next((each.identity for each in submissions if each.identity.ids), None)
    who = who or submissions[-1].identity
    return Student(str(who.ids[0]) if who.ids else code, who.name)


def _quantity_keys(variant: Variant) -> dict[PartIndex, str]:
    return {
        (question, index): _cached_key(part.quantity)
        for question, problem in enumerate(variant.problems)
        for index, part in enumerate(problem.parts)
    }


_cached_key = cache(quantity_key)


def _place_quantities(
    submissions: Sequence[Submission],
    variants: Sequence[Variant],
    answered: int,
    student_id: str,
    notes: list[Note],
) -> None:
    def remark(submission: Submission, key: Named, reason: str) -> None:
        notes.append(Note(student_id, "", reason, submission.source, submission.row_of(key)))

    if any(each.units or Named in map(type, each.answers) for each in submissions):
        variant = variants[answered]
        keys = _quantity_keys(variant)
        units = {(q, p): variant.problems[q].parts[p].unit for q, p in keys}
        for submission in submissions:
            in_stated_units(submission, keys, units)
            by_part(submission, keys, remark)


def _answers(
    submissions: Sequence[Submission], student_id: str, repeats: Repeats, intake: Intake
) -> Mapping[PartIndex | Named, Answer]:
    if len(submissions) == 1:
        intake.rows["marked"] += submissions[0].row_count
        return submissions[0].answers
    origins, beaten = merge(submissions)
    for loser in beaten:
        rivals = (origins.get(key) for key in loser.answers)
        winner = next((each for each in rivals if each and each is not loser), submissions[-1])
        intake.notes.append(_repeat_note(loser, winner, student_id, repeats))
    used = Counter(map(id, origins.values()))
    for each in submissions:
        if each.rows:
            lost = sum(map(each.has, each.answers)) - used[id(each)]
        else:
            lost = not (each.is_empty or used[id(each)])
        intake.rows["replaced by a repeat"] += lost
        intake.rows["marked"] += each.row_count - lost
    return {key: origin.answers[key] for key, origin in origins.items()}


def _repeat_note(loser: Submission, winner: Submission, student_id: str, repeats: Repeats) -> Note:
    shared = next((key for key in winner.answers if loser.has(key)), (0, 0))
    there = f"{winner.source}, row {winner.row_of(shared)}"
    if repeats == "refuse":
        raise InputError(
            f"{loser.source}, row {loser.row_of(shared)}: {student_id} is repeated in {there}. "
            f"Delete one, or choose with {option('repeats')} last or first."
        )
    reason = (
        f"Repeated student: {there} counts wherever both answer a question, being the {repeats} "
        f"{in_order([loser, winner])[1]}. {option('repeats')} changes the rule."
    )
    return Note(student_id, "", reason, loser.source, loser.row_of(shared))


def _missing_parts(labels: Labels, intake: Intake) -> Iterator[Note]:
    missing = set(labels.slots.values())
    for submissions in intake.sources.values():
        for submission in submissions:
            missing.difference_update(submission.answers)
        if not missing:
            break
    for slot in sorted(missing) if intake.sources else ():
        yield Note("", part_label(*slot), "No file has this part, so it is blank for everyone.")
