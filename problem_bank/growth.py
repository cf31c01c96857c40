"""A truss of random topology, grown from left to right one triangle at a time."""

from fractions import Fraction
from functools import lru_cache

from ..statics.basics.arithmetic import parse
from ..statics.basics.entries import Entry
from ..statics.basics.evaluation import evaluate
from .dice import Dice
from .formulas import Values, calculate
from .parameters import Rejected
from .patterns import number, whole_number

Node = tuple[int, int]  # in steps of the grid

MAX_JOINTS = 24
MAX_STEPS = 8


def grow(
    rule: Entry, values: Values, dice: Dice
) -> tuple[dict[str, list[str]], list[tuple[str, str]]]:
    """Return the joints J1, J2, ... in the order grown, as arithmetic, and the members.

    Each new joint is tied to the last joints of the upper and the lower chord, and continues one
    of them to the right. So the truss is simple, no members cross, and every joint has room for a
    vertical load. The first joint and the last are the two ends, both on the lower chord.
    """
    rule.table(("joints", "grid", "depth", "longest", "angles"))
    count = _bounded(rule["joints"], values, 3, MAX_JOINTS)
    depth, longest = (_bounded(rule[key], values, 1, MAX_STEPS) for key in ("depth", "longest"))
    grid = [number(entry.arithmetic(), values, entry) for entry in rule["grid"].items(2)]
    if min(step.value for step in grid) <= 0:
        raise rule["grid"].error("a step is not more than 0. Give a width and a height.")
    least, most = (number(e.arithmetic(), values, e).value for e in rule["angles"].items(2))
    shape = (grid[1].value / grid[0].value, least, most)

    nodes = [(0, 0), (dice.below(longest), 1 + dice.below(depth))]
    lower, upper, members = 0, 1, [(0, 1)]
    while len(nodes) < count:
        last = len(nodes) == count - 1
        options = _next_joints(nodes[lower], nodes[upper], last, depth, longest, shape)
        if not options:
            raise Rejected("[grow] finds no triangle within its angles")
        node, on_top = dice.choice(options)
        members += [(lower, len(nodes)), (upper, len(nodes))]
        lower, upper = (lower, len(nodes)) if on_top else (len(nodes), upper)
        nodes.append(node)
    joints = {
        f"J{index}": [
            calculate(f"{n}*({s.text})", values).text for n, s in zip(node, grid, strict=True)
        ]
        for index, node in enumerate(nodes, 1)
    }
    return joints, [(f"J{start + 1}", f"J{end + 1}") for start, end in members]


def _bounded(entry: Entry, values: Values, least: int, most: int) -> int:
    value = whole_number(entry.arithmetic(), values, entry)
    if not least <= value <= most:
        raise entry.error(f"it comes to {value}. Keep it from {least} to {most}.")
    return value


@lru_cache(maxsize=4096)
def _next_joints(
    lower: Node,
    upper: Node,
    last: bool,
    depth: int,
    longest: int,
    shape: tuple[Fraction, Fraction, Fraction],
) -> tuple[tuple[Node, bool], ...]:
    """Return each place for the next joint, and whether it continues the upper chord."""
    aspect, least, most = shape
    front, back = max(lower[0], upper[0]), min(lower[0], upper[0])
    options = []
    for x in range(front, back + longest + 1):
        for y in range(1 if last else depth + 1):
            on_top = 2 * y > lower[1] + upper[1]
            if x <= (front if last else upper[0] if on_top else lower[0]):
                continue
            corners = [(Fraction(a), b * aspect) for a, b in (lower, (x, y), upper)]
            if all(least <= _angle(*corners[i:], *corners[:i]) <= most for i in range(3)):
                options.append(((x, y), on_top))
    return tuple(options)


def _angle(*corners: tuple[Fraction, Fraction]) -> Fraction:
    """Return the angle at the first corner; -1 if the corners do not run anticlockwise."""
    (x, y), (x1, y1), (x2, y2) = corners
    cross = (x1 - x) * (y2 - y) - (y1 - y) * (x2 - x)
    if cross <= 0:
        return Fraction(-1)
    dot = (x1 - x) * (x2 - x) + (y1 - y) * (y2 - y)
    return 90 - evaluate(parse("atan(t)", logic=True), {"t": dot / cross})
