"""Going through the review list case by case, and calling up any one answer."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from flask import abort, redirect, request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.translation import in_language
from ....generator.problem import ChoicePart, NumberPart, Part
from ....grader.answers.text import Unreadable
from ....grader.decisions.review_list import (
    MarkedAnswer,
    MarkedAnswers,
    ReviewCase,
    shared_decisions,
)
from ....grader.marking.parts import meanings_of
from ....jobs.marks import deciding
from ....jobs.marks.current import MarkingState
from ....render.content.parts import option_texts, part_prompt, part_unit
from ....render.document.html import html_text
from .rows import decide_notes, row_index, show_notes
from .shared import (
    credit_given,
    decided,
    marking,
    opened,
    scanned,
    sheet_with,
    shown,
    state,
    student_url,
    undecided,
)

_MOST_LISTED = 200  # cases


@marking.get("/review")
def review() -> str:
    now, cases = state(), undecided().cases
    return shown(
        "review",
        "review",
        "doubts",
        cases=cases[:_MOST_LISTED],
        unlisted=len(cases[_MOST_LISTED:]),
        has_answers=bool(now.files),
        warnings=now.warnings,
    )


@marking.route("/review/<key>", methods=["GET", "POST"])
def case(key: str) -> Response | tuple[str, int]:
    cases = undecided().cases
    keys = [each.key for each in cases]
    if key not in keys:
        if request.method == "POST":
            raise InputError("That was decided meanwhile, so nothing was changed.")
        return redirect(url_for(".review"), 303)
    at, fault = keys.index(key), ""
    found, later = cases[at], [*keys[at + 1 :], *keys[:at]]
    if request.method == "POST":
        try:
            _decide(found.answers) if found.answers else decide_notes()
        except InputError as error:
            fault = str(error)
        else:
            return decided(_next_case([key, *later]))
    place = {
        "number": at + 1,
        "count": len(keys),
        "onward": url_for(".case", key=later[0]) if later else url_for(".review"),
        "back": url_for(".case", key=keys[at - 1]) if at else url_for(".review"),
    }
    text = _show(found.answers, fault, place) if found.answers else show_notes(found, fault, place)
    return text, 422 if fault else 200


def _next_case(keys: Sequence[str]) -> str:
    """Return the first of these that is left. What was skipped or unticked comes round again."""
    cases: Sequence[ReviewCase] = undecided().cases
    left = {each.key for each in cases}
    key = next((each for each in keys if each in left), cases[0].key if cases else None)
    return url_for(".case", key=key) if key else url_for(".review")


@marking.get("/students/<code>")
def student(code: str) -> str:
    now = state()
    sheet, answers = sheet_with(code, now), MarkedAnswers(now.intake, now.marks)
    standing = answers.students.get(sheet) or abort(404, "Nobody used this spare sheet.")
    index, who = row_index(now), standing.student.id
    notes = [note for note in now.marks.grades.review if note.student_id == who]
    places = [(each.source, each.row) for each in now.intake.sources.get(sheet, ())]
    places += [(note.file, note.row) for note in notes if isinstance(note.row, int)]
    return shown(
        "student",
        "results",
        standing=standing,
        sheet=now.intake.exam.sheets[sheet],
        most=now.marks.grades.max_score,
        questions=now.intake.exam.questions,
        answers=list(filter(None, (answers.get(sheet, label) for label in answers.slots))),
        link=lambda label: student_url(now, sheet, label),
        notes=[note for note in notes if not note.part],
        rows=dict.fromkeys(filter(None, (index.get(*place, who) for place in places))),
    )


@marking.route("/students/<code>/<part>", methods=["GET", "POST"])
def answer(code: str, part: str) -> Response | tuple[str, int]:
    now, fault = state(), ""
    found = MarkedAnswers(now.intake, now.marks).get(sheet_with(code, now), part)
    if found is None or found.is_written:
        abort(404, "No such answer has been marked.")
    # One that was called up from among like answers goes back to the rest.
    case = request.args.get("case")
    then = url_for(".case", key=case) if case else url_for(".student", code=code)
    if request.method == "POST":
        try:
            _decide([found])
        except InputError as error:
            fault = str(error)
        else:
            return decided(_next_case([case]) if case else then)
    return _show([found], fault, {"onward": then}), 422 if fault else 200


def _decide(answers: Sequence[MarkedAnswer]) -> None:
    marks, form = opened().marks, request.form
    seen, action = form.getlist("seen"), form.get("action")
    if action == "accept":
        deciding.accept_answers(marks, seen)
    elif action == "reading":
        deciding.read_answers_as(marks, seen, form.get("reading", ""))
    elif action == "credit":
        credit = credit_given(_worth(state(), answers))
        deciding.credit_answers(marks, seen, credit, form.get("comment", ""))
    elif action == "reset":
        deciding.reset_answers(marks, seen)
    else:
        raise InputError("The form said nothing that can be decided.")


def _worth(now: MarkingState, answers: Sequence[MarkedAnswer]) -> Fraction:
    """Return the points that each of these answers is worth, or 0 if they differ."""
    questions = now.intake.exam.questions
    worths = {questions[q].part_points[p] for q, p in {each.slot for each in answers}}
    return worths.pop() if len(worths) == 1 else Fraction(0)


def _show(answers: Sequence[MarkedAnswer], fault: str, place: dict[str, object]) -> str:
    now, first = state(), answers[0]
    exam, (question, index) = now.intake.exam, first.slot
    part = exam.variants[first.sheet].problems[question].parts[index]
    everyone = MarkedAnswers(now.intake, now.marks)
    labels = [label for label, slot in everyone.slots.items() if slot[0] == question]
    allowed, origin = set(shared_decisions(answers)), now.intake.place(first.sheet, first.slot)
    with in_language(exam.language):
        asked = {
            "prompt": html_text(part_prompt(part)),
            "unit": html_text(part_unit(part)),
            "options": option_texts(part) if isinstance(part, NumberPart) else (),
            "readings": _readings(first, part) if "reading" in allowed else [],
        }
    return shown(
        "case",
        "review",
        "doubts",
        answers=answers,
        allowed=allowed,
        worth=_worth(now, answers),
        neighbours=[everyone.get(first.sheet, label) for label in labels],
        sheet=exam.sheets[first.sheet],
        row=None if answers[1:] else row_index(now).get(*origin, first.student.id),
        scan=None if answers[1:] else scanned(now, first.sheet, first.decision.part),
        codes=[each.code for each in now.stored.sheets],
        fault=fault,
        form=request.form,
        place=place,
        case_key=request.view_args.get("key") if request.view_args else None,
        **asked,
    )


def _readings(answer: MarkedAnswer, part: Part) -> list[str]:
    """Return the few things that the answer could mean, each written so that it has one meaning."""
    if isinstance(part, ChoicePart):
        return list(part.options)
    if not isinstance(part, NumberPart) or part.symbol:
        return []
    values: list[float] = []
    with suppress(Unreadable):
        for each in meanings_of(answer.mark.given, part, "", answer.slot[1]):
            values += [each.value, -each.value] if each.contradictory else [each.value]
    if part.has_sense:
        texts = [f"{abs(value):.10g} {part.unit} {'TC'[value < 0]}" for value in values]
    else:
        texts = [f"{value:.10g} {part.unit}".strip() for value in values]
    return texts if texts[1:] else []
