"""A structure, its equilibrium equations, their exact solution, and the worked steps.

`solve(load(path))` gives every force that statics fixes, `classify` says why a structure is stable
or not, and `work` finds the forces the way a lecturer would.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ..common.errors import InputError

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

_MODULES = {
    ".classification": ["classify"],
    ".reading.structure_file": ["from_data", "load"],
    ".solution": ["Quantity", "Solution"],
    ".solver": ["solve"],
    ".structure": ["Structure"],
    ".worked.planner": ["work"],
}


def __getattr__(name: str) -> object:
    """Load a public name on first use, so that `--help` and marking never pay for sympy."""
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
