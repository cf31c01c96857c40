"""What students would get from a form as it stands: a problem, its solution, or the sheet."""

import io
import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import pypdfium2
from markupsafe import Markup

from ....common.errors import InputError
from ....common.pdfium import pdfium_lock
from ....common.translation import in_language, tr
from ....generator.exam_file import Plan
from ....generator.variants.trials import trial, trial_exam
from ....render.content.problems import answer_blocks, problem_blocks, question_heading
from ....render.content.solutions import worked_blocks
from ....render.document.html import html_fragment
from ....render.document.pdf.writer import to_pdf
from ....render.papers import sheet_document
from .sections import FormSection, in_words
from .toml_editing import TomlTable

_SCALE = 1.9  # pixels to a point


@dataclass(frozen=True)
class Preview:
    is_settled: bool
    language: str = "en"
    html: Markup | None = None
    pdf: bytes = b""
    pages: Sequence[int] = ()  # those to show, counted from 1
    size: tuple[int, int] = (0, 0)  # of a page, in points
    note: str = ""


def check(plan: Plan, index: int | None) -> None:
    """Refuse what `generate` would refuse of one question, or with None of the whole paper."""
    if index is None:
        _printed(plan, None, 0, settle=True)
    else:
        trial(plan, index, 0, settle=True)


def preview(section: FormSection, data: TomlTable, view: str, number: int, settle: bool) -> Preview:
    """Show the variant with this `number`. A fault in the section itself is raised."""
    index = section.index
    if section.name == "marking":  # which has nothing to show
        section.plan(data, whole=False)
        return Preview(is_settled=True)
    if view != "page" and index is not None:
        return _on_screen(section.plan(data, whole=False), index, view, number, settle)
    try:
        return _printed(section.plan(data, whole=True), index, number, settle)
    except InputError as error:
        # Either this raises the same fault, or the fault is another question's.
        shown = _printed(section.plan(data, whole=False), index, number, settle)
        others = "other questions" if index is not None else "questions"
        return replace(
            shown, note=f"The {others} are left out. {in_words(str(error), section.file)}"
        )


def _on_screen(plan: Plan, index: int, view: str, number: int, settle: bool) -> Preview:
    found = trial(plan, index, number, settle)
    with in_language(plan.language):
        blocks = [question_heading(index, found.question), *problem_blocks(found.problem)]
        if view == "solution":
            blocks += worked_blocks(found.problem, index, found.solved)
        else:
            blocks += answer_blocks(found.problem, index)
        return Preview(found.is_settled, plan.language, html_fragment(blocks))


def _printed(plan: Plan, index: int | None, number: int, settle: bool) -> Preview:
    exam, is_settled = trial_exam(plan, number, settle)
    with in_language(plan.language):
        pdf = to_pdf(sheet_document(exam, exam.variants[0]))
        with pdfium_lock, closing(pypdfium2.PdfDocument(pdf)) as document:
            width, height = map(round, document.get_page_size(0))
            pages = range(1, len(document) + 1)
            if index is not None:
                texts = [page.get_textpage().get_text_bounded() for page in document]
                pages = _pages_of(index, texts) or pages
    return Preview(is_settled, pdf=pdf, pages=pages, size=(width, height))


def _pages_of(index: int, texts: Sequence[str]) -> range:
    """Return the pages from a question's heading up to the page that starts the next."""

    def first_with(number: int) -> int:
        heading = re.compile(rf"(?m)^{re.escape(tr('Question {number}', number=number))}(?!\d)")
        return next((at for at, text in enumerate(texts) if heading.search(text)), len(texts))

    start = first_with(index + 1)
    return range(start + 1, min(max(start + 1, first_with(index + 2)), len(texts)) + 1)


def page_picture(pdf: bytes, number: int) -> bytes | None:
    with pdfium_lock, closing(pypdfium2.PdfDocument(pdf)) as document:
        if not 1 <= number <= len(document):
            return None
        image = document[number - 1].render(scale=_SCALE).to_pil().copy()
    image.save(content := io.BytesIO(), "JPEG", quality=92, subsampling=0)  # quicker than PNG
    return content.getvalue()
