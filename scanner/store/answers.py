"""A sheet's answers, from its scanned pages and a person's decisions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Literal, NamedTuple

from ...common.translation import in_language
from ...generator.exam import Exam, Student, Variant, part_label
from ...generator.problem import OPTION_LETTERS, NumberPart, Part
from ...generator.scan_sheets.layout import ID_PART
from ..doubts import reasons_for_doubt
from ..handwriting.candidates import Handwriting, ranked
from .database import ScannedPage

AnswerState = Literal["read", "doubt", "confirmed", "missing", "repeated"]

WHOSE_SHEET = "a person confirms whose sheet this is"

_RIVALS_SHOWN = 4


@dataclass(frozen=True)
class ScannedAnswer:
    """What stands in one part's boxes. It holds nothing of the key."""

    code: str
    student: Student | None
    part: str
    page: int  # from 1, within the sheet
    state: AnswerState
    text: str = ""  # the likely reading, or what was confirmed
    rivals: tuple[str, ...] = ()
    reason: str = ""  # why it is a doubt
    options: tuple[str, ...] = ()  # of a list or a choice
    scan: str = ""  # the id of the page's picture, if there is one


@dataclass(frozen=True)
class ScannedFilling:
    id: str
    source: str


@dataclass(frozen=True)
class RepeatedPage:
    """A page that was filled in more than once, as when a sheet is photocopied."""

    code: str
    student: Student | None
    page: int
    fillings: tuple[ScannedFilling, ...]
    chosen: str  # empty until a person chooses


class PersonsDecision(NamedTuple):
    page: int
    part: str  # empty for the choice of a filling
    filling: str
    text: str


@dataclass(frozen=True)
class PageScans:
    """All the scans of one page of one sheet."""

    fillings: Mapping[str, Sequence[ScannedPage]]  # each one's scans, the clearest first
    chosen: str  # empty if there is no filling, or a person has yet to choose

    @property
    def scans(self) -> Sequence[ScannedPage]:
        return self.fillings.get(self.chosen, ())


def by_page(scans: Sequence[ScannedPage], decisions: Sequence[PersonsDecision]) -> list[PageScans]:
    pages = []
    for number in range(1, len(scans[0].parts) + 1):
        fillings: dict[str, list[ScannedPage]] = {}
        for scan in sorted((scan for scan in scans if scan.page == number), key=_clearest_first):
            fillings.setdefault(scan.filling, []).append(scan)
        chosen = next(iter(fillings)) if len(fillings) == 1 else ""
        for decision in decisions:
            # A choice lists the fillings that it was made from, and lapses when another comes.
            if (decision.page, decision.part) == (number, ""):
                chosen = decision.filling if set(decision.text.split()) == set(fillings) else ""
        pages.append(PageScans(fillings, chosen))
    return pages


def _clearest_first(scan: ScannedPage) -> tuple[int, float, str]:
    readings = scan.readings.values()
    faults = sum(bool(read.fault) for read in readings)
    return faults, -sum(read.candidates[0][1] for read in readings), scan.id


def answers_of(
    exam: Exam, variant: Variant, scans: Sequence[ScannedPage], decisions: Sequence[PersonsDecision]
) -> Iterator[ScannedAnswer]:
    pages = by_page(scans, decisions)
    is_copied = any(len(page.fillings) > 1 for page in pages)
    pages_of: dict[str, list[int]] = {}  # only a written answer has more than one
    for number, labels in enumerate(scans[0].parts, 1):
        for label in labels:
            pages_of.setdefault(label, []).append(number)

    def found(part: str) -> tuple[ScannedAnswer, Handwriting]:
        page = pages[(number := pages_of[part][0]) - 1]
        answer = ScannedAnswer(variant.code, variant.student, part, number, "missing")
        answer, read = _answer(answer, page, [each for each in decisions if each.part == part])
        if is_copied and len(page.fillings) == 1:
            read = replace(
                read, fault="this sheet was filled in twice: this page may be the copy's"
            )
        return answer, read

    is_used = True
    if ID_PART in pages_of:
        answer, read = found(ID_PART)
        is_used = any(read.likely or read.fault for s in scans for read in s.readings.values())
        # Only a person can tell whether a written answer is blank.
        is_used |= answer.state != "confirmed" and any(
            p.kind == "written" for p in variant.problems
        )
        is_used |= bool(answer.text)
        yield _doubted(answer, (read.fault or WHOSE_SHEET) if is_used else "")
    for number, (problem, question) in enumerate(
        zip(variant.problems, exam.questions, strict=True)
    ):
        parts = [found(part_label(number, box)) for box in range(len(problem.parts))]
        if problem.kind == "written":
            [(answer, _)] = parts
            own = [pages[number - 1] for number in pages_of[answer.part]]
            is_open = is_used and answer.state == "read"
            yield _for_a_person(answer, own, is_copied) if is_open else answer
            continue
        with in_language(exam.language):
            reasons = reasons_for_doubt(problem, [read for _, read in parts], question.marking)
        for (answer, _), reason, part in zip(parts, reasons, problem.parts, strict=True):
            yield replace(_doubted(answer, reason), options=_options(part))


def _options(part: Part) -> tuple[str, ...]:
    if isinstance(part, NumberPart):
        return tuple(OPTION_LETTERS[: len(part.options)])
    return getattr(part, "options", ())


def _for_a_person(answer: ScannedAnswer, pages: list[PageScans], is_copied: bool) -> ScannedAnswer:
    """The text names the fillings, so that a mark given to it lapses when others count."""
    for page in pages:
        if not page.chosen:
            return replace(answer, state="repeated" if page.fillings else "missing")
    scan = sha256(" ".join(page.chosen for page in pages).encode()).hexdigest()[:8]
    doubt = "; the sheet was filled in twice" * is_copied
    return replace(answer, text=f"?on page {answer.page} (scan {scan}{doubt})")


def _answer(
    answer: ScannedAnswer, page: PageScans, decisions: Sequence[PersonsDecision]
) -> tuple[ScannedAnswer, Handwriting]:
    if page.fillings and not page.chosen:
        return replace(answer, state="repeated"), Handwriting((("", 1.0),))
    answer = replace(answer, scan=page.scans[0].id if page.scans else "")
    for decision in reversed(decisions):
        # What was typed from the paper stands when its page turns up, but a blank does not.
        if decision.filling == page.chosen or (not decision.filling and decision.text):
            text = decision.text
            return replace(answer, state="confirmed", text=text), Handwriting(((text, 1.0),))
    if not page.scans:
        return answer, Handwriting((("", 1.0),))
    read, *again = [scan.readings[answer.part] for scan in page.scans]
    clear = [other for other in again if not other.fault]
    if not read.fault and any(other.likely != read.likely for other in clear):
        read = Handwriting(ranked(text for each in (read, *clear) for text in each.candidates))
    rivals = tuple(text for text, _ in read.candidates[1 : 1 + _RIVALS_SHOWN])
    return replace(answer, state="read", text=read.likely, rivals=rivals), read


def _doubted(answer: ScannedAnswer, reason: str) -> ScannedAnswer:
    is_doubt = reason and answer.state == "read"
    return replace(answer, state="doubt", reason=reason) if is_doubt else answer
