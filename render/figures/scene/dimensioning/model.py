"""One thing that a figure prints to fix the shape of a plane structure."""

from typing import Literal, NamedTuple

from ....drawing.lettering import Label


class Dimension(NamedTuple):
    """One dimension, angle or alignment.

    kind    joints
    offset  two, apart along the axis at right angles to `side`, where its dimension line stands
    skew    two, apart along the slanting direction at right angles to `side`
    axis    two; a centre line leaves the first along `side`, to give the angle of skew dimensions
    level   two that a centre line shows to be level or plumb
    length  the ends of a line: most often an edge, or several edges in line
    angle   the ends of a line, at an acute angle to the horizontal
    slope   the ends of a line, whose run and rise are as the whole numbers in `slope`
    corner  a vertex, then the far ends of two lines from it
    """

    kind: Literal["offset", "skew", "axis", "level", "length", "angle", "slope", "corner"]
    joints: tuple[str, ...]
    label: Label
    side: complex = 0
    slope: tuple[int, int] = (0, 0)
