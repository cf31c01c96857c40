"""A truss of random topology, grown from left to right one triangle at a time."""

import cmath
import math
from functools import lru_cache
from typing import NamedTuple

from ..common.files.entries import Entry
from .formulas import Bindings, calculate
from .parameters import Rejected
from .seeded_random import SeededRandom
from .substitution import number, whole_number

GridPoint = tuple[int, int]  # in steps of the grid

MAX_JOINTS = 24
MAX_STEPS = 8

_ATTEMPTS = 12  # growth can reach a dead end


class _GrowthLimits(NamedTuple):
    depth: int
    longest: int
    aspect: float  # the height of a step of the grid over its width
    least: float
    most: float


def grow(
    rule: Entry, values: Bindings, rng: SeededRandom
) -> tuple[dict[str, list[str]], list[tuple[str, str]]]:
    """Return the joints J1, J2, ... in the order grown, as arithmetic, and the members.

    Each new joint is tied to the last joints of the upper and the lower chord, and continues one
    of them to the right. So the truss is simple, no members cross, and every joint has room for a
    vertical load. The first joint and the last are the two ends, both on the lower chord.
    """
    rule.table(("joints", "grid", "depth", "longest", "angles"))
    count = joint_count(rule, values)
    depth, longest = (_bounded(rule[key], values, 1, MAX_STEPS) for key in ("depth", "longest"))
    grid = [number(entry.arithmetic(), values, entry) for entry in rule["grid"].items(2)]
    if min(step.value for step in grid) <= 0:
        raise rule["grid"].error("a step is not more than 0. Give a width and a height.")
    least, most = (float(number(e.arithmetic(), values, e).value) for e in rule["angles"].items(2))
    limits = _GrowthLimits(depth, longest, float(grid[1].value / grid[0].value), least, most)
    grown = next(filter(None, (_attempt(count, limits, rng) for _ in range(_ATTEMPTS))), None)
    if grown is None:
        raise Rejected("[grow] finds no triangle within its angles")
    nodes, members = grown
    joints = {
        f"J{index}": [
            calculate(f"{n}*({s.text})", values).text for n, s in zip(node, grid, strict=True)
        ]
        for index, node in enumerate(nodes, 1)
    }
    return joints, [(f"J{start + 1}", f"J{end + 1}") for start, end in members]


def joint_count(rule: Entry, values: Bindings) -> int:
    return _bounded(rule["joints"], values, 3, MAX_JOINTS)


def _bounded(entry: Entry, values: Bindings, least: int, most: int) -> int:
    value = whole_number(entry.arithmetic(), values, entry)
    if not least <= value <= most:
        raise entry.error(f"it comes to {value}. Keep it from {least} to {most}.")
    return value


def _attempt(
    count: int, limits: _GrowthLimits, rng: SeededRandom
) -> tuple[list[GridPoint], list[tuple[int, int]]] | None:
    nodes = [(0, 0), (rng.below(limits.longest), 1 + rng.below(limits.depth))]
    lower, upper, members = 0, 1, [(0, 1)]
    while len(nodes) < count:
        options = _next_joints(nodes[lower], nodes[upper], len(nodes) == count - 1, limits)
        if not options:
            return None
        node, on_top = rng.choice(options)
        members += [(lower, len(nodes)), (upper, len(nodes))]
        lower, upper = (lower, len(nodes)) if on_top else (len(nodes), upper)
        nodes.append(node)
    return nodes, members


@lru_cache(maxsize=8192)
def _next_joints(
    lower: GridPoint, upper: GridPoint, last: bool, limits: _GrowthLimits
) -> list[tuple[GridPoint, bool]]:
    """Return each place for the next joint, and whether it continues the upper chord."""
    back, front = sorted((lower[0], upper[0]))
    options = []
    for x in range(front, back + limits.longest + 1):
        for y in range(1 if last else limits.depth + 1):
            on_top = 2 * y > lower[1] + upper[1]
            if x <= (front if last else upper[0] if on_top else lower[0]):
                continue
            a, b, c = (complex(run, rise * limits.aspect) for run, rise in (lower, (x, y), upper))
            angles = _angle(a, b, c), _angle(b, c, a), _angle(c, a, b)
            if all(0 < angle < 180 and limits.least <= angle <= limits.most for angle in angles):
                options.append(((x, y), on_top))
    return options


def _angle(corner: complex, first: complex, second: complex) -> float:
    """Return the anticlockwise angle at `corner`, rounded so that every machine agrees on it."""
    return round(math.degrees(cmath.phase((second - corner) * (first - corner).conjugate())), 6)
