"""Whose each row is, where the marker has said."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from ..results import as_text
from ..submissions.files import Contents, Doubt
from ..submissions.gathering import Choices
from ..submissions.matching import Identity, Match, Register, match
from ..submissions.rows import Submission
from .model import Decisions, RowOwner, digest
from .sources import NamedSource

Indexed = TypeVar("Indexed")


@dataclass
class DecidedRows:
    contents: Contents
    applied: int = 0
    left_out: int = 0  # rows


class RowIndex(Generic[Indexed]):
    """Finds a row from a note or a doubt on it. Online, the number alone does not tell whose."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, int | str, str], Indexed] = {}

    def add(self, row: Submission, value: Indexed) -> None:
        for number in (row.row, *row.rows.values()):
            self._found[row.source, number, str(row.identity) if row.online else ""] = value

    def get(self, source: str, number: int | str, student: str) -> Indexed | None:
        return self._found.get((source, number, student), self._found.get((source, number, "")))


def row_digests(submissions: Sequence[Submission]) -> Iterator[str]:
    """Yield what `RowOwner.row` knows each by. Rows that are alike are numbered."""
    seen = Counter[str]()
    for each in submissions:
        answers = sorted((str(tuple(key)), as_text(text)) for key, text in each.answers.items())
        content = digest(each.identity, each.time, answers)
        seen[content] += 1
        yield f"{content}-{seen[content]}"


def matched_student(row: Submission, register: Register) -> str:
    sheet = match(row.identity, register, "id").sheet
    return "" if sheet is None else register.id_of(sheet)


def with_owners(
    file: NamedSource, read: Contents, decisions: Decisions, register: Register, choices: Choices
) -> DecidedRows:
    """Return a copy of what was read, with each row given to its owner or left out."""
    owners = {each.row: each for each in decisions.of(RowOwner) if each.file == file.name}
    digests = row_digests(read.submissions) if owners else ("" for _ in read.submissions)
    paired = [
        (row, owners.pop(key, None)) for row, key in zip(read.submissions, digests, strict=True)
    ]
    outdated = {owner.who for owner in owners.values()}
    reissued = _reissued(file, register)
    rows = DecidedRows(replace(read, submissions=[], doubts=[]))
    settled = RowIndex[str]()
    for original, owner in paired:
        row = replace(original, answers=dict(original.answers), rows=dict(original.rows))
        if owner and _holds(owner, row, register):
            if not _is_overruled(owner, row, register, choices):
                rows.applied += 1
                settled.add(row, owner.student)
                if not owner.student:
                    rows.left_out += row.row_count
                    continue
                _give(row, owner, register)
        elif reissued and (student := matched_student(row, register)) in reissued:
            row.decided = Match(None, None, reissued[student])
        elif owner or str(row.identity) in outdated:
            reason = (
                "The marker's decision on this row was not applied: the row, or the roster, has "
                "changed since."
            )
            rows.contents.doubts.append(Doubt(row.identity, row.source, row.row, reason, True))
        rows.contents.submissions.append(row)
    for doubt in read.doubts:
        holder = settled.get(doubt.source, doubt.row, str(doubt.identity))
        if holder != "":
            who = Identity((holder,), "", "") if holder else doubt.identity
            rows.contents.doubts.append(doubt._replace(identity=who))
    return rows


def _give(row: Submission, owner: RowOwner, register: Register) -> None:
    row.decided = Match(register.by_id[owner.student], register.by_code.get(owner.code))
    row.preferred = owner.preferred
    if owner.version:
        row.identity = row.identity._replace(code="", version=owner.version)


def _holds(owner: RowOwner, row: Submission, register: Register) -> bool:
    """A stranger's row that was left out, say, is another matter once they are on the roster."""
    own = register.by_code.get(owner.held)
    exists = own is not None and register.id_of(own) == owner.student
    exists = exists and (not owner.code or owner.code in register.by_code)
    now = matched_student(row, register)
    return (exists or not owner.student) and (now == owner.matched or now == owner.student != "")


def _is_overruled(owner: RowOwner, row: Submission, register: Register, choices: Choices) -> bool:
    """Tell whether an option that was given settles this same row."""
    if owner.preferred and choices.repeats != "last":
        return True
    return match(row.identity, register, choices.mismatch) != match(
        row.identity, register, "review"
    )


def _reissued(file: NamedSource, register: Register) -> dict[str, str]:
    """Return a remark for each student whose sheet was generated again after they answered."""
    return {
        student: (
            f"This row was dropped in when the student had sheet {code}, which generate has since "
            "replaced. Not marked."
        )
        for student, code in file.codes.items()
        if student in register.by_id and register.sheets[register.by_id[student]].code != code
    }
