"""Marking a written question, student after student, beside what each wrote."""

from collections import Counter

from flask import abort, request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.translation import in_language
from ....grader.decisions.review_list import MarkedAnswer, MarkedAnswers
from ....jobs.marks.current import MarkingState
from ....jobs.marks.deciding import credit_answers
from ....render.content.own_text import own_paragraphs
from ....render.content.problems import statement_blocks
from ....render.document.html import html_fragment
from ....render.file_names import file_stems
from ..pages import exam as course_exam
from .shared import (
    credit_given,
    decided,
    marking,
    opened,
    scanned,
    sheet_with,
    shown,
    state,
    written_parts,
)

_COMMENTS_OFFERED = 9


def _answers(now: MarkingState, part: str) -> list[MarkedAnswer]:
    answers = MarkedAnswers(now.intake, now.marks)
    return list(filter(None, (answers.get(sheet, part) for sheet in answers.students)))


def _url(now: MarkingState, answer: MarkedAnswer | None) -> str:
    if answer is None:
        return url_for(".written")
    code = now.stored.sheets[answer.sheet].code
    return url_for(".written_answer", code=code, part=answer.decision.part)


@marking.get("/written")
def written() -> str:
    now, questions = state(), []
    exam = now.intake.exam
    for label, index in written_parts(now.stored):
        answers = _answers(now, label)
        left = [each for each in answers if each.mark.review]
        with in_language(exam.language):
            statement = html_fragment(statement_blocks(exam.variants[0].problems[index]))
        questions.append(
            {
                "number": index + 1,
                "points": exam.questions[index].points,
                "statement": statement,
                "answers": len(answers),
                "left": len(left),
                "start": answers and _url(now, (left or answers)[0]),
            }
        )
    return shown("written", "review", "written", questions=questions)


@marking.route("/written/<part>/<code>", methods=["GET", "POST"])
def written_answer(part: str, code: str) -> Response | tuple[str, int]:
    now, fault = state(), ""
    sheet, exam, answers = sheet_with(code, now), now.intake.exam, _answers(now, part)
    at = next((i for i, each in enumerate(answers) if each.sheet == sheet), None)
    if at is None or not answers[at].is_written:
        abort(404, "No such written answer has been handed in.")
    answer, question = answers[at], answers[at].slot[0]
    points = exam.questions[question].points
    if request.method == "POST":
        form = request.form
        try:
            credit = credit_given(points)
            credit_answers(opened().marks, form.getlist("seen"), credit, form.get("comment", ""))
        except InputError as error:
            fault = str(error)
        else:
            left = (each for each in (*answers[at + 1 :], *answers[:at]) if each.mark.review)
            return decided(_url(now, next(left, None)))
    problem = exam.variants[sheet].problems[question]
    with in_language(exam.language):
        statement = html_fragment(statement_blocks(problem))
        solution = html_fragment(own_paragraphs(problem.wording.solution, problem.values)).strip()
    used = Counter((a.decision.comment, a.mark.credit) for a in answers if a.decision.comment)
    text = shown(
        "written_answer",
        "review",
        "written",
        answer=answer,
        code=code,
        points=points,
        statement=statement,
        solution=solution,
        typed="" if scanned(now, sheet, part) else answer.mark.given.strip(),
        scan=opened().scans.answers().get((exam.sheets[sheet].code, part)),
        pages=_scanned_pages(exam.sheets[sheet].code),
        comments=[pair for pair, _ in used.most_common(_COMMENTS_OFFERED)],
        place={
            "number": at + 1,
            "count": len(answers),
            "onward": _url(now, answers[at + 1] if answers[at + 1 :] else None),
            "back": _url(now, answers[at - 1] if at else None),
        },
        fault=fault,
        form=request.form,
    )
    return text, 422 if fault else 200


def _scanned_pages(code: str) -> str:
    """Return the address of the PDF that has every scanned page of a sheet, if there is one."""
    if not (store := opened().scans.store()):
        return ""
    folder, stem = store.out / "students", file_stems(store.exam.sheets)[code]
    # An unnamed sheet's file is named after its writer, once that is known.
    for path in (*folder.glob(f"*__{code}.pdf"), folder / f"{stem}.pdf"):
        if path.is_file():
            name = path.relative_to(course_exam().folder).as_posix()
            return url_for("files.download", name=name, view=1)
    return ""
