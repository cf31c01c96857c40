"""A practice problem's page.

It is given only what the student has asked to see, and nothing of the key.
"""

from ...common.translation import N_, tr, translated
from ...generator.exam import Marking
from ...generator.practice import TOPICS, PracticeSet
from ...generator.problem import Problem
from ...grader.marking.problems import mark_problem
from ...grader.progress.database import by_box
from ...grader.progress.store import Work
from ..content.parts import prose, sign_convention, symbol_notes
from ..document.html import html_text
from .answer_fields import Feedback, boxes_reply, feedback, readings
from .exercises import Exercise, Help
from .hints import next_hint
from .pages import Frame, page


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
    page_name: str,
) -> str:
    """`help_` is needed once the student has taken a hint or seen the solution."""
    problem = exercise.problem
    said = [Feedback()] * len(problem.parts)
    if any(work.typed):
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
        fields=exercise.fields,
        empty_boxes=exercise.empty_boxes,
        said=by_box(said),
        boxes=work.boxes,
        page_name=page_name,
        finished=all(each.verdict == "correct" for each in said),
        summary=_summary(said, work),
        hints=hints,
        hints_taken=len(work.hints),
        more_hints=more,
        solution=help_.solution if help_ and work.solution_seen else "",
    )


def saved_reply(problem: Problem, work: Work) -> dict[str, object]:
    said = by_box(readings(problem, work.typed))
    return boxes_reply(by_box(problem.parts), work.boxes, said) | {"counted": True}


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
