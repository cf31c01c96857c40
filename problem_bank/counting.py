"""Counting a draw's members and loads, at a small part of the cost of making the structure."""

import re
from typing import NamedTuple

from ..common.files.entries import Entry
from .expansion import constrained, known_values, member_ends
from .family import Family
from .formulas import Bindings
from .parameters import Parameter, draw_values
from .random_truss import joint_count
from .seeded_random import SeededRandom
from .substitution import repeats

_WORD = re.compile(r"[^\W\d]\w*")


class LoadCount(NamedTuple):
    loads: int
    upright: int  # the most that can have a vertical component
    sideways: int  # and a horizontal one


class Counts:
    """Draws just those parameters of a family that decide how many members and loads it has."""

    def __init__(self, family: Family) -> None:
        self._family, self._known = family, known_values(family)
        self._loads = [
            (load["for"].text(""), load["if"].text(""), load, *_directions(load))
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

    def loads(self, values: Bindings) -> LoadCount:
        turns = [
            (len(list(repeats(loop, condition, values, place))), upright, sideways)
            for loop, condition, place, upright, sideways in self._loads
        ]
        return LoadCount(
            loads=sum(count for count, _, _ in turns),
            upright=sum(count * upright for count, upright, _ in turns),
            sideways=sum(count * sideways for count, _, sideways in turns),
        )


def _directions(load: Entry) -> tuple[int, int]:
    """Return the most vertical and horizontal components that a load can have."""
    force = load["force"].value
    if not isinstance(force, list) or not force:
        return 1, 2
    return int(force[-1] != 0), sum(part != 0 for part in force[:-1])
