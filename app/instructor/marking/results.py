"""The marks, what is still undecided, the report, and the files to take away."""

from io import BytesIO
from statistics import mean, median

from flask import abort, redirect, request, send_file, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.files.csv_files import csv_bytes
from ....common.files.inputs import Upload
from ....grader.decisions.sources import ONLINE
from ....grader.outputs.filling import filled_gradebook
from ....grader.outputs.gradebooks import SYSTEMS, Gradebook, fresh_gradebook
from ....grader.outputs.student_results import items_rows, marks_rows, review_rows
from ....grader.tables.limits import MAX_FILE_BYTES
from ....grader.tables.reading import TableOptions
from ....jobs.marks.feedback import FEEDBACK_FOLDER, is_current, write_current_feedback
from ..pages import exam, start_job
from ..transfers import Limit, uploads
from .shared import marking, opened, shown, state, undecided

GRADEBOOK = Limit(
    "As Canvas, Moodle, Blackboard or Brightspace exports it", MAX_FILE_BYTES // 10**6
)

_PAGE = 100  # students
_REPORT_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
)


@marking.get("/results")
def results() -> str:
    now, here = state(), opened()
    grades, wanted = now.marks.grades, request.args.get("find", "").strip()
    found = [
        each
        for each in grades.students
        if wanted.casefold()
        in f"{each.student.name} {each.student.id} {each.code} {each.status}".casefold()
    ]
    start = min(max(request.args.get("start", 0, type=int), 0), len(found))
    scores = [each.score or 0 for each in grades.students if each.sat]
    notes, gradebook = list[str](), None
    try:
        gradebook = here.gradebook and _filled(*here.gradebook, notes)
    except InputError as error:
        notes.append(str(error))
    return shown(
        "results",
        "results",
        grades=grades,
        left=undecided(),
        warnings=now.warnings,
        working=[
            note.rpartition(f"{ONLINE}: ")[2].capitalize()
            for file in now.files
            for note in file.notes
            if file.source.name == ONLINE
        ],
        has_answers=bool(now.files),
        is_online=(here.marks.instructor / ONLINE).is_file(),
        marked=len(scores),
        mean=mean(scores) if scores else None,
        median=median(scores) if scores else None,
        students=found[start : start + _PAGE],
        codes=[sheet.code for sheet in now.stored.sheets],
        found=len(found),
        start=start,
        size=_PAGE,
        wanted=wanted,
        has_feedback=is_current(here.marks, grades),
        feedback=f"instructor/{FEEDBACK_FOLDER}",
        limit=GRADEBOOK,
        systems=SYSTEMS,
        export=here.gradebook,
        gradebook=gradebook,
        gradebook_notes=notes,
    )


@marking.get("/results/report")
def report() -> Response:
    from ....render.results.report import report_page

    grades = state().marks.grades
    page = Response(report_page(grades.exam, grades.results), mimetype="text/html")
    page.headers["Content-Security-Policy"] = _REPORT_POLICY  # its styles are in it
    return page


@marking.get("/results/files/<name>")
def download(name: str) -> Response:
    """Each file is made as it is asked for, so that none can be behind a decision."""
    from ....grader.outputs.spreadsheets import workbook
    from ....render.results.report import report_page

    now = state()
    grades = now.marks.grades
    makers = {
        "marks.csv": lambda: csv_bytes(marks_rows(grades)),
        "items.csv": lambda: csv_bytes(items_rows(grades)),
        "review.csv": lambda: csv_bytes(review_rows(grades)),
        "marks.xlsx": lambda: workbook(grades),
        "report.html": lambda: report_page(grades.exam, grades.results).encode(),
    }
    if name in makers:
        return _attached(name, makers[name]())
    system = next((each for each in SYSTEMS if name == f"gradebook-{each}.csv"), None) or abort(404)
    return _attached(name, fresh_gradebook(system, grades, None, now.stored).content)


def _attached(name: str, content: bytes) -> Response:
    saved_as = f"{exam().folder.name}-{name}"
    return send_file(BytesIO(content), as_attachment=True, download_name=saved_as)


@marking.post("/results/feedback")
def feedback() -> Response:
    marks, grades, here = opened().marks, state().marks.grades, url_for(".results")
    return start_job(
        "Writing feedback",
        lambda progress, _: write_current_feedback(marks, grades, progress),
        here,
    )


@marking.post("/results/gradebook")
def fill_gradebook() -> Response:
    here, column = opened(), request.form.get("column", "").strip() or None
    if here.gradebook and not request.files:
        export = here.gradebook[0]
    else:
        export = Upload(*uploads("gradebook", GRADEBOOK)[0])
    _filled(export, column, [])
    here.gradebook = export, column
    return redirect(url_for(".results", _anchor="gradebook"), 303)


@marking.get("/results/gradebook")
def gradebook() -> Response:
    export, column = opened().gradebook or abort(404, "No gradebook has been dropped in.")
    filled = _filled(export, column, [])
    return _attached(f"gradebook-{filled.system}{filled.suffix}", filled.content)


def _filled(export: Upload, column: str | None, notes: list[str]) -> Gradebook:
    return filled_gradebook(export, state().marks.grades, column, TableOptions(notify=notes.append))
