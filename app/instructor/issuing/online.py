"""The Online step: opening an exam to students, their links and progress, and the release."""

import io
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from flask import Blueprint, abort, flash, redirect, request, send_file, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError, option
from ....generator.online_settings import OnlineSettings, time_zones
from ....jobs import online as jobs
from ....jobs.online import OnlineStatus, StudentProgress, online_status
from ....jobs.shared import Outcome
from ..building.fields import FormField
from ..building.sections import WHOLE, as_sentence
from ..pages import course, exam, fragment, issued, page, start_job
from . import student_site

online = Blueprint("online", __name__, url_prefix="/online")

_MOST_LISTED = 500  # the others are found by searching
_EXTENSION = (
    FormField("minutes", "Extra minutes", help="Added to the time limit and the closing time."),
    FormField("opens", "Opens for them", control="time"),
    FormField("closes", "Closes for them", control="time"),
    FormField("checks", "Extra checks", help="Of each question."),
)


def _settings_fields() -> list[FormField]:
    # Etc/GMT+1 is an hour behind GMT, which nobody expects.
    names = (name for name in time_zones().values() if not name.startswith("Etc/"))
    zones = {"": "Choose one"} | {name: name.replace("_", " ") for name in names}
    return [
        FormField("opens", "Opens", control="time", help="Empty: at once."),
        FormField("closes", "Closes", control="time", help="Empty: when you release."),
        FormField("timezone", "Time zone", options=zones),
        FormField(
            "minutes", "Time limit, minutes", usual="None", help="From when a student starts."
        ),
        FormField("checks", "Checks of each question"),
        FormField(
            "address",
            "Address of the students' site",
            help="Filled in when you start the site here. Give one if your university hosts it.",
            wide=True,
        ),
    ]


def _status() -> OnlineStatus:
    issued()
    return online_status(exam().folder) or abort(404, "This exam is not open to students.")


def _typed(fields: Sequence[FormField], values: object, settings: OnlineSettings) -> dict[str, str]:
    """Return what the fields show of the attributes of `values`."""

    def text(value: object) -> str:
        if isinstance(value, datetime):
            return f"{value.astimezone(settings.zone):%Y-%m-%dT%H:%M:%S}".removesuffix(":00")
        return str(value or "")

    return {field.name: text(getattr(values, field.name)) for field in fields}


def _sent(fields: Sequence[FormField]) -> dict[str, Any]:
    return {field.name: request.form.get(field.name, "").strip() for field in fields}


def _beside_its_field(error: InputError, fields: Sequence[FormField]) -> dict[str, str]:
    for field in fields:
        place = rf"\[online\], {field.name}|{re.escape(option(field.name))}"
        if found := re.fullmatch(rf"(?s)(?:{place}): (.+)", str(error)):
            return {field.name: as_sentence(found[1])}
    return {WHOLE: as_sentence(str(error))}


def _tell(outcome: Outcome) -> None:
    flash(outcome.summary[0])
    for warning in outcome.warnings:
        flash(as_sentence(warning), "warning")


def _watching(status: OnlineStatus) -> dict[str, object]:
    wanted = request.args.get("find", "").strip()
    found = [
        each
        for each in status.students
        if wanted.casefold() in f"{each.student.id} {each.student.name} {each.state}".casefold()
    ]
    return {
        "status": status,
        "totals": Counter(each.state for each in status.students),
        "students": found[:_MOST_LISTED],
        "unlisted": len(found[_MOST_LISTED:]),
        "wanted": wanted,
    }


@online.get("/", endpoint="page")
def online_page(sent: Mapping[str, str] | None = None, faults: Mapping[str, str] = {}) -> str:
    issued()
    status, fields = online_status(exam().folder), _settings_fields()
    settings = status.settings if status else OnlineSettings()
    typed = sent or _typed(fields, settings, settings)
    form = {"fields": {each.name: each for each in fields}, "typed": typed, "faults": faults}
    if not status:
        return page("instructor/issuing/opening.html", "online", **form)
    site = student_site.state(course(), exam().folder, settings.address)
    return page("instructor/issuing/online.html", "online", site=site, **form, **_watching(status))


@online.get("/watch")
def watch() -> str:
    return fragment("instructor/issuing/watch.html", **_watching(_status()))


@online.post("/settings")
def settings() -> Response | tuple[str, int]:
    issued()
    course().jobs.check_idle(exam().name)
    sent = _sent(fields := _settings_fields())
    if request.form.get("kind") != "homework":
        sent["checks"] = ""
    elif not sent["checks"].strip("0"):
        fault = "Homework needs one check or more."
        return online_page(sent | {"checks": "0"}, {"checks": fault}), 422
    try:
        _tell(jobs.open_online(exam().folder, **sent))
    except InputError as error:
        return online_page(sent, _beside_its_field(error, fields)), 422
    return redirect(url_for(".page"), 303)


@online.post("/start")
def start() -> Response:
    status, folder = _status(), exam().folder
    course().jobs.check_idle(exam().name)
    course().check_links(folder / status.release.marks_from)
    is_public, port = request.form.get("reach") == "network", request.form.get("port", "")
    url, before = student_site.start(course(), folder, is_public, port), status.settings.address
    if url != before and student_site.is_direct(before):
        jobs.open_online(folder, address=url)
        if before:
            flash(f"The links now start with {url}, not {before}. Hand them out again.", "warning")
    return redirect(url_for(".page"), 303)


@online.post("/stop")
def stop() -> Response:
    student_site.stop(course(), exam().folder)
    flash("Students cannot reach this exam now. All that they saved is kept.", "note")
    return redirect(url_for(".page"), 303)


@online.get("/slips.pdf")
def slips() -> Response:
    content, name = io.BytesIO(jobs.slips(exam().folder)), f"{exam().folder.name}-slips.pdf"
    return send_file(content, as_attachment=True, download_name=name)


@online.post("/release")
def release() -> Response:
    """Release the marks that these pages show, in place of any that the command line chose."""
    issued()
    folder = exam().folder
    ticks = {name: name in request.form for name in ("marks", "reasons", "solutions", "at_once")}
    return start_job(
        "Releasing",
        lambda *_: jobs.release(folder, marks_from=None, **ticks),
        url_for(".page"),
    )


def _student(status: OnlineStatus) -> StudentProgress:
    found = (each for each in status.students if each.student.id == request.args["id"])
    return next(found, None) or abort(404, "The exam has no such student.")


@online.get("/student")
def student(sent: Mapping[str, str] | None = None, faults: Mapping[str, str] = {}) -> str:
    who = _student(status := _status())
    return page(
        "instructor/issuing/sitting.html",
        "online",
        status=status,
        who=who,
        fields=[each for each in _EXTENSION if each.name != "checks" or status.settings.checks],
        typed=sent or _typed(_EXTENSION, who.extension, status.settings),
        faults=faults,
        log=jobs.answer_log(exam().folder, who.student.id),
    )


@online.post("/student/extend")
def extend() -> Response | tuple[str, int]:
    who, sent = _student(_status()).student.id, _sent(_EXTENSION)
    try:
        _tell(jobs.extend(exam().folder, who, **sent))
    except InputError as error:
        return student(sent, _beside_its_field(error, _EXTENSION)), 422
    return redirect(url_for(".student", id=who), 303)


@online.post("/student/reopen")
def reopen() -> Response:
    _tell(jobs.reopen(exam().folder, who := _student(_status()).student.id))
    return redirect(url_for(".student", id=who), 303)


@online.post("/student/link")
def replace_link() -> Response:
    jobs.replace_link(exam().folder, who := _student(_status()).student.id)
    flash("The old link no longer works. Give the student this one: their answers are kept.")
    return redirect(url_for(".student", id=who), 303)
