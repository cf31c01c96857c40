"""Marking: reading rosters, tables and typed answers, judging them, and writing the results.

Nothing here imports sympy. All that marking needs is in the stored exam.
"""

from .marking.problems import mark_problem
from .rosters import read_roster

__all__ = ["mark_problem", "read_roster"]
