"""All the loads and unknown forces on one figure: first their lines, later their labels."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ....statics.structure import Couple, DistributedLoad, Load, PointLoad
from ...drawing.geometry import unit
from ..parts.rigging import hang_mass
from ..scene.scene import View
from .arrows import Force, Shaft, Turn, draw_forces, draw_turns, label_forces
from .distributed import Tag, draw_distributed, label_distributed
from .loads import couple_marks, point_forces


class Loading(NamedTuple):
    shafts: list[Shaft]
    turns: list[Turn]
    tags: list[Tag]


def draw_loading(view: View, loads: Sequence[Load], others: Iterable[Force | Turn]) -> Loading:
    tags = draw_distributed(view, [load for load in loads if isinstance(load, DistributedLoad)])
    marks: list[Force | Turn] = []
    for load in loads:
        if isinstance(load, Couple):
            marks += couple_marks(view, load)
        elif isinstance(load, PointLoad) and not load.cable:
            if load.mass and abs(unit(view.scene.flat(load.force)) + 1j) < 1e-9:
                hang_mass(view.canvas, view.at[load.at], load.mass)
            else:
                marks += point_forces(view.scene, load, view.at[load.at])
    marks += others
    forces = [mark for mark in marks if isinstance(mark, Force)]
    turns = [mark for mark in marks if isinstance(mark, Turn)]
    return Loading(draw_forces(view.canvas, forces, view.centre), turns, tags)


def label_loading(view: View, loading: Loading) -> None:
    draw_turns(view.canvas, loading.turns)
    label_forces(view.canvas, loading.shafts)
    label_distributed(view, loading.tags)
