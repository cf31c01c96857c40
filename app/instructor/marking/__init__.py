"""The marking pages of `kingpost teach`: answers, review, written marks, rules and results."""

# Each of these adds its pages to the blueprint.
from . import answers, history, results, review, rows, rules, scans, written  # noqa: F401
from .shared import marking

__all__ = ["marking"]
