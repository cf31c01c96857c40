"""Whole jobs as functions. They neither print nor know of flags, and any thread may call them.

Each imports its heavy libraries when it is called, so that marking never waits for sympy.
"""

from .generate import generate

__all__ = ["generate"]
