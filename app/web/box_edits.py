"""Reading a form of answer boxes, for exams and practice alike."""

import re
import secrets
from collections.abc import Mapping

from flask import request
from werkzeug.exceptions import BadRequest

from ...common.translation import tr
from ...generator.problem import Part
from ...grader.answers.text import MAX_ANSWER_LENGTH
from ...grader.online.saving import MAX_WRITTEN_LENGTH, BoxEdits

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def new_page() -> str:
    return secrets.token_hex(8)


def box_edits(parts: Mapping[str, Part]) -> BoxEdits:
    """`parts` are by the names of their boxes. A box that the form leaves out is left alone."""
    form = request.form
    typed = {name: _tidied(name, form[name], part) for name, part in parts.items() if name in form}
    seen = {name: whole(form[f"seen-{name}"]) for name in typed if f"seen-{name}" in form}
    # An empty box with no revision may be from a page that never held the answer.
    typed = {name: text for name, text in typed.items() if text or name in seen}
    page, sequence = form.get("page", "")[:32], whole(form.get("sequence", "0"))
    return BoxEdits(typed, seen, page, sequence, form.get("keep", ""), form.get("restore", ""))


def whole(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise BadRequest(tr("This form is out of date, so nothing was changed. Reload its page."))
    return int(text)


def _tidied(name: str, typed: str, part: Part) -> str:
    text = _CONTROL.sub(" ", re.sub(r"\r\n?", "\n", typed)).strip()
    if part.kind != "written":
        # One character too many is kept, so that the grader refuses it rather than marks its start.
        return text.replace("\n", " ")[: MAX_ANSWER_LENGTH + 1]
    if len(text) > MAX_WRITTEN_LENGTH:
        message = tr(
            "Nothing was saved, since the answer to {part} is longer than {most} characters. "
            "Go back and shorten it.",
            part=name,
            most=MAX_WRITTEN_LENGTH,
        )
        raise BadRequest(message)
    return text
