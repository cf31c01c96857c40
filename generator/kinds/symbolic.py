"""The structure's usual question, with its loads in terms of P."""

import math

from ...common.rounding import to_figures
from ...common.translation import N_
from ...problem_bank.formulas import calculate
from ...problem_bank.seeded_random import SeededRandom
from ...statics.structure import PointLoad, Structure
from ...statics.structure_data import Entries, StructureData, WrittenNumber
from ..questions.kind import Topic
from ..questions.measures import plain
from ..questions.screening import require
from .forces import Forces

_MULTIPLES = (1, 1.5, 2, 2.5, 3, 4, 5)


class Symbolic(Forces):
    def stands_for(self, usual: str) -> str:
        return usual

    def altered(
        self, data: StructureData, structure: Structure, rng: SeededRandom
    ) -> StructureData:
        return in_terms_of_p(data, structure)


KINDS = (
    Symbolic("symbolic", Topic("symbolic", 60, N_("Answers in terms of P")), needs_symbol=True),
)


def in_terms_of_p(data: StructureData, structure: Structure) -> StructureData:
    """Return `data` with its smallest load as P, and each other one as a tidy multiple of P."""
    if structure.symbols:
        return data
    loads = [load for load in structure.loads if isinstance(load, PointLoad)]
    simple = len(loads) == len(structure.loads) and not (structure.cables or structure.unknowns)
    require(simple, "only point loads of known size can be written in terms of P")
    require("P" not in structure.joints, "a joint is called P, so the load cannot be")
    forces = [[plain(part) for part in load.force] for load in loads]
    sizes = [_size(load, force) for load, force in zip(loads, forces, strict=True)]
    unit = min((abs(size) for parts in sizes for size in parts if size), default=1.0)
    changed: list[Entries] = []
    for written, force, parts in zip(data.get("loads", ()), forces, sizes, strict=True):
        load = {key: value for key, value in written.items() if key != "mass"}
        if "angle" in load or "slope" in load:
            load["size"] = _multiple(parts[0] / unit)
        else:
            load["force"] = [_multiple(part / unit) for part in force]
        changed.append(load)
    return data | {"symbols": ["P"], "loads": changed}


def _size(load: PointLoad, force: list[float]) -> list[float]:
    if load.size is None:
        return force
    return [math.hypot(*force) if load.mass is not None else plain(load.size)]


def _multiple(ratio: float) -> WrittenNumber:
    if not ratio:
        return 0
    nearest = min(_MULTIPLES, key=lambda multiple: abs(multiple - to_figures(abs(ratio), 6)))
    return ("-" if ratio < 0 else "") + calculate(f"{nearest}*P", {"P": "P"}).text
