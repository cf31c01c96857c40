"""The unit of each symbol and unknown, which follows from where the structure uses it."""

from collections.abc import Iterator

from sympy import Add, Expr, Symbol

from ..common.units import MASS_UNIT, Units
from .structure import Couple, DistributedLoad, Structure

Powers = tuple[float, ...]  # of force, length and mass
_FORCE, _LENGTH, _MASS = (1, 0, 0), (0, 1, 0), (0, 0, 1)
_MOMENT, _INTENSITY, _PURE_NUMBER = (1, 1, 0), (1, -1, 0), (0, 0, 0)
# Where a symbol stands for quantities of several dimensions, the first of these is its own.
_PREFERRED = (_LENGTH, _MASS, _FORCE, _MOMENT, _INTENSITY)


def symbol_units(structure: Structure) -> dict[str, str]:
    """Return units by name: kg for `mass = "m"`, and kN for the P of `couple = "P*L"`.

    A number may carry a unit too, as the arm does in `couple = "3*P"`, so a symbol that stands
    alone is believed before a multiple of it. An angle or a ratio has the unit "".
    """
    terms = [
        (term, dimension)
        for value, dimension in _values(structure)
        if value.free_symbols
        for term in Add.make_args(value.expand())
    ]
    terms.sort(key=lambda use: (abs(use[0].as_coeff_Mul()[0]) != 1, _PREFERRED.index(use[1])))
    uses = [(powers, dimension) for term, dimension in terms if (powers := _symbols_in(term))]
    symbols = structure.unknowns + structure.symbols
    found: dict[Symbol, Powers] = {}
    while uses := [use for use in uses if use[0].keys() - found.keys()]:
        powers, dimension = min(uses, key=lambda use: len(use[0].keys() - found.keys()))
        # Nothing else tells the k and Q of `size = "k*Q"` apart, so all but one are factors.
        first, *factors = (s for s in symbols if s in powers and s not in found)
        found |= dict.fromkeys((first, *factors), _PURE_NUMBER)
        found[first] = tuple(
            (whole - sum(power * found[s][base] for s, power in powers.items())) / powers[first]
            for base, whole in enumerate(dimension)
        )
    return {s.name: _unit(found.get(s, _PURE_NUMBER), structure.units) for s in symbols}


def _values(structure: Structure) -> Iterator[tuple[Expr, Powers]]:
    for point in (*structure.joints.values(), structure.pulleys.values()):
        yield from ((length, _LENGTH) for length in point)
    for load in structure.loads:
        if isinstance(load, Couple):
            yield from ((size, _MOMENT) for size in load.moment)
        elif isinstance(load, DistributedLoad):
            yield from ((size, _INTENSITY) for end in load.intensities for size in end)
        elif load.mass is not None:
            yield load.mass, _MASS
        else:
            yield from (
                (size, _FORCE) for size in (load.force if load.size is None else [load.size])
            )


def _symbols_in(term: Expr) -> dict[Symbol, float]:
    """Return the power of each symbol in a product, or none if it holds a sum such as a root's."""
    factors = {
        base: power
        for base, power in term.as_powers_dict().items()
        if base.free_symbols and not base.is_Function
    }
    if all(base.is_Symbol and power.is_Number for base, power in factors.items()):
        return {base: float(power) for base, power in factors.items()}
    return {}


def _unit(dimension: Powers, units: Units) -> str:
    bases = list(zip((units.force, units.length, MASS_UNIT), dimension, strict=True))
    above, below = (
        [name if abs(n) == 1 else f"{name}^{abs(n):g}" for name, n in bases if n * side > 0]
        for side in (1, -1)
    )
    return "/".join(["*".join(above) or "1", *below]) if above or below else ""
