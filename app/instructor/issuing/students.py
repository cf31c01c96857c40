"""The step "Students and printing": a roster in, the exam generated, and its papers out."""

import csv
import io
import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, get_args

from flask import Blueprint, abort, flash, redirect, request, send_file, url_for
from pypdf import PdfWriter
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....common.files.inputs import Upload, stamp
from ....common.files.staging import write_file
from ....common.progress import Progress
from ....generator.exam import Exam, Student
from ....generator.exam_file import read_plan
from ....generator.variants.assignment import MAX_SHEETS, numbered_students
from ....grader.tables.limits import MAX_FILE_BYTES
from ....jobs.generate import Generated, PaperFormat, generate
from ....jobs.shared import Notify
from ....render.file_names import paper_stems
from ....render.papers import SHEETS, SOLUTIONS
from ..building.drafts import ExamText
from ..course import AS_ISSUED
from ..pages import course, exam, issued, page, start_job
from ..transfers import Limit, uploads
from . import rosters
from .changes import can_restore, difference, keep_as_issued

students = Blueprint("students", __name__, url_prefix="/students")

ROSTER = Limit("CSV, Excel or OpenDocument", MAX_FILE_BYTES // 10**6)

_MOST_LISTED = 500  # the others are found by searching
_FORMATS = {"pdf": "PDF", "tex": "LaTeX source", "html": "Web pages", "none": "None: online only"}


@students.get("/", endpoint="page")
def students_page() -> str:
    if not exam().is_issued:
        fault, has_questions = "", True
        try:
            if has_questions := bool(ExamText.read(_file()).data.get("questions")):
                read_plan(_file())
        except InputError as error:
            fault = str(error)
        return _page("start", fault=fault, has_questions=has_questions)
    stored, wanted = issued(), request.args.get("find", "").strip()
    job = course().jobs.of(exam().name)
    added = job.outcome.added if job and isinstance(job.outcome, Generated) else frozenset()
    found = [
        sheet
        for sheet in stored.sheets
        for who in [sheet.student or Student("spare")]
        if wanted.casefold() in f"{who.id} {who.name} {who.email} {sheet.code}".casefold()
    ]
    papers, change = _papers(stored), difference(exam())
    # A pile's late sheets are only more copies of its versions.
    is_late = added < papers.keys() and not stored.has_identical_sheets
    late = [sheet.code for sheet in stored.sheets if is_late and sheet.code in added]
    return _page(
        "issued",
        stored=stored,
        format=_format(),
        has_solutions=(exam().folder / SOLUTIONS).is_dir(),
        sheets=found[:_MOST_LISTED],
        unlisted=len(found[_MOST_LISTED:]),
        wanted=wanted,
        papers=papers,
        late=[code for code in late[:_MOST_LISTED] if papers[code][0].endswith(".pdf")],
        spares=_spares(stored),
        difference=change,
        can_restore=change.kind != "none" and can_restore(exam()),
    )


def _page(name: str, /, **values: object) -> str:
    template = f"instructor/issuing/{name}.html"
    return page(template, "students", limit=ROSTER, formats=_FORMATS, **values)


def _file() -> Path:
    return exam().file or abort(400, "This exam's file is not in the course folder.")


def _format() -> PaperFormat:
    """Return the one that was printed last: any other may lack late students."""
    formats: Sequence[PaperFormat] = get_args(PaperFormat)
    times = {each: stamp(exam().folder / f"print.{each}")[1] for each in formats}
    return max(times, key=times.__getitem__) if any(times.values()) else "none"


def _spares(stored: Exam) -> int:
    """Unnamed piles hold a sheet for each student as well."""
    unnamed = sum(sheet.student is None for sheet in stored.sheets)
    return unnamed if stored.named else max(0, unnamed - (len(stored.sheets) - unnamed))


def _papers(stored: Exam) -> dict[str, list[str]]:
    """Return the name of each sheet's file and of its solution's, or "" where there is none."""
    suffix, folder, stems = _format(), exam().folder, paper_stems(stored)
    there = {path for each in (SHEETS, SOLUTIONS) for path in (folder / each).glob(f"*.{suffix}")}
    return {
        code: [
            name.as_posix() if folder / name in there else ""
            for name in (SHEETS / f"{sheet}.{suffix}", SOLUTIONS / f"{solution}.{suffix}")
        ]
        for code, (sheet, solution) in stems.items()
    }


@students.get("/sheets.pdf")
def some_sheets() -> Response:
    papers, joined, content = _papers(issued()), PdfWriter(), io.BytesIO()
    for code in request.args.getlist("code")[:_MOST_LISTED]:
        if not (code in papers and papers[code][0].endswith(".pdf")):
            abort(404, "The exam has no such sheet as a PDF.")
        joined.append(exam().folder / papers[code][0])
    joined.write(content)
    content.seek(0)
    return send_file(content, as_attachment=True, download_name=f"{exam().folder.name}-late.pdf")


@students.post("/roster")
def take_roster() -> Response:
    """Hold the roster in memory: nothing is written until its reading has been seen."""
    if "student_id" in request.form:
        names, text = ("student_id", "name", "email"), io.StringIO()
        csv.writer(text).writerows([names, [request.form.get(name, "") for name in names]])
        file = Upload("What you typed", text.getvalue().encode())
    else:
        file = Upload(*uploads("roster", ROSTER)[0])
    return redirect(url_for(".roster", key=course().hold(file)), 303)


def _held(key: str) -> Upload:
    found = course().held.get(key)
    return found or abort(404, "That roster is no longer at hand. Drop it in again.")


@students.get("/roster/<key>")
def roster(key: str) -> str:
    options = {name: request.args.get(name, "") for name in rosters.OPTIONS}
    reading = rosters.read(_held(key), options)
    new = rosters.newcomers(reading.students, issued().sheets if exam().is_issued else ())
    return _page(
        "roster",
        key=key,
        name=_held(key).name,
        options=options,
        encodings=rosters.ENCODINGS,
        reading=reading,
        new={student.id for student in new},
        shown=list(dict.fromkeys([*new, *reading.students]))[:_MOST_LISTED],
    )


def _number(name: str, label: str, least: int) -> int:
    text = request.form.get(name, "").strip() or "0"
    if not (text.isdecimal() and len(text) < 7 and least <= int(text) <= MAX_SHEETS):
        raise InputError(f"“{label}” is a whole number from {least} to {MAX_SHEETS:,}.")
    return int(text)


def _listed() -> Sequence[Student]:
    if "count" in request.form:
        return numbered_students(_number("count", "Number of sheets", 1))
    if "roster" not in request.form:
        return ()
    reading = rosters.read(_held(request.form["roster"]), request.form)
    if reading.fault:
        raise InputError(reading.fault)
    return reading.students


def _printing() -> dict[str, Any]:
    """Return how the form wants the papers, or else how the folder has them."""
    if "format" in request.form:
        spares, solutions = _number("spares", "Spare sheets", 0), "solutions" in request.form
        return {"format": request.form["format"], "solutions": solutions, "spares": spares}
    solutions = (exam().folder / SOLUTIONS).is_dir()
    return {"format": _format(), "solutions": solutions, "spares": _spares(issued())}


@students.post("/generate", endpoint="generate")
def generate_exam() -> Response:
    """Generate the exam, or add to it. An edited exam file is taken only as `taking` says."""
    shown, file, folder = exam(), _file(), exam().folder
    change, options, taking = difference(shown), _printing(), request.form.get("taking", "none")
    if taking != change.kind and (change.kind, taking) != ("keys", "problems"):
        raise InputError(
            "The exam file has changed since the exam was generated, so nothing was done. "
            "Settle that first, at the top of “Students and printing”."
        )
    listed = rosters.whole_class(_listed(), issued().sheets if exam().is_issued else ())
    if taking == "keys":
        options |= {"correct": change.questions, "accept_both": "accept_both" in request.form}
    job = partial(generate, file, roster=listed, update=taking in ("wording", "keys"), **options)
    if taking == "problems" and folder in course().student_server.exams:
        raise InputError("Students can reach this exam now. Stop the site first, under “Online”.")

    def work(progress: Progress, notify: Notify) -> Generated:
        run = partial(job, progress=progress, notify=notify)
        made = _replacing(folder, run) if taking == "problems" else _for_the_page(run(out=folder))
        keep_as_issued(shown)
        return made

    return start_job("Generating the exam", work, url_for(".page"))


def _replacing(folder: Path, run: Callable[..., Generated]) -> Generated:
    """The old exam's answers and decisions go aside with it: the new keys must never mark them."""
    names = (folder.with_name(f"{folder.name}-replaced-{number}") for number in count(1))
    aside = next(name for name in names if not os.path.lexists(name))
    new = folder.with_name(f".{folder.name}.kingpost-new")
    shutil.rmtree(new, ignore_errors=True)  # what a killed run left
    try:
        made = run(out=new)
        folder.rename(aside)
        new.rename(folder)
    finally:
        shutil.rmtree(new, ignore_errors=True)
    kept = f"The exam that it replaces is kept, with all its answers, as {aside.name}."
    return _for_the_page(made, kept)


def _for_the_page(made: Generated, *more: str) -> Generated:
    """Leave out the summary's list of files, which the page has as downloads."""
    is_first = len(made.added) == len(made.sheets)
    first = "The exam is generated." if is_first else "Done. All who had a sheet keep its code."
    rest = (line for line in made.summary[1:] if not line.startswith((" ", "Question")))
    return replace(made, summary=(first, *more, *rest))


@students.post("/restore")
def restore() -> Response:
    course().jobs.check_idle(exam().name)
    file = _file()
    names = (file.with_name(f"{file.name}.edited-{number}") for number in count(1))
    edited = next(name for name in names if not os.path.lexists(name))
    content = (exam().folder / AS_ISSUED).read_bytes()
    write_file(edited, file.read_bytes())
    write_file(file, content)
    flash(f"{file.name} is as it was issued again. Your edited one is kept as {edited.name}.")
    return redirect(url_for(".page"), 303)
