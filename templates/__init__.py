"""The looks of every output: jinja2 templates for HTML, XML and LaTeX, and the Typst layout.

A template decides looks, never content.
"""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..common.translation import current_language, ngettext, pgettext, tr

__all__: list[str] = []

FOLDER = Path(__file__).parent


@cache
def markup_environment() -> Environment:
    """For HTML and XML. Every value is escaped unless it is `Markup`."""
    environment = Environment(
        loader=FileSystemLoader(FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals.update(tr=tr, ngettext=ngettext, pgettext=pgettext, lang=current_language)
    return environment


@cache
def latex_environment() -> Environment:
    """For LaTeX, where braces are taken: `((( value )))`, `((* block *))`, `((= comment =))`.

    It escapes nothing, so its values must be LaTeX already.
    """
    return markup_environment().overlay(
        autoescape=False,
        block_start_string="((*",
        block_end_string="*))",
        variable_start_string="(((",
        variable_end_string=")))",
        comment_start_string="((=",
        comment_end_string="=))",
    )
