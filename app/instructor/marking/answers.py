"""Dropping in answers and scans, seeing how their columns were understood, and removing them."""

import secrets
from collections.abc import Iterator

from flask import abort, flash, redirect, request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.files.inputs import Upload
from ....generator.exam import Exam
from ....grader.decisions.model import ColumnMeanings
from ....grader.decisions.sources import ONLINE, SCANS, kept_files
from ....grader.submissions.columns.headings import IGNORE
from ....grader.submissions.labels import Labels
from ....grader.tables.limits import MAX_FILE_BYTES
from ....jobs.marks.answer_files import (
    UnsettledColumnsError,
    add_answers,
    column_meanings,
    correct_columns,
    remove_file,
)
from ....jobs.marks.current import ReadFile
from ..pages import course, exam, issued, start_job
from ..transfers import Limit, uploads
from .shared import decided, marking, opened, shown, without_advice

TABLES = Limit("CSV, Excel or OpenDocument, or a form's download", MAX_FILE_BYTES // 10**6, 20)
PAGES = Limit("PDF, TIFF, JPEG or PNG, or a zip of them", 1000, 2000)

_MOST_UNSETTLED = 20
_WHOSE = {"id": "Student ID", "email": "Email", "name": "Name", "variant": "Variant code"}
_ROW_FOR_EACH = {
    "question": "Question number",
    "part": "Part",
    "quantity": "Quantity",
    "answer": "Answer",
    "sense": "Sense (T or C)",
    "unit": "Unit",
}


@marking.get("/answers")
def answers() -> str:
    here = opened()
    scanned = here.scans.answers()
    decisions = here.marks.decisions()
    return shown(
        "answers",
        "answers",
        files=here.marks.files(decisions),
        replaced=kept_files(issued(), decisions)[1],
        unsettled=here.unsettled,
        doubts=sum(each.state in ("doubt", "repeated") for each in scanned.values()),
        can_scan=issued().scan is not None,
        limits={"tables": TABLES, "pages": PAGES},
        names={"online": ONLINE, "scans": SCANS},
    )


@marking.post("/answers")
def add_files() -> Response:
    here, pages, faults = opened(), [], []
    for name, content in uploads("answers", TABLES):
        try:
            kept = add_answers(here.marks, Upload(name, content))
        except UnsettledColumnsError as error:
            here.unsettled[token := secrets.token_hex(8)] = Upload(name, content), error.file
            for oldest in list(here.unsettled)[:-_MOST_UNSETTLED]:
                del here.unsettled[oldest]
            pages.append(url_for(".columns", waiting=token))
        except InputError as error:
            faults.append(without_advice(str(error)))
            pages.append(url_for(".answers"))
        else:
            pages.append(url_for(".columns", file=kept))
    if faults:
        flash(" ".join(faults)[:1500], "fault")  # it has to fit in a cookie
    return redirect(url_for(".answers") if pages[1:] else pages[0], 303)


@marking.post("/answers/scans")
def add_scans() -> Response:
    scans, files, here = opened().scans, uploads("scans", PAGES), url_for(".answers")
    return start_job("Reading the scans", lambda progress, _: scans.add(files, progress), here)


@marking.post("/answers/remove")
def remove() -> Response:
    if (name := request.form.get("file", "")) == SCANS:
        course().jobs.check_idle(exam().name)
    if not opened().unsettled.pop(request.form.get("waiting", ""), None):
        remove_file(opened().marks, name)
    return redirect(url_for(".answers"), 303)


@marking.route("/answers/columns", methods=["GET", "POST"])
def columns() -> Response | tuple[str, int]:
    here, token = opened(), request.args.get("waiting", "")
    file, chosen = _file(token), {}
    fault = file.fault
    if request.method == "POST":
        chosen = dict(_chosen(file))
        try:
            meanings = column_meanings(file, chosen, issued())
            if "afresh" in request.form:
                meanings = [ColumnMeanings(m.file, m.sheet, m.header, {}) for m in meanings]
            if waiting := here.unsettled.get(token):
                name = add_answers(here.marks, waiting[0], meanings)
                here.unsettled.pop(token, None)
                return redirect(url_for(".columns", file=name), 303)
            correct_columns(here.marks, file.source.name, meanings)
            return decided(url_for(".columns", file=file.source.name))
        except InputError as error:
            fault = f"Nothing was changed. {error}"
    values = {"file": file, "token": token, "fault": fault, "chosen": chosen}
    text = shown("columns", "answers", meanings=_meanings(issued()), **values)
    return text, 422 if chosen else 200


def _file(token: str) -> ReadFile:
    here = opened()
    if token in here.unsettled:
        return here.unsettled[token][1]
    files = here.marks.files(here.marks.decisions())
    found = (file for file in files if file.source.name == request.args.get("file"))
    return next(found, None) or abort(404, "That file is not here now. Drop it in again.")


def _chosen(file: ReadFile) -> Iterator[tuple[tuple[str, str], str]]:
    for number, table in enumerate(file.columns.tables.values(), 1):
        if request.form.get(f"header-{number}", table.header) != table.header:
            raise InputError("The file has been replaced since its page was shown. Look again.")
        for column in table.columns:
            if meaning := request.form.get(f"{number}-{column.letter}"):
                yield (table.sheet, column.letter), meaning


def _meanings(stored: Exam) -> dict[str, dict[str, str]]:
    """Return what a column may hold, in groups: each meaning, and its name on the page."""
    labels = Labels(stored.questions).slots
    version = {"version": "Version"} if stored.versions else {}
    return {
        "": {IGNORE: "Not used"},
        "Whose row it is": _WHOSE | version | {"time": "Time handed in"},
        "Answers": {label: f"Answer {label}" for label in labels},
        "Senses": {f"{label} sense": f"Sense of {label}" for label in labels},
        "Units": {f"{label} unit": f"Unit of {label}" for label in labels},
        "With a row for each answer": _ROW_FOR_EACH,
    }
