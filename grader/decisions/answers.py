"""Readings, credits and accepted doubts, each for one answer of one student."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ...common.translation import tr
from ...generator.exam import Exam, Sheet, part_label
from ..overrides import Override, overridden
from ..results import Answer, Mark, Result, Script, as_text
from ..submissions.gathering import Intake
from ..submissions.labels import Labels, PartIndex
from .model import AnswerDecision, Decisions

BySlot = dict[PartIndex, AnswerDecision]


@dataclass
class DecidedAnswers:
    """By sheet."""

    holding: dict[int, BySlot] = field(default_factory=dict)
    lapsed: dict[int, BySlot] = field(default_factory=dict)  # the answer or its key has changed
    unused: int = 0  # the student has no answers now, or the sheet is of a replaced exam


def undecided(exam: Exam, script: Script, slot: PartIndex) -> AnswerDecision:
    """Return a decision that names an answer as it stands now, and says nothing of it yet."""
    sheet, question = exam.sheets[script.sheet], exam.questions[slot[0]]
    student = sheet.student.id if sheet.student else sheet.code
    problem = f"{question.fingerprint[:16]} {len(question.earlier)} {sheet.version}"
    given = as_text(script.answers[slot[0]][slot[1]])
    return AnswerDecision(student, part_label(*slot), sheet.code, problem, str(given))


def decided_answers(intake: Intake, issued: Exam, decisions: Decisions) -> DecidedAnswers:
    found, exam = DecidedAnswers(), intake.exam
    if not (kept := [each for each in decisions.of(AnswerDecision) if not each.is_empty]):
        return found
    slots, codes = Labels(exam.questions).slots, {sheet.code for sheet in issued.sheets}
    scripts = {who.id: s for s in intake.scripts if (who := exam.sheets[s.sheet].student)}
    for each in kept:
        script, slot = scripts.get(each.student), slots.get(each.part)
        if not (script and slot and each.code in codes):
            found.unused += 1
            continue
        now = undecided(exam, script, slot)
        holds = (now.code, now.problem, now.given) == (each.code, each.problem, each.given)
        (found.holding if holds else found.lapsed).setdefault(script.sheet, {})[slot] = each
    return found


def as_read(script: Script, decided: Mapping[PartIndex, AnswerDecision]) -> Script:
    """Put the marker's readings in place of what the student wrote."""
    answers: list[list[Answer]] = [list(question) for question in script.answers]
    for (question, part), each in decided.items():
        if each.reading is not None:
            # As text, the marker's decimal point would be taken for the student's habit.
            answers[question][part] = Fraction(each.number) if each.number else each.reading
    return replace(script, answers=tuple(map(tuple, answers)))


def with_decisions(result: Result, exam: Exam, decided: DecidedAnswers) -> Result:
    """Finish the result of a script that went through `as_read`."""
    marks = [list(question) for question in result.marks]
    holding = decided.holding.get(result.sheet, {})
    for (question, part), each in holding.items():
        mark = marks[question][part]
        if each.reading is not None:
            reason = mark.reason + " " + tr("The marker said how to read this answer.")
            mark = mark._replace(given=each.given, reason=reason)
        marks[question][part] = mark._replace(review="") if mark.review == each.accepted else mark
    for (question, part), each in decided.lapsed.get(result.sheet, {}).items():
        mark = marks[question][part]
        why = _why_lapsed(each, mark, exam.sheets[result.sheet])
        marks[question][part] = mark._replace(review=f"{why} {mark.review}".strip())
    return overridden(replace(result, marks=tuple(map(tuple, marks))), dict(_credits(holding)))


def _credits(decided: BySlot) -> Iterator[tuple[PartIndex, Override]]:
    for slot, each in decided.items():
        if each.credit:
            yield slot, Override(Fraction(each.credit), each.comment)


def _why_lapsed(decision: AnswerDecision, mark: Mark, sheet: Sheet) -> str:
    if decision.credit:
        what = f"credit of {float(Fraction(decision.credit)):.0%}"
    else:
        what = "decision" if decision.reading is None else f"reading, “{decision.reading}”,"
    if decision.given != mark.given:
        why = f"it was for the answer “{decision.given[:80]}”"
    elif decision.code != sheet.code:
        why = f"it was for sheet {decision.code}"
    elif not decision.problem.endswith(sheet.version):
        why = f"it was for version {decision.problem[-1]}"
    else:
        why = "the question has since been corrected"
    return f"The marker's {what} was not applied: {why}."
