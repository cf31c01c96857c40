"""Choosing the dimensions and angles that fix a plane structure, each of them exact.

The author's own come first. Then round numbers: chains of dimensions, angles, and the lengths of
members. Then fractions, slopes, and distances along slanting lines. Roots and cosines appear only
where all those leave the shape open.
"""

from collections.abc import Callable, Iterator, Sequence

from ..round_numbers import fractional_length, short_length
from ..scene import Scene
from .chains import axes_of, chains, levels
from .degrees_of_freedom import DegreesOfFreedom
from .model import Dimension
from .requested import requested_dimensions
from .slanted import angles, corners, lengths, skew_offsets, slanted_lengths, slopes, with_axes

__all__ = ["Dimension", "choose_dimensions"]

_Finder = Callable[[Scene, DegreesOfFreedom], Iterator[Dimension]]


def choose_dimensions(scene: Scene, scale: float) -> list[Dimension]:
    if scene.hints.dimensions:
        return _dimensions(scene, scale, (requested_dimensions,))
    dimensions = _dimensions(scene, scale, ())
    if any(dimension.kind == "length" for dimension in dimensions):
        # A linkage is better given by its lengths and angles, whatever offsets happen to be round.
        other = _dimensions(scene, scale, (angles, slanted_lengths))
        return min(other, dimensions, key=lambda some: sum(len(m.label.plain) for m in some))
    return dimensions


def _dimensions(scene: Scene, scale: float, first: Sequence[_Finder]) -> list[Dimension]:
    freedom = DegreesOfFreedom(scene)
    axes = axes_of(scene, freedom.tolerance)
    dimensions = [dimension for source in first for dimension in source(scene, freedom)]

    def add(*sources: _Finder) -> None:
        for source in sources:
            if freedom.left:
                dimensions.extend(source(scene, freedom))

    for axis in axes:
        if scene.hints.dimensions:  # or a joint in line with one of theirs would get its own
            dimensions += levels(freedom, axis, *axis.gridlines)
        dimensions += chains(scene, freedom, axis, short_length, scale, in_full=not first)
    add(angles, corners, lengths)
    for as_round in (fractional_length, None):
        for axis in axes:
            if freedom.left:
                dimensions += levels(freedom, axis, *axis.gridlines)
                dimensions += chains(scene, freedom, axis, as_round, scale)
        if as_round:
            add(slopes, skew_offsets)
    return with_axes(scene, dimensions)
