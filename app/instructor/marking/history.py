"""Every step that the marker took, and undoing any of them."""

from urllib.parse import urlsplit

from flask import flash, redirect, request, url_for
from werkzeug.wrappers import Response

from ....jobs.marks import deciding
from .shared import marking, opened, shown

_PAGE = 100  # steps


@marking.get("/history")
def history() -> str:
    before = request.args.get("before", type=int)
    steps = [each for each in opened().marks.steps()[::-1] if not before or each.number < before]
    older = steps[_PAGE - 1].number if steps[_PAGE:] else None
    return shown("history", "review", "history", history=steps[:_PAGE], older=older)


@marking.post("/undo")
def undo() -> Response:
    """The form names its step, so that a second press or an old tab undoes no other."""
    here, undone = opened(), "restore" not in request.form
    step = deciding.undo(here.marks, request.form.get("step", 0, type=int), undone)
    flash(f"{'Undid' if undone else 'Restored'}: {step.summary[:400]}", "note")
    if "stay" in request.form:
        return redirect(url_for(".history"), 303)
    source = urlsplit(request.referrer or "")
    # The page of a file or a row may have gone with the step.
    is_lasting = source.netloc == request.host and not source.query
    otherwise = source.geturl() if is_lasting else url_for(".answers")
    return redirect(here.decided_at.get((step.number, step.time), otherwise), 303)
