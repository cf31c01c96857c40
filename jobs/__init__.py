"""Whole jobs as functions. They neither print nor know of flags, and any thread may call them.

Each imports its heavy libraries when it is called, so that marking never waits for sympy.
"""

from .export import export
from .generate import generate
from .grade import grade
from .scan import scan

__all__ = ["export", "generate", "grade", "scan"]
