"""The sizes of a structure and its answers as plain numbers, with every symbol taken as 1."""

import math
from collections.abc import Iterable

from sympy import Expr, Mul, S

from ...common.rounding import to_figures
from ...problem_bank.parameters import Rejected
from ...statics.exact.numbers import approximate, at_one
from ...statics.solution import Solution
from ...statics.structure import Couple, PointLoad, Structure


def plain(number: Expr | float) -> float:
    if isinstance(number, int | float):
        return number
    return approximate(number if number.is_Rational else at_one(number))


def answer(solution: Solution, name: str) -> float:
    quantity = solution.quantities[name]
    return plain(quantity.exact) if quantity.value is None else quantity.value


def split_symbols(exact: Expr, name: str) -> tuple[Expr, str]:
    """Return an answer as a number times a product of symbols, which may be empty."""
    symbols = sorted(exact.free_symbols, key=str)
    if not symbols:
        return exact, ""
    number = at_one(exact)
    unit = approximate(number)
    doubled = [plain(exact.xreplace({symbol: S(2)})) / unit if unit else 0 for symbol in symbols]
    if min(doubled) > 0:
        powers = [round(math.log2(ratio)) for ratio in doubled]
        product = Mul(*[symbol**n for symbol, n in zip(symbols, powers, strict=True)])
        if math.isclose(approximate(exact), unit * approximate(product), rel_tol=1e-12):
            return number, "" if product == 1 else str(product).replace("**", "^")
    raise Rejected(
        f"{name} depends on {', '.join(map(str, symbols))} in a way that cannot be marked: an "
        "answer must be a number times a product of symbols, such as 2.5 PL, so give angles as "
        "numbers, and write loads as multiples of one symbol and lengths of another"
    )


def places(structure: Structure) -> dict[str, list[float]]:
    return {name: [plain(axis) for axis in point] for name, point in structure.joints.items()}


def extent(structure: Structure) -> float:
    axes = zip(*places(structure).values(), strict=True)
    return to_figures(max(max(axis) - min(axis) for axis in axes), 10) or 1.0


def largest_load(structure: Structure) -> float:
    """Return the largest given load as a force. A couple counts as one across the extent."""

    def size(vector: Iterable[Expr]) -> float:
        return math.hypot(*[0 if part.has(*structure.unknowns) else plain(part) for part in vector])

    sizes = [0.0]
    for load in structure.loads:
        if isinstance(load, PointLoad):
            sizes.append(size(load.force))
        elif isinstance(load, Couple):
            sizes.append(size(load.moment) / extent(structure))
        else:
            start, end = (map(plain, structure.joints[joint]) for joint in (load.start, load.end))
            sizes.append(math.dist(start, end) * sum(map(size, load.intensities)) / 2)
    return to_figures(max(sizes), 10) or 1.0
