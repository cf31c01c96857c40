"""Doubts about whole rows and students, and saying whose a row is."""

from flask import abort, request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....generator.exam import Exam, part_label
from ....grader.decisions.model import RowOwner
from ....grader.decisions.review_list import ReviewCase, is_unmarked
from ....grader.decisions.rows import RowIndex, matched_student
from ....grader.results import as_text
from ....grader.submissions.gathering import Note
from ....grader.submissions.labels import Named
from ....grader.submissions.matching import Register
from ....grader.submissions.rows import Submission
from ....jobs.marks import deciding
from ....jobs.marks.current import MarkingState
from ....jobs.marks.deciding import FileRow
from .shared import decided, marking, opened, shown, state


def row_index(now: MarkingState) -> RowIndex[FileRow]:
    index = RowIndex[FileRow]()
    for row in deciding.file_rows(now):
        index.add(row.submission, row)
    return index


def decide_notes() -> None:
    form = request.form
    if form.get("action") != "accept":
        _decide_row()
    else:
        deciding.accept_notes(opened().marks, form.getlist("seen"))


def _decide_row() -> None:
    form = request.form
    student = None if form.get("action") == "leave" else form.get("student", "")
    place = form.get("file", ""), form.get("row", "")
    deciding.decide_row(opened().marks, *place, student, form.get("sheet", ""))


def show_notes(case: ReviewCase, fault: str, place: dict[str, object]) -> str:
    now = state()
    rows, (key, first) = row_index(now), case.notes[0]
    if not case.notes[1:] and (row := rows.get(first.file, first.row, first.student_id)):
        return _show_row(now, row, first, "" if is_unmarked(first) else key, fault, place)
    students = {each.student.id: each.student for each in now.marks.grades.students}
    notes = [
        (key, note, students.get(note.student_id), rows.get(note.file, note.row, note.student_id))
        for key, note in case.notes
    ]
    return shown("notes", "review", "doubts", notes=notes, fault=fault, place=place)


@marking.route("/rows/<key>", methods=["GET", "POST"])
def row(key: str) -> Response | tuple[str, int]:
    now, file, fault = state(), request.args.get("file"), ""
    found = next((r for r in deciding.file_rows(now) if (r.file, r.key) == (file, key)), None)
    if found is None:
        abort(404, "There is no such row. Its file may have been replaced or removed.")
    if request.method == "POST":
        try:
            _decide_row()
        except InputError as error:
            fault = str(error)
        else:
            return decided(url_for(".review"))
    place: dict[str, object] = {"onward": url_for(".review")}
    return _show_row(now, found, None, "", fault, place), 422 if fault else 200


def _show_row(
    now: MarkingState,
    row: FileRow,
    note: Note | None,
    seen: str,
    fault: str,
    place: dict[str, object],
) -> str:
    """`seen` is the note's digest, if it may be accepted as it is."""
    register, written = Register(now.stored.sheets), row.submission
    owner = now.decisions.on(RowOwner, (row.file, row.key))
    student = owner.student if owner and owner.student else matched_student(written, register)
    others = [
        each.submission
        for each in deciding.file_rows(now)
        if student and each != row and matched_student(each.submission, register) == student
    ]
    namesake = register.find_name(written.identity.name)
    return shown(
        "row",
        "review",
        "doubts",
        row=row,
        note=note,
        seen=seen,
        table=_table([written, *others]),
        student=student or ("" if namesake is None else register.id_of(namesake)),
        roster=[sheet.student for sheet in now.stored.sheets if sheet.student],
        sheets=_sheets(now.stored, written, student, register),
        chosen=owner and owner.student and (owner.code or owner.version),
        fault=fault,
        form=request.form,
        place=place,
    )


def _sheets(exam: Exam, row: Submission, student: str, register: Register) -> dict[str, str]:
    """Return what the row could be marked against, the likeliest first, if any is likelier."""
    versions = {each.version: f"Version {each.version}" for each in exam.versions}
    own = {"": "What the row says" if versions else "The student's own sheet"}
    coded = register.with_code(row.identity.code) if row.identity.code else None
    if coded is None or register.id_of(coded) == student:
        return own | versions
    sheet = exam.sheets[coded]
    whose = f"that of {sheet.student.id}" if sheet.student else "a spare"
    named = {sheet.code: f"Sheet {sheet.code}, {whose}"}
    undecided = {"?": "Choose…"} if sheet.student and student else {}
    return undecided | named | (versions or own)


def _table(rows: list[Submission]) -> dict[str, list[str]]:
    """Return what the rows hold, side by side, under each heading that some row fills."""
    table = {
        "From": ["Online" if row.online else f"{row.source}, row {row.row}" for row in rows],
        "ID or email": [", ".join(row.identity.ids) for row in rows],
        "Name": [row.identity.name for row in rows],
        "Variant code": [row.identity.code for row in rows],
        "Version": [row.identity.version for row in rows],
        "Time": [row.time for row in rows],
    }
    for key in dict.fromkeys(key for row in rows for key in row.answers):
        label = key.key.upper() if isinstance(key, Named) else part_label(*key)
        table[label] = [as_text(row.answers.get(key, ""))[:200] for row in rows]
    return {heading: cells for heading, cells in table.items() if any(cells)}
