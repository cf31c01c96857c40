"""The marking pages of `kingpost teach`: answers, review, written marks, rules and results."""

from . import answers, history, results, review, rows, rules, scans, written
from .shared import marking

# Each of these adds its pages to the blueprint.
_PAGES = answers, history, results, review, rows, rules, scans, written

__all__ = ["marking"]
