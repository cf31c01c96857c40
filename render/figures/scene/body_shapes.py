"""A likely shape for a body of which only the joints are known."""

from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise

from ...drawing.geometry import cross, crosses, dot, unit

Edge = tuple[str, str]

_STRAIGHT = 1e-9
_SHARPEST_BEND = 0.75  # the cosine of the least angle between two arms of a bent bar
_MOST_JOINTS = 40  # to search for branches among


def likely_bars(joints: Sequence[str], points: Mapping[str, complex]) -> tuple[Edge, ...]:
    """Return the bars of a straight, bent or branched body, or none if it is better as a plate.

    >>> likely_bars("ABC", {"A": 0, "B": 4, "C": 2})
    (('A', 'C'), ('C', 'B'))
    """
    first = points[joints[0]]
    along = unit(max((points[joint] - first for joint in joints), key=abs))
    if all(abs(cross(along, unit(points[j] - first))) < _STRAIGHT for j in joints[1:]):
        return tuple(pairwise(sorted(joints, key=lambda joint: dot(along, points[joint]))))
    if len(joints) > _MOST_JOINTS:
        return tuple(pairwise(joints))
    if tree := _branches(joints, points):
        return tree
    return tuple(pairwise(joints)) if _is_bent_bar([points[j] for j in joints]) else ()


def _is_bent_bar(path: Sequence[complex]) -> bool:
    corners = zip(path, path[1:], path[2:], strict=False)
    if any(dot(unit(a - b), unit(c - b)) > _SHARPEST_BEND for a, b, c in corners):
        return False
    return not any(crosses(*one, *other) for one, other in combinations(pairwise(path), 2))


def _branches(joints: Sequence[str], points: Mapping[str, complex]) -> tuple[Edge, ...]:
    """Return the shortest tree of bars that are level, upright or in line with a third joint."""
    order = {joint: index for index, joint in enumerate(joints)}

    def cost(edge: Edge) -> tuple[bool, float]:
        # Those written next to each other come first, so that a portal stays open at the foot.
        return order[edge[1]] - order[edge[0]] > 1, abs(points[edge[0]] - points[edge[1]])

    edges = [edge for edge in combinations(joints, 2) if _is_natural(edge, joints, points)]
    group = dict(order)
    tree = []
    for start, end in sorted(edges, key=cost):
        old, new = group[start], group[end]
        if old != new:
            group = {joint: new if index == old else index for joint, index in group.items()}
            tree.append((start, end))
    if len(tree) < len(joints) - 1:
        return ()
    ends = [joint for edge in tree for joint in edge]
    branched = any(ends.count(joint) > 2 for joint in ends)
    # Where the joints, in the order written, make a bent bar, that order is kept.
    if not branched and _is_bent_bar([points[joint] for joint in joints]):
        return tuple(pairwise(joints))
    return tuple(tree)


def _is_natural(edge: Edge, joints: Sequence[str], points: Mapping[str, complex]) -> bool:
    start, span = points[edge[0]], points[edge[1]] - points[edge[0]]
    if not span:
        return True
    others = [(points[joint] - start) / span for joint in joints if joint not in edge]
    in_line = [other.real for other in others if abs(other.imag) < _STRAIGHT]
    if any(_STRAIGHT < share < 1 - _STRAIGHT for share in in_line):
        return False
    return bool(in_line) or min(abs(span.real), abs(span.imag)) < _STRAIGHT * abs(span)
