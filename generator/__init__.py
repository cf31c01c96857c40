"""From a family and a seed to a problem, and from an exam file and a roster to its variants.

`read_exam` opens an exam that has been issued. It needs no sympy.
"""

from .stored import read_exam

__all__ = ["read_exam"]
