"""Marking: reading rosters, tables and typed answers, judging them, and writing the results.

Nothing here imports sympy. All that marking needs is in the stored exam.
"""

from typing import TYPE_CHECKING

from ..common.lazy import lazy_names

if TYPE_CHECKING:
    from .marking.problems import mark_problem
    from .rosters import read_roster

__all__ = ["mark_problem", "read_roster"]

__getattr__ = lazy_names(__name__, {"mark_problem": ".marking.problems", "read_roster": ".rosters"})
