"""Counting a draw's members and loads, at a small part of the cost of making the structure."""

import re

from ..common.files.entries import Entry
from ..statics.structure_data import WrittenNumber
from .expansion import constrained, known_values, member_ends
from .family import Family
from .formulas import Bindings
from .parameters import Parameter, draw_values
from .random_truss import joint_count
from .seeded_random import SeededRandom
from .substitution import number, repeats

_WORD = re.compile(r"[^\W\d]\w*")


class Counts:
    """Draws just those parameters of a family that decide how many members and loads it has."""

    def __init__(self, family: Family) -> None:
        self._family, self._known = family, known_values(family)
        self._loads = [
            (load["for"].text(""), load["if"].text(""), load)
            for load in family.file["loads"].items()
        ]
        file = family.file
        texts = [file["members"].value, file["ties"].value, file["grow"]["joints"].value]
        words = set(_WORD.findall(str([texts, [load[:2] for load in self._loads]])))
        needed: dict[str, Parameter] = {}
        for name, parameter in reversed(list(family.parameters.items())):
            if any(re.fullmatch(rf"{name}\d*", word) for word in words):
                needed[name] = parameter
                words.update(_WORD.findall(" ".join(parameter.texts)))
        self._needed = dict(reversed(needed.items()))

    def draw(self, rng: SeededRandom) -> Bindings:
        return draw_values(self._needed, self._known, rng)

    def completed(self, values: Bindings, rng: SeededRandom) -> Bindings:
        """Draw the other parameters. Raises `Rejected` if they break a constraint."""
        rest = {name: p for name, p in self._family.parameters.items() if name not in self._needed}
        return constrained(self._family, draw_values(rest, values, rng))

    def members(self, values: Bindings) -> int | None:
        """Return None if only the structure can tell, as a member may be both grown and listed."""
        file = self._family.file
        listed = sum(len(member_ends(file[key], values)) for key in ("members", "ties"))
        if not file["grow"]:
            return listed
        return None if listed else 2 * joint_count(file["grow"], values) - 3

    def loads(self, values: Bindings) -> int:
        return sum(len(list(repeats(loop, test, values, load))) for loop, test, load in self._loads)

    def components(self, values: Bindings) -> tuple[int, int] | None:
        """Count the point loads' vertical and horizontal components, from a completed draw.

        Return None if a load is given in a way that only the structure can tell.
        """
        upright = sideways = 0
        for loop, test, load in self._loads:
            for inner in repeats(loop, test, values, load):
                if not (found := _components(load, inner)):
                    return None
                upright, sideways = upright + found[-1], sideways + sum(found[:-1])
        return upright, sideways


def _components(load: Entry, values: Bindings) -> list[bool]:
    def written(entry: Entry) -> WrittenNumber:
        return number(entry.arithmetic(), values, entry).written

    if load["force"]:
        return [written(part) != 0 for part in load["force"].items()]
    if load["angle"] and load["size"] and written(load["size"]):
        angle = written(load["angle"])
        return [] if isinstance(angle, str) else [angle % 180 != 90, angle % 180 != 0]
    return []
