"""A problem's page, with how each answer was read and what the grader says of it.

It is given only what the student has asked to see, and nothing of the key.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from ...common.translation import N_, tr, translated
from ...generator.exam import Marking
from ...generator.practice import TOPICS, PracticeSet
from ...generator.problem import ChoicePart, ListPart, NumberPart, Part, Problem, WrittenPart
from ...grader.answers.numerals import DecimalMark, decimal_mark, is_unsettled
from ...grader.answers.text import MAX_ANSWER_LENGTH, Unreadable
from ...grader.marking.parts import READ_FIGURES, meanings_of, selection_of
from ...grader.marking.problems import mark_problem
from ...grader.marking.wording import printed, printed_list
from ...grader.progress.store import Work
from ...grader.results import Mark, Verdict
from ..content.parts import part_prompt, part_unit, prose, sign_convention, symbol_notes
from ..document.html import html_text
from ..document.text import plain
from .exercises import Exercise, Help
from .hints import next_hint
from .pages import Frame, page

_HEADINGS: dict[Verdict, str] = {
    "correct": N_("Correct."),
    "wrong_sense": N_("Wrong sense."),
    "follow_through": N_("Right method, from an earlier slip."),
    "wrong": N_("Not right."),
    "blank": "",
    "unreadable": "",
}


@dataclass(frozen=True)
class Feedback:
    reading: str = ""  # a sentence; empty for a blank
    members: tuple[str, ...] | None = ()  # those that a list names; None if it cannot be read
    verdict: Verdict | None = None  # None until the answer is marked
    heading: str = ""
    reason: str = ""


@dataclass(frozen=True)
class _AnswerField:
    """A part without its key, so that no template can show that by mistake."""

    kind: str
    quantity: str
    prompt: Markup
    unit: Markup
    spoken: str  # the label in plain words, since not every screen reader takes one from MathML
    choices: dict[str, str]  # what is posted, and what is shown
    typed: str
    feedback: Feedback


def right_parts(exercise: Exercise, work: Work) -> set[int]:
    marks = mark_problem(exercise.problem, work.checked, Marking())
    return {index for index, mark in enumerate(marks) if mark.verdict == "correct"}


def problem_page(
    frame: Frame,
    wanted: PracticeSet,
    number: int,
    exercise: Exercise,
    work: Work,
    help_: Help | None,
) -> str:
    """`help_` is needed once the student has taken a hint or seen the solution."""
    problem = exercise.problem
    said = feedback(problem, work.typed, mark_problem(problem, work.checked, Marking()))
    hints, more = [], not work.solution_seen
    if help_:
        # A later release may cut the same problem into fewer hints.
        taken = [index for index in work.hints if index < len(help_.hints)]
        hints = [(help_.hints[index].title, help_.written[index]) for index in taken]
        more &= next_hint(help_.hints, taken, right_parts(exercise, work)) is not None
    return page(
        "problem",
        frame,
        wanted=wanted,
        number=number,
        task=exercise.task,
        topic=tr(TOPICS[exercise.task.topic].title),
        title=translated(problem.title),
        statement=html_text(prose(problem.statement)),
        figure=exercise.figure,
        description=exercise.description,
        notes=html_text((*symbol_notes(problem), sign_convention([problem]))),
        boxes=list(map(_box, problem.parts, work.typed, said)),
        longest=MAX_ANSWER_LENGTH,
        finished=all(each.verdict == "correct" for each in said),
        summary=_summary(said, work),
        hints=hints,
        hints_taken=len(work.hints),
        more_hints=more,
        solution=help_.solution if help_ and work.solution_seen else "",
    )


def _box(part: Part, typed: str, said: Feedback) -> _AnswerField:
    prompt, unit = part_prompt(part), part_unit(part)
    spoken = (
        tr("Force in {member}", member=part.quantity) if part.kind == "member" else plain(prompt)
    )
    choices = {}
    if isinstance(part, ListPart | ChoicePart):
        choices = {option: translated(option) for option in part.options}
    elif isinstance(part, NumberPart) and unit:
        text = N_("{answer}, as a multiple of {unit}") if part.symbol else N_("{answer}, in {unit}")
        spoken = tr(text, answer=spoken, unit=plain(unit))
    marked_up = html_text(prompt), html_text(unit)
    return _AnswerField(part.kind, part.quantity, *marked_up, spoken, choices, typed, said)


def _summary(said: list[Feedback], work: Work) -> str:
    verdicts = [each.verdict for each in said]
    right = verdicts.count("correct")
    if right == len(said):
        praise = tr("All correct.") if right > 1 else tr("Correct.")
        shown_first = tr("It does not count as solved, since the answer was shown first.")
        return praise + " " + (tr("Problem solved.") if work.solved else shown_first)
    if not any(verdicts):
        return ""
    if len(said) == 1:
        return tr("Not yet. Try again, or take a hint.")
    blank = verdicts.count(None)
    wrong = len(said) - right - blank
    text = N_("{right} of {all} correct, {wrong} to look at again, {blank} still to answer.")
    text = text if blank else N_("{right} of {all} correct, {wrong} to look at again.")
    text = text if wrong else N_("{right} of {all} correct, {blank} still to answer.")
    return tr(text, right=right, all=len(said), wrong=wrong, blank=blank)


def readings(problem: Problem, answers: Sequence[str]) -> list[Feedback]:
    """Say how the grader's reader understands each answer. The key plays no part."""
    decimal = decimal_mark(answers)
    pairs = zip(answers, problem.parts, strict=True)
    return [_reading(typed, part, decimal, index) for index, (typed, part) in enumerate(pairs)]


def feedback(problem: Problem, answers: Sequence[str], marks: Sequence[Mark]) -> list[Feedback]:
    """Add its mark to each answer that has not been changed since it was marked."""
    return [
        _marked(read, mark) if typed == mark.given and mark.verdict != "blank" else read
        for read, typed, mark in zip(readings(problem, answers), answers, marks, strict=True)
    ]


def _marked(read: Feedback, mark: Mark) -> Feedback:
    # Of two wrong readings the grader keeps the one nearer the key, which would give its size away.
    settled = mark.verdict in ("correct", "wrong_sense")
    reading = tr("Read as {value}.", value=_minus(mark.read_as)) if settled else read.reading
    reason = "" if mark.verdict in ("correct", "unreadable") else mark.reason
    return Feedback(reading, read.members, mark.verdict, tr(_HEADINGS[mark.verdict]), reason)


def _reading(typed: str, part: Part, decimal: DecimalMark, index: int) -> Feedback:
    try:
        if isinstance(part, NumberPart):
            return Feedback(_quantity(typed, part, decimal, index))
        if isinstance(part, WrittenPart) or (picked := selection_of(typed, part)) is None:
            return Feedback()
    except Unreadable as fault:
        return Feedback(tr("Cannot be read: {fault}.", fault=fault), None)
    if isinstance(part, ChoicePart):
        return Feedback(tr("Read as {value}.", value=translated(picked[0])))
    return Feedback(tr("Read as {value}.", value=printed_list(picked)), picked)


def _quantity(typed: str, part: NumberPart, decimal: DecimalMark, index: int) -> str:
    if not (meanings := meanings_of(typed, part, decimal, index)):
        return ""
    value, *other = (_minus(printed(each.value, part, READ_FIGURES)) for each in meanings)
    # 2.016 can be a thousand times as much too, but hardly anyone who types it means that.
    if other and is_unsettled(typed, decimal):
        value = tr("{value} or {other}", value=value, other=other[0])
    if meanings[0].contradictory:
        text = N_("Read as {value}, or its opposite: the minus sign and the sense disagree.")
    else:
        text = (
            N_("Read as {value}, though {doubt}.") if meanings[0].doubt else N_("Read as {value}.")
        )
    return tr(text, value=value, doubt=meanings[0].doubt)


def _minus(text: str) -> str:
    return " ".join(f"−{word[1:]}" if word.startswith("-") else word for word in text.split(" "))
