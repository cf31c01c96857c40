"""A family file, read and checked as far as that can be done without drawing from it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, get_args

from ..common.files.entries import Entry
from ..common.files.toml_files import read_toml
from ..common.units import METRES, NEWTONS, Units
from .parameters import Parameter, narrowed, read_parameters

FamilyKind = Literal["truss", "frame", "machine", "space"]
UnitSystem = Literal["si", "us"]

MAX_RULES = 200

# What students read before the request, in this order.
SENTENCE_KEYS = ("context", "statement", "assumptions")
# These go into the structure file, with the parameters put in.
STRUCTURE_KEYS = (
    "title",
    "symbols",
    "unknowns",
    "output",
    "members",
    "ties",
    "joints",
    "bodies",
    "supports",
    "pulleys",
    "slots",
    "cables",
    "loads",
    "drawing",
)
_OWN_KEYS = (
    "description",
    "kind",
    "questions",
    *SENTENCE_KEYS,
    "units",
    "us",
    "parameters",
    "constraints",
    "grow",
    "ask",
)
_USUAL_QUESTIONS: dict[FamilyKind, tuple[str, ...]] = {
    "truss": ("joints", "sections", "reactions"),
    "frame": ("pins", "reactions"),
    "machine": ("machine",),
    "space": ("forces",),
}


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    description: str
    kind: FamilyKind
    questions: tuple[str, ...]  # the kinds that suit it; the first is the default
    system: UnitSystem
    units: Units
    symbols: tuple[str, ...]  # and unknowns: the names that stay in the structure's arithmetic
    parameters: Mapping[str, Parameter]
    file: Entry  # all of it, as written
    for_zero_force: bool = False  # it may then vary more, and so do its letters

    @property
    def systems(self) -> tuple[UnitSystem, ...]:
        return ("si", "us") if self.file["us"] else (self.system,)


def read_family(path: Path) -> Family:
    return family_from_data(read_toml(path), path.stem, str(path))


def family_from_data(data: Any, name: str, source: str) -> Family:
    file = Entry(data, source)
    file.table((*_OWN_KEYS, *STRUCTURE_KEYS))
    for table in ("parameters", "joints", "supports", "bodies", "us", "grow"):
        for key in ("members", "ties", "constraints", "questions"):
            if file[table][key]:
                raise file[table][key].error(
                    f"move this line above [{table}] and every other table."
                )
    if not file["joints"] and not file["grow"]:
        raise file.error("it has no joints. Add a [joints] table, or a [grow] rule.")
    usual: FamilyKind = "machine" if file["unknowns"] else "frame" if file["bodies"] else "truss"
    kind = file["kind"].choice(get_args(FamilyKind), "kind of structure", usual)
    questions = [entry.text() for entry in file["questions"].items()]
    if len(file["parameters"].table()) + len(file["constraints"].items()) > MAX_RULES:
        raise file.error(f"it has more than {MAX_RULES} parameters and constraints. Use fewer.")
    file["us"].table(("units", "parameters"))
    units = _units(file["units"], Units())
    symbols = tuple(_symbol(e) for key in ("symbols", "unknowns") for e in file[key].items())
    joints = [*file["joints"].table(), *["J{i}"] * bool(file["grow"])]
    family = Family(
        name=name,
        title=file["title"].text(name),
        description=file["description"].text(""),
        kind=kind,
        questions=tuple(questions) or _USUAL_QUESTIONS[kind],
        system="si" if units.force.endswith("N") else "us",
        units=units,
        symbols=symbols,
        parameters=read_parameters(file["parameters"], joints, symbols),
        file=file,
    )
    for symbol in family.symbols:
        if symbol in family.parameters:
            raise file["parameters"][symbol].error("this is a symbol or unknown too. Rename one.")
    if file["us"]:
        in_units(family, "us")  # so that a fault there shows at once
    return family


def in_units(family: Family, system: UnitSystem) -> Family:
    """Return the family, as read from its file, with the units and ranges of `system`."""
    if system == family.system:
        return family
    us = family.file["us"]
    if system == "si" or not us:
        raise family.file.error(
            f"this family has only {family.system.upper()} units. Use those, or write it in SI "
            "and add a [us] table with the other units and ranges."
        )
    return replace(
        family,
        system="us",
        units=_units(us["units"], Units("ft", "kip")),
        parameters=narrowed(family.parameters, us["parameters"]),
    )


def with_parameters(family: Family, changes: Entry) -> Family:
    """Return the family with some parameters fixed or narrowed."""
    return replace(family, parameters=narrowed(family.parameters, changes))


def _symbol(entry: Entry) -> str:
    if not entry.text().isidentifier():
        raise entry.error("this is no plain name. Use one such as P or Q.")
    return entry.text()


def _units(entry: Entry, usual: Units) -> Units:
    entry.table(("length", "force"))
    return Units(
        entry["length"].choice(METRES, "unit of length", usual.length),
        entry["force"].choice(NEWTONS, "unit of force", usual.force),
    )
