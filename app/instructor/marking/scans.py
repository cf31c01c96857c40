"""The pages of `kingpost confirm`, within these."""

from flask import abort, g, request

from ..confirming import confirming
from .shared import marking, opened, shown

marking.register_blueprint(confirming, url_prefix="/scans")


@marking.before_request
def lend_scans() -> None:
    if request.blueprint == "marking.confirm":
        g.scans = opened().scans.store() or abort(404, "No scans have been dropped in.")
        g.show_scans = _in_shell


def _in_shell(template: str, **values: object) -> str:
    frame = "instructor/marking/layout.html"
    return shown(template, "review", "scans", frame=frame, in_teach=True, **values)
