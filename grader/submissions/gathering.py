"""From all the answers, in files or in memory, to one script a student."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...common.errors import InputError, option
from ...common.files.inputs import Upload
from ...common.translation import in_language
from ...generator.exam import Exam, LazyVariants, Sheet, Student, Variant, variants_of_versions
from ..marking.written import is_words
from ..online.hand_ins import is_database, read_hand_ins
from ..results import Answer, Prose, Script, as_text
from ..tables.reading import TableOptions
from .columns.cells import KnownCells
from .columns.headings import IGNORE, is_meaning
from .files import ColumnAdviser, Contents, KnownAnswers, read_answers, read_known
from .labels import Labels, Named, PartIndex, Target
from .matching import Identity, Mismatch, Register, match
from .repeats import Repeats, in_order, merge, with_points
from .rows import Submission, place_quantities
from .versions import version_written

Source = Path | Upload | KnownAnswers
Changes = dict[int, tuple[int, Student]]  # sheet -> the sheet answered there, and by whom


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


def gather(exam: Exam, sources: Sequence[Source], choices: Choices) -> Intake:
    with in_language(exam.language):  # which decides what a column of Z and D holds
        return _gather(exam, sources, choices)


def _gather(exam: Exam, sources: Sequence[Source], choices: Choices) -> Intake:
    known = KnownCells(exam)
    return assemble(known, read_sources(sources, known, choices, {}), choices)


def assemble(
    known: KnownCells, read: Iterable[tuple[Source, Contents]], choices: Choices
) -> Intake:
    """Make the scripts from sources that have been read. Their submissions are changed."""
    exam, labels, register = known.exam, known.labels, known.register
    intake = Intake(exam)
    claims: dict[int, list[Submission]] = {}
    written = [slot for slot in labels.slots.values() if known.is_written(slot)]
    for source, contents in read:
        _tell_words_from_marks(contents.submissions, written)
        _claim(source, contents, register, choices.mismatch, claims, intake)
    _join_spares(claims, exam.sheets)
    changes: Changes = {}
    letters: dict[int, str] = {}  # the version that each student wrote
    versions = {each.version: each for each in exam.versions}
    for sheet in sorted(claims):
        if versions:
            letters[sheet] = _version(sheet, claims[sheet], known, intake)
            if not letters[sheet]:
                continue
        answered, submissions = _choose(sheet, claims[sheet], register, choices.repeats, intake)
        owner = exam.sheets[sheet].student
        if not owner and all(each.is_empty for each in submissions):
            intake.rows["not a student's"] += sum(each.row_count for each in submissions)
            continue  # the row of a spare sheet that nobody used
        student = owner or _newcomer(submissions, register.id_of(sheet))
        if answered != sheet or not owner:
            changes[sheet] = answered, student
        if not owner and (register.by_id or student.id == register.id_of(sheet)):
            code, last = exam.sheets[answered].code, submissions[-1]
            reason = f"Marked by the code of spare sheet {code}, but not on the roster."
            intake.notes.append(Note(student.id, "", reason, last.source, last.row))
        for each in submissions:
            if each.units or Named in map(type, each.answers):
                variant = versions[letters[sheet]] if versions else exam.variants[answered]
                for row, reason in place_quantities(each, variant):
                    intake.notes.append(Note(student.id, "", reason, each.source, row))
        answers = _answers(submissions, written, student.id, choices.repeats, intake)
        intake.sources[sheet] = submissions
        by_question = (
            [answers.get((q, p), "") for p in range(n)] for q, n in enumerate(labels.parts)
        )
        intake.scripts.append(Script(sheet, tuple(map(tuple, by_question))))
    intake.notes += _missing_parts(labels, intake)
    if versions:
        intake.exam = _as_written(exam, changes, letters)
    elif changes:  # some students answered a sheet that was not printed for them
        sheets = list(exam.sheets)
        for sheet, (answered, student) in changes.items():
            sheets[sheet] = Sheet(exam.sheets[answered].code, student)
        variants = LazyVariants(len(sheets), partial(_exchanged, exam, changes))
        intake.exam = replace(exam, sheets=tuple(sheets), variants=variants)
    return intake


def _tell_words_from_marks(submissions: Sequence[Submission], written: list[PartIndex]) -> None:
    """In a file that students filled in, a number under a written question is no marker's."""
    for slot in written:
        filled = [each for each in submissions if each.has(slot)]
        words = sum(is_words(each.answers[slot]) for each in filled)
        for each in filled:
            if each.time or 2 * words >= len(filled):
                each.answers[slot] = Prose(as_text(each.answers[slot]))


def read_sources(
    sources: Sequence[Source],
    known: KnownCells,
    choices: Choices,
    advisers: Mapping[Source, ColumnAdviser],
) -> list[tuple[Source, Contents]]:
    labels = known.labels
    for heading, meaning in choices.columns.items():
        if not is_meaning(meaning, labels):
            raise InputError(
                f"{option('column')} {heading}={meaning}: a column can hold a part ({labels}), "
                "'1a sense', '1a unit', id, email, variant, question, part, quantity, answer or "
                f"{IGNORE}."
            )

    def read(source: Source) -> Contents:
        if isinstance(source, KnownAnswers):
            return read_known(source, labels)
        if is_database(source):
            return read_hand_ins(source, known.exam, choices.reading)
        return read_answers(source, known, choices.columns, choices.reading, advisers.get(source))

    distinct = {each.resolve() if isinstance(each, Path) else each: each for each in sources}
    files = [(source, read(source)) for source in distinct.values()]
    for heading in choices.columns:
        if not any(heading in contents.named for _, contents in files):
            raise InputError(
                f"{sources[0]}: no single column is headed {heading!r}. Give {option('column')} "
                f"or {option('id_column')} a heading as the file has it, or the column's letter."
            )
    return files


def _claim(
    source: Source,
    contents: Contents,
    register: Register,
    mismatch: Mismatch,
    claims: dict[int, list[Submission]],
    intake: Intake,
) -> None:
    """Give each submission of a file to its student, and note each one that is in doubt."""
    coded = [each for each in contents.submissions if each.identity.code and not each.decided]
    foreign = [each for each in coded if register.is_foreign(each.identity.code)]
    if 2 * len(foreign) > len(coded) and mismatch != "id":
        raise InputError(
            f"{source}: these answers belong to another exam. The variant codes of {len(foreign)} "
            f"of {len(coded)} students, such as {foreign[0].identity.code} in row "
            f"{foreign[0].row}, are not this exam's. Give the folder of the exam that they sat."
        )

    def note(who: Identity, reason: str, source: str, row: int, marked: bool) -> int | None:
        sheet = match(who, register, "id").sheet
        if sheet is not None and not marked:
            intake.held.add(sheet)
        name = str(who) if sheet is None else register.id_of(sheet)
        intake.notes.append(Note(name, "", reason, source, row))
        return sheet

    strangers = 0
    for submission in contents.submissions:
        found = submission.decided or match(submission.identity, register, mismatch)
        sheet, submission.answered, remark = found
        if remark:
            where = submission.source, submission.row
            strangers += note(submission.identity, remark, *where, sheet is not None) is None
        if sheet is None:
            intake.rows["not marked"] += submission.row_count
        else:
            claims.setdefault(sheet, []).append(submission)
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


def _join_spares(claims: dict[int, list[Submission]], sheets: Sequence[Sheet]) -> None:
    """Rows with a spare's code alone go to the student whom another row puts on that sheet."""
    for sheet in list(claims):
        for answered in {claim.answered for claim in claims.get(sheet, ())} - {sheet}:
            if answered in claims and not sheets[answered].student:
                rows = claims.pop(answered)
                claims[sheet] += [row for row in rows if not row.identity.ids]
                if named := [row for row in rows if row.identity.ids]:
                    claims[answered] = named


def _choose(
    sheet: int, claims: list[Submission], register: Register, repeats: Repeats, intake: Intake
) -> tuple[int, list[Submission]]:
    """Return the sheet that a student answered, and their submissions for it, the winner last."""
    if len(claims) == 1:
        return sheet if claims[0].answered is None else claims[0].answered, claims
    ordered, _ = in_order(claims)
    ordered = sorted(ordered[::-1] if repeats == "first" else ordered, key=lambda s: s.preferred)
    # The untouched row of someone who took a spare sheet must not decide.
    stated = [each.answered for each in sorted(ordered, key=lambda s: not s.is_empty)]
    answered = next((each for each in reversed(stated) if each is not None), sheet)
    kept = []
    for each in ordered:
        if each.answered in (answered, None):
            kept.append(each)
            continue
        intake.rows["replaced by a repeat"] += each.row_count
        if not each.is_empty:
            intake.notes.append(_repeat_note(each, ordered[-1], register.id_of(sheet), repeats))
    return answered, kept


def _version(sheet: int, rows: list[Submission], known: KnownCells, intake: Intake) -> str:
    """Return the version that a student wrote, or none if a person must say."""
    letter, remark, row = version_written(known.exam, known.register, sheet, rows)
    if row:
        intake.notes.append(Note(known.register.id_of(sheet), "", remark, row.source, row.row))
    if not letter:
        intake.held.add(sheet)
        intake.rows["not marked"] += sum(each.row_count for each in rows)
    return letter


def _as_written(exam: Exam, changes: Changes, letters: Mapping[int, str]) -> Exam:
    """Return an exam with versions, in which each student has the one that they wrote."""
    sheets = list(exam.sheets)
    for index, letter in letters.items():
        answered, student = changes.get(index, (index, sheets[index].student))
        sheets[index] = Sheet(exam.sheets[answered].code, student, letter or sheets[index].version)
    return replace(exam, sheets=tuple(sheets), variants=variants_of_versions(sheets, exam.versions))


def _newcomer(submissions: Sequence[Submission], code: str) -> Student:
    """Return the holder of a spare sheet who is not on the roster."""
    who = next((each.identity for each in submissions if each.identity.ids), None)
    who = who or submissions[-1].identity
    return Student(str(who.ids[0]) if who.ids else code, who.name)


def _answers(
    submissions: Sequence[Submission],
    written: Sequence[PartIndex],
    student_id: str,
    repeats: Repeats,
    intake: Intake,
) -> Mapping[Target, Answer]:
    if len(submissions) == 1:
        intake.rows["marked"] += submissions[0].row_count
        return submissions[0].answers
    if (answers := with_points(submissions, written)) is not None:
        intake.rows["marked"] += sum(each.row_count for each in submissions)
        return answers
    origins, beaten = merge(submissions)
    if any(each.online and not each.is_empty for each in submissions):
        # Online and on paper, even to different parts, is for a person to look at.
        handed_in = [each for each in submissions if not each.is_empty]
        beaten = list(dict.fromkeys([*beaten, *handed_in[:-1]]))
    for loser in beaten:
        rivals = (origins.get(key) for key in loser.answers)
        last = next((each for each in submissions[::-1] if not each.is_empty), submissions[-1])
        winner = next((each for each in rivals if each and each is not loser), last)
        intake.notes.append(_repeat_note(loser, winner, student_id, repeats))
    used = Counter(origins.values())
    for each in submissions:
        if each.rows:
            lost = sum(map(each.has, each.answers)) - used[each]
        else:
            lost = not (each.is_empty or used[each])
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
    if winner.preferred:
        reason = f"Repeated student: {there} counts wherever both answer, by the marker's choice."
    return Note(student_id, "", reason, loser.source, loser.row_of(shared))


def _missing_parts(labels: Labels, intake: Intake) -> Iterator[Note]:
    for label, slot in labels.slots.items() if intake.sources else ():
        if not any(slot in each.answers for rows in intake.sources.values() for each in rows):
            yield Note("", label, "No file has this part, so it is blank for everyone.")


def _exchanged(exam: Exam, changes: Changes, sheets: Iterable[int]) -> Iterator[Variant]:
    for sheet in sheets:
        answered, student = changes.get(sheet, (sheet, exam.sheets[sheet].student))
        yield replace(exam.variants[answered], student=student)
