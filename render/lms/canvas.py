"""A Canvas quiz as a QTI 1.2 zip: a group a question, from which each student draws one item."""

import io
from collections.abc import Iterable
from hashlib import sha256
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from markupsafe import Markup

from ...common.translation import tr, translated
from ...generator.exam import Exam, part_label
from ...generator.problem import NumberPart, Part, Problem, WrittenPart
from ...templates import markup_environment
from ..content.parts import part_prompt, part_unit
from ..content.problems import problem_blocks
from ..content.solutions import key_rows, worked_blocks
from ..document.formats import encoded
from ..document.html import html_text
from ..document.model import Document, Heading
from ..document.text import tidy
from .items import (
    Item,
    Pictures,
    box_kind,
    decimal,
    numeral,
    options_of,
    statement_html,
    styled_html,
    window,
)

_FILES = "%24IMS-CC-FILEBASE%24/"
# Canvas saves no comment over 5,120 characters, and its import and editor lengthen what they get.
_LONGEST_COMMENT = 4000
_TYPES = {
    "choice": "multiple_choice_question",
    "members": "multiple_answers_question",
    "written": "essay_question",
}


class CanvasItem(NamedTuple):
    element: str
    files: dict[str, bytes]  # by their path in the zip


def asked_part(problem: Problem) -> Part:
    """Return the one part that Canvas has a box for: the last that a guess of 0 would not earn."""
    return next((p for p in reversed(problem.numbers) if p.precise != "0"), problem.parts[-1])


def canvas_item(item: Item) -> CanvasItem:
    """Return one variant's element. Variants are independent, so a pool can make them."""
    part, pictures, templates = (
        asked_part(item.problem),
        Pictures(f"{_FILES}images/"),
        markup_environment(),
    )
    text = templates.get_template("lms/single_box.html").render(
        statement=statement_html(item, [part], pictures),
        prompt=html_text(part_prompt(part)),
        unit=html_text(part_unit(part)),
        kind=box_kind(part),
        only=len(item.problem.parts) > 1,
        code=item.code,
    )
    bounds, options = None, []
    if isinstance(part, NumberPart) and not part.options:
        rules = item.question.marking.of_part(item.problem.parts.index(part))
        key, distance = window(part, item.problem, rules.tolerance)
        bounds = tuple(map(numeral, (key, key - distance, key + distance)))
    elif not isinstance(part, WrittenPart):
        options = options_of(part)
    files = {f"images/{name}": png for name, png in pictures.files.items()}
    solution = _solution_pdf(item)
    # Named by its content, so that nobody can work its address out from the question.
    path = f"solutions/{sha256(solution).hexdigest()[:16]}.pdf"
    element = templates.get_template("lms/canvas_item.xml").render(
        ident=_ident("item", item.name, text),
        name=item.name,
        type=_TYPES.get(box_kind(part), "numerical_question"),
        points=numeral(decimal(item.question.points)),
        text=text,
        bounds=bounds,
        options=options,
        comment=_comment(item, part, _FILES + path),
    )
    return CanvasItem(element, files | {path: solution})


def _comment(item: Item, asked: Part, address: str) -> str:
    """Return a link to the worked solution, which would not fit, and the answers that do."""
    parts = [(part_label(0, index)[1:], part) for index, part in enumerate(item.problem.parts)]
    template = markup_environment().get_template("lms/canvas_comment.html")
    for shown in (parts, [each for each in parts if each[1] is asked]):
        answers = styled_html([Heading(tr("Answers"), 1), key_rows(shown, "lll")], Pictures(""))
        if len(comment := template.render(address=address, answers=answers)) <= _LONGEST_COMMENT:
            return comment
    return template.render(address=address, answers="")


def _solution_pdf(item: Item) -> bytes:
    title = tr("Worked solution")
    variant = tr("Variant {code}", code=item.code) if item.code else ""
    blocks = (
        Heading(title, 1),
        Heading(translated(item.problem.title) or item.name, aside=variant),
        *problem_blocks(item.problem),
        *worked_blocks(item.problem, None),
    )
    return encoded(Document(title, blocks, item.paper), "pdf")


def canvas_quiz(exam: Exam, items: Iterable[tuple[int, CanvasItem]]) -> bytes:
    """Return the zip. `items` are from `canvas_item`, each after its question's index."""
    groups: list[list[Markup]] = [[] for _ in exam.questions]
    files: dict[str, bytes] = {}
    for index, item in items:
        groups[index].append(Markup(item.element))
        files |= item.files
    # Canvas updates the quiz that has this name, so another exam must not share it.
    ident = _ident("quiz", exam.title, exam.fingerprint)
    points = [decimal(question.points) for question in exam.questions]
    values = {
        "ident": ident,
        "title": " ".join(tidy(exam.title).split()) or "Exam",
        "groups": list(zip(map(numeral, points), groups, strict=True)),
        "total": numeral(sum(points[1:], points[0])),
        "files": list(files),
    }
    layouts = {
        "imsmanifest.xml": "canvas_manifest.xml",
        f"{ident}/{ident}.xml": "canvas_quiz.xml",
        f"{ident}/assessment_meta.xml": "canvas_settings.xml",
    }
    texts = {
        name: markup_environment().get_template(f"lms/{layout}").render(values).encode()
        for name, layout in layouts.items()
    }
    content = io.BytesIO()
    with ZipFile(content, "w") as archive:
        for name, data in (texts | files).items():
            member = ZipInfo(name)  # undated, so the same exam gives the same bytes
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, ZIP_DEFLATED)
    return content.getvalue()


def _ident(kind: str, *about: str) -> str:
    return f"kingpost_{kind}_{sha256(repr(about).encode()).hexdigest()[:20]}"
