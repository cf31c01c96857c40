"""Whether hand working can reach a problem's answers, and how much work that is."""

from collections.abc import Iterable, Mapping, Sequence

from ...statics.solution import Solution
from ...statics.worked.steps import Equation, Working
from .measures import answer, plain, to_figures

# An answer below this share of the largest force is a small difference of large ones in some
# order of working, even if it is not in ours.
SMALLEST_SHARE = 0.05
# Figures kept in the coefficients and in each result, and the error that this may then cause.
_ROUNDINGS = ((4, 4, 0.003), (10, 3, 0.01))
_ZERO_SHARE = 0.001  # of the largest load: what four figures may leave of a zero
_LEVEL_EFFORTS = (5, 14)  # the most that a solution of level 1 takes, and of level 2


def is_large_enough(asked: Iterable[str], solution: Solution) -> bool:
    largest: dict[str, float] = {}
    for name, quantity in solution.quantities.items():
        largest[quantity.unit] = max(largest.get(quantity.unit, 0), abs(answer(solution, name)))
    return all(
        to_figures(size / largest[solution.quantities[name].unit], 10) >= SMALLEST_SHARE
        for name in asked
        if (size := abs(answer(solution, name)))
    )


def survives_rounding(working: Working, keys: Mapping[str, float], load_scale: float) -> bool:
    """Tell whether a student who rounds at every step of `working` still reaches the `keys`."""
    systems = _systems(working)
    for coefficient_figures, result_figures, tolerance in _ROUNDINGS:
        found = _work_rounded(systems, coefficient_figures, result_figures)
        for name, key in keys.items():
            error = abs(found[name] - key)
            share = error / abs(key) if key else error / load_scale
            allowed = tolerance if key else _ZERO_SHARE * 10 ** (4 - result_figures)
            if to_figures(share, 6) >= allowed:
                return False
    return True


Row = dict[str, float]  # an equation's coefficients by quantity, with the constant under ""


def _systems(working: Working) -> list[tuple[Sequence[str], list[Row]]]:
    """Return each group of unknowns in the order found, with the equations that give it."""
    systems: list[tuple[Sequence[str], list[Row]]] = []
    for step in working.steps:
        waiting = []
        for equation in step.equations if step.results else ():
            waiting.append(_row(equation))
            if equation.solves:
                systems.append((equation.solves, waiting[-len(equation.solves) :]))
        # What is seen by inspection comes with no equation.
        solved = {name for equation in step.equations for name in equation.solves}
        for name in step.results.keys() - solved:
            systems.append(([name], [{name: -1.0, "": plain(step.results[name])}]))
    return systems


def _row(equation: Equation) -> Row:
    row: Row = {}
    for term in equation.terms:
        row[term.quantity or ""] = row.get(term.quantity or "", 0.0) + plain(term.coefficient)
    return row


def _work_rounded(
    systems: list[tuple[Sequence[str], list[Row]]], coefficient_figures: int, result_figures: int
) -> dict[str, float]:
    found = {"": 1.0}
    for unknowns, rows in systems:
        matrix = []
        for exact in rows:
            row = {name: to_figures(value, coefficient_figures) for name, value in exact.items()}
            known = sum(value * found.get(name, 0.0) for name, value in row.items())
            matrix.append([row.get(name, 0.0) for name in unknowns] + [-known])
        for name, value in zip(unknowns, _eliminate(matrix), strict=True):
            found[name] = to_figures(value, result_figures)
    return found


def _eliminate(matrix: list[list[float]]) -> list[float]:
    """Solve a few equations in plain floats, whose last bits, unlike LAPACK's, never vary."""
    for column in range(len(matrix)):
        best = max(range(column, len(matrix)), key=lambda row: abs(matrix[row][column]))
        matrix[column], matrix[best] = matrix[best], matrix[column]
        pivot = [value / (matrix[column][column] or 1e-300) for value in matrix[column]]
        matrix = [[a - row[column] * b for a, b in zip(row, pivot, strict=True)] for row in matrix]
        matrix[column] = pivot
    return [row[-1] for row in matrix]


def effort(working: Working) -> int:
    """Count the free bodies and the unknowns found, and again those that are found together."""
    steps = [step for step in working.steps if step.results]
    together = [e.solves for step in steps for e in step.equations if len(e.solves) > 1]
    return sum(1 + len(step.results) for step in steps) + sum(map(len, together))


def level_of(effort: int) -> int:
    return 1 + sum(effort > most for most in _LEVEL_EFFORTS)
