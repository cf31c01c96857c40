"""From a family and a seed to a problem, and from an exam file and a roster to its variants.

`read_exam` opens an exam that has been issued. It needs no sympy.
"""

from typing import TYPE_CHECKING

from ..common.lazy import lazy_names

if TYPE_CHECKING:
    from .stored import read_exam

__all__ = ["read_exam"]
__getattr__ = lazy_names(__name__, {"read_exam": ".stored"})
