"""What a structure file holds, before it is checked. This needs no sympy."""

from typing import TypedDict

WrittenNumber = int | float | str  # a number, or arithmetic as text
Entries = dict[
    str, "WrittenNumber | list[WrittenNumber] | list[list[WrittenNumber]] | Entries"
]  # of a small table


class StructureData(TypedDict, total=False):
    """docs/structures.md describes each key."""

    title: str
    units: dict[str, str]
    symbols: list[str]
    unknowns: list[str]
    output: str
    joints: dict[str, list[WrittenNumber]]
    members: list[str | list[str]]
    ties: list[str | list[str]]
    bodies: dict[str, list[str]]
    supports: dict[str, str | Entries]
    pulleys: dict[str, WrittenNumber]
    slots: list[Entries]
    cables: list[Entries]
    loads: list[Entries]
    drawing: dict[str, object]
