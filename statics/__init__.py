"""A structure, its equilibrium equations, their exact solution, and the worked steps.

`solve(load(path))` gives every force that statics fixes, `classify` says why a structure is stable
or not, and `work` finds the forces the way a lecturer would.
"""

from typing import TYPE_CHECKING

from ..common.errors import InputError
from ..common.lazy import lazy_names

if TYPE_CHECKING:
    from .classification import classify
    from .reading.structure_file import from_data, load
    from .solution import Quantity, Solution
    from .solver import solve
    from .structure import Structure
    from .worked.planner import work

__all__ = [
    "InputError",
    "Quantity",
    "Solution",
    "Structure",
    "classify",
    "from_data",
    "load",
    "solve",
    "work",
]

__getattr__ = lazy_names(
    __name__,
    {
        "Quantity": ".solution",
        "Solution": ".solution",
        "Structure": ".structure",
        "classify": ".classification",
        "from_data": ".reading.structure_file",
        "load": ".reading.structure_file",
        "solve": ".solver",
        "work": ".worked.planner",
    },
)
