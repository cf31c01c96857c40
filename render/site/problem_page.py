"""A problem's page. It is given only what the student has asked to see."""

from dataclasses import dataclass

from markupsafe import Markup

from ...common.translation import N_, tr, translated
from ...generator.exam import Marking
from ...generator.practice import TOPICS, PracticeSet
from ...generator.problem import NumberPart, Part
from ...grader.answers.text import MAX_ANSWER_LENGTH
from ...grader.marking.problems import mark_problem
from ...grader.progress.store import Work
from ..content.parts import part_prompt, part_unit, sign_convention, symbol_notes
from ..content.quantities import prose
from ..document.html import html_text
from ..document.text import plain
from .exercises import Exercise, Help
from .feedback import Feedback, feedback
from .hints import next_hint
from .pages import Frame, page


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
    if not isinstance(part, NumberPart):
        choices = {option: translated(option) for option in part.options}
    elif unit:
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
