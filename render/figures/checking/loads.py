"""Whether the printed loads are the structure's loads."""

import re
from collections.abc import Iterator
from functools import partial

from ....common.translation import translated
from ....statics.exact.numbers import approximate
from ....statics.structure import Couple, DistributedLoad, PointLoad
from ..annotations.loads import SIZE_ALONG
from ..problem import Figure
from ..styles import LOAD
from .read_back import TOLERANCE, agrees, read, read_direction


def load_faults(figure: Figure) -> list[str]:
    if figure.view.scene.in_space:
        return list(_space_faults(figure))
    return [*_force_faults(figure), *_couple_faults(figure), *_size_faults(figure)]


def _force_faults(figure: Figure) -> Iterator[str]:
    """Add up the arrows at each joint from their labels alone, and compare."""
    view, structure = figure.view, figure.view.scene.structure
    loads = [load for load in structure.loads if isinstance(load, PointLoad) and not load.cable]
    arrows = [shaft.force for shaft in figure.loading.arrows if shaft.force.colour == LOAD]
    for at in {view.at[load.at] for load in loads}:
        here = [load for load in loads if view.at[load.at] == at]
        # A mass that hangs straight down is a block, not an arrow.
        flat = [(view.scene.flat(load.force), load.mass) for load in here]
        forces = [force for force, mass in flat if not mass or not agrees(force, -1j * abs(force))]
        total = sum(
            read(arrow.label.plain, structure, structure.units.force)
            * read_direction(arrow.direction, arrow.incline, structure)
            for arrow in arrows
            if arrow.at == at
        )
        if not abs(total - sum(forces)) <= TOLERANCE * sum(map(abs, forces)):
            yield f"the arrows at {here[0].at} do not give its load exactly"


def _couple_faults(figure: Figure) -> Iterator[str]:
    structure = figure.view.scene.structure
    printed = [
        read(turn.label.plain, structure, structure.units.moment)
        * (1 if turn.anticlockwise else -1)
        for turn in figure.loading.couples
    ]
    for load in structure.loads:
        moment = approximate(load.moment[0]) if isinstance(load, Couple) else 0.0
        if moment and not any(agrees(value, moment) for value in printed):
            yield f"the couple on {load.on} is not printed exactly"


def _size_faults(figure: Figure) -> Iterator[str]:
    """Look for each mass, radius, tension and intensity among the labels."""
    scene, structure = figure.view.scene, figure.view.scene.structure
    units, shown = structure.units, partial(_is_printed, figure)
    for joint, radius in structure.pulleys.items():
        if not shown(approximate(radius), units.length):
            yield f"the radius of the pulley at {joint} is not printed"
    for load in structure.loads:
        if isinstance(load, DistributedLoad):
            for end in map(scene.flat, load.intensities):
                by_parts = shown(end.real, units.intensity) and shown(end.imag, units.intensity)
                if not by_parts and not shown(abs(end), units.intensity):
                    yield f"the load from {load.start} to {load.end} is not printed exactly"
        elif isinstance(load, PointLoad) and (load.mass or load.cable):
            as_mass = load.mass and shown(approximate(load.mass), "kg")
            if not as_mass and not shown(abs(scene.flat(load.force)), units.force):
                yield f"the weight or tension at {load.at} is not printed"


def _is_printed(figure: Figure, value: float, unit: str) -> bool:
    texts = (caption.label.plain.removeprefix("r = ") for caption in figure.drawing.captions)
    values = (read(text, figure.view.scene.structure, unit) for text in texts)
    return not value or any(agrees(printed, abs(value)) for printed in values)


def _space_faults(figure: Figure) -> Iterator[str]:
    view, structure = figure.view, figure.view.scene.structure
    for load in structure.loads:
        if isinstance(load, PointLoad) and any(load.force):
            arrows = [s.force for s in figure.loading.arrows if s.force.at == view.at[load.at]]
            force = [approximate(component) for component in load.force]
            hung = load.mass and _is_printed(figure, approximate(load.mass), "kg")
            if not hung and not any(_gives(figure, arrow.label.plain, force) for arrow in arrows):
                yield f"the load at {load.at} is not printed exactly"


def _gives(figure: Figure, text: str, force: list[float]) -> bool:
    """Say whether a label in space, in any of its three forms, is this force."""
    structure, up = figure.view.scene.structure, figure.view.scene.projection.up
    if text.startswith("{"):
        terms = text[1 : text.rindex("}")]
        values = [read(_along(terms, axis), structure) for axis in "ijk"]
        return all(map(agrees, values, force))
    pattern = re.escape(translated(SIZE_ALONG)).replace(r"\{", "(?P<").replace(r"\}", ">.+)")
    found = re.fullmatch(pattern, text)
    size, along = found.group("size", "direction") if found else (text, "")
    way = [read(part, structure) for part in along[1:-1].split(", ")] if along else []
    way = way or [force[up] * (axis == up) for axis in range(3)]
    share = read(size, structure, structure.units.force) / (sum(v * v for v in way) ** 0.5 or 1.0)
    return all(agrees(share * value, true) for value, true in zip(way, force, strict=True))


def _along(terms: str, axis: str) -> str:
    for name in "ijk":
        terms = terms.replace(f"\u2009{name}", "*1" if name == axis else "*0")
    return terms
