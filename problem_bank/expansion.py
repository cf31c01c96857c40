"""One draw from a family: its parameters put in, to give the data of a structure file."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, cast

from ..common.arithmetic import ExpressionError
from ..common.files.entries import Entry
from ..statics.names import member_name
from ..statics.structure_data import StructureData
from .family import STRUCTURE_KEYS, Family
from .formulas import JOINT, Bindings, calculate
from .lettering import letter_joints
from .parameters import Rejected, draw_values
from .random_truss import grow
from .seeded_random import SeededRandom
from .substitution import fill, instances, names, number, repeats

MAX_ENTRIES = 5000  # in one expanded structure, which bounds repeats inside repeats
MAX_DEPTH = 12
MAX_JOINTS = 60

# What a value is, by the key that it stands under. Under any other key, its text decides.
_NUMBER_KEYS = {
    "force",
    "couple",
    "distributed",
    "size",
    "angle",
    "slope",
    "mass",
    "tension",
    "pulleys",
}
_WORD_KEYS = {"title", "type", "restrains", "per", "on", "name", "turns"}
_JOINT_KEYS = {"at", "pin", "from", "to", "path", "along", "bodies"}
_JOINT_TABLES = {"supports", "pulleys", "turns"}  # their keys are joints


@dataclass(frozen=True)
class Draw:
    """A structure of a family. Its stability has not yet been checked."""

    data: StructureData
    values: Bindings
    letters: dict[str, str]  # each joint's name in the family file: its printed name

    def quantities(self, patterns: Entry) -> list[str]:
        """Return the printed names of the quantities that a list in the family file names."""
        found = [names(entry.text(), self.values, entry) for entry in patterns.items()]
        return [_printed(name, self.letters) for group in found for name in group]

    def words(self, entry: Entry) -> str:
        """Return text from the family file, with its {braces} filled in."""
        return fill(entry.text(""), self._lettered(JOINT), entry)

    def printed_values(self) -> dict[str, str]:
        """Return the parameters as a student would read them: a joint by its printed name."""
        return self._lettered("")

    def _lettered(self, prefix: str) -> dict[str, str]:
        printed = {JOINT + name: prefix + letter for name, letter in self.letters.items()}
        return {name: printed.get(value, value) for name, value in self.values.items()}


def known_values(family: Family) -> dict[str, str]:
    """Return the names that a family's arithmetic may use besides its parameters."""
    flags = {"us": family.system == "us", "zero_force": family.for_zero_force}
    return {name: str(int(on)) for name, on in flags.items()} | {s: s for s in family.symbols}


def draw_parameters(family: Family, rng: SeededRandom) -> Bindings:
    """Draw the parameters once. Raises `Rejected` if they break a constraint."""
    return constrained(family, draw_values(family.parameters, known_values(family), rng))


def constrained(family: Family, values: Bindings) -> Bindings:
    for entry in family.file["constraints"].items():
        for text, inner in instances(entry.text(), values, entry):
            if not number(text, inner, entry).value:
                raise Rejected(f"the constraint {entry.value[:120]!r} ({entry.path}) is not met")
    return values


def expand(family: Family, values: Bindings, rng: SeededRandom) -> Draw:
    file = family.file
    grown, pairs = grow(file["grow"], values, rng) if file["grow"] else ({}, [])
    expander = _Expander()
    joints = {
        name: [number(axis.arithmetic(), inner, axis) for axis in entry.items(2, 3)]
        for name, entry, inner in expander.pairs(file["joints"], values)
    } | {name: [calculate(text, values) for text in place] for name, place in grown.items()}
    if not joints:
        raise file["joints"].error("no joint is left after for and if. Check their ranges.")
    if len(joints) > MAX_JOINTS:
        raise file["joints"].error(
            f"there are more than {MAX_JOINTS}, too many for a sheet. Use fewer."
        )
    places = {name: [axis.value for axis in place] for name, place in joints.items()}
    taken, shuffle = {*family.symbols, "P"}, rng if family.for_zero_force else None
    expander.letters = letters = letter_joints(places, taken, shuffle)

    made = {
        "units": {"length": family.units.length, "force": family.units.force},
        "members": expander.members(file["members"], values, pairs),
        "ties": expander.members(file["ties"], values, []),
        "joints": {letters[name]: [axis.written for axis in joints[name]] for name in letters},
        "symbols": file["symbols"].value,
        "unknowns": file["unknowns"].value,
    }
    data = {"title": family.name, "units": made["units"]}
    for key in STRUCTURE_KEYS:
        if part := made[key] if key in made else expander.expand(file[key], key, values, 0):
            data[key] = part
    return Draw(cast(StructureData, data), values, letters)


def member_ends(listed: Entry, values: Bindings) -> dict[tuple[str, str], Entry]:
    """Return the joints of each member, once, and where the member is written."""
    ends = {}
    for entry in listed.items():
        is_pair = isinstance(entry.value, list)
        pattern = "-".join(end.text() for end in entry.items(2)) if is_pair else entry.text()
        for text in names(pattern, values, entry):
            if "-" not in text and len(text) != 2:
                raise entry.error(f"{text[:80]!r} is no member. Put - between its joints: L1-U2.")
            path = text.replace(" ", "").split("-") if "-" in text else text
            ends.update({(a, b) if a < b else (b, a): entry for a, b in pairwise(path)})
        if len(ends) > MAX_ENTRIES:
            raise entry.error(f"there are more than {MAX_ENTRIES} members. Make it smaller.")
    return ends


def _printed(name: str, letters: dict[str, str]) -> str:
    """Return the name of a joint, a member or a quantity with its joints' printed letters."""
    subject, dot, rest = name.partition(".")
    if subject in letters:
        return letters[subject] + dot + rest
    ends = [letters.get(end, "") for end in name.split("-")]
    return member_name(*sorted(ends, key=_alphabetical)) if len(ends) == 2 and all(ends) else name


def _alphabetical(letter: str) -> tuple[int, str]:
    return len(letter), letter


@dataclass
class _Expander:
    letters: dict[str, str] = field(default_factory=dict)
    entries: int = 0

    def pairs(self, table: Entry, values: Bindings) -> Iterator[tuple[str, Entry, Bindings]]:
        """Yield each key that a table's `for` and `if` give, with its entry and its values."""
        seen = set()
        for pattern, entry in table.table().items():
            for text, inner in instances(pattern, values, entry):
                self._count(entry)
                if (name := fill(text, inner, entry)) in seen:
                    raise entry.error(f"{name} is given twice. Check the ranges after for and if.")
                seen.add(name)
                yield name, entry, inner

    def members(self, listed: Entry, values: Bindings, grown: list[tuple[str, str]]) -> list[Any]:
        """Return the members in alphabetical order, each with its earlier letter first."""
        ends = dict.fromkeys(grown, listed) | member_ends(listed, values)
        ordered = {
            tuple(sorted([_alphabetical(self._letter(name, entry)) for name in pair]))
            for pair, entry in ends.items()
        }
        return [a + b if len(a + b) == 2 else [a, b] for (_, a), (_, b) in sorted(ordered)]

    def expand(self, entry: Entry, key: str, values: Bindings, depth: int) -> Any:
        """Return `entry` with the parameters put in. `key` tells numbers from names."""
        self._count(entry, depth)
        value = entry.value
        if isinstance(value, dict):
            return self._table(entry, key, values, depth)
        if isinstance(value, list):
            return [x for item in entry.items() for x in self._items(item, key, values, depth + 1)]
        if isinstance(value, str):
            return self._text(value, key, values, entry)
        if value is not None and not isinstance(value, int | float):
            raise entry.error("this is a date or a time. Put it in quotes.")
        return value

    def _table(self, table: Entry, key: str, values: Bindings, depth: int) -> dict[str, Any]:
        expanded = {}
        for name, entry, inner in self.pairs(table, values):
            role = key if key in ("pulleys", "bodies", "turns") else name
            if key in _JOINT_TABLES and not table.path.startswith("drawing"):
                name = self._letter(self._joint(name, inner), entry)
            elif table.path.startswith("drawing"):
                name = _printed(name, self.letters)
            expanded[name] = self.expand(entry, role, inner, depth + 1)
        return expanded

    def _items(self, entry: Entry, key: str, values: Bindings, depth: int) -> list[Any]:
        if isinstance(entry.value, str) and key not in _NUMBER_KEYS:
            found = list(instances(entry.value, values, entry))
            self._count(entry, depth, len(found))
            return [self._text(text, key, inner, entry) for text, inner in found]
        if not isinstance(entry.value, dict):
            return [self.expand(entry, key, values, depth)]
        rest = {name: value for name, value in entry.value.items() if name not in ("for", "if")}
        table = Entry(rest, entry.source, entry.path)
        turns = repeats(entry["for"].text(""), entry["if"].text(""), values, entry)
        return [self.expand(table, key, inner, depth) for inner in turns]

    def _text(self, text: str, key: str, values: Bindings, entry: Entry) -> Any:
        if key in _NUMBER_KEYS:
            return number(text, values, entry).written
        text = fill(text, values, entry)
        if key in _WORD_KEYS:
            return text
        text = self._joint(text, values)
        if key in _JOINT_KEYS and not entry.path.startswith("drawing"):
            return self._letter(text, entry)
        if (printed := _printed(text, self.letters)) != text or text in self.letters:
            return printed
        try:
            return calculate(text, values).written
        except ExpressionError:
            return text  # a word, which the reader of structures will judge

    def _joint(self, name: str, values: Bindings) -> str:
        """Return the joint that a parameter stands for. Any other name stays as it is."""
        value = values.get(name, "")
        return value[1:] if value.startswith(JOINT) and name not in self.letters else name

    def _letter(self, name: str, entry: Entry) -> str:
        if name not in self.letters:
            raise entry.error(
                f"there is no joint {name[:80]!r}. Add it under [joints], or check the range "
                f"after for. The joints are {', '.join(list(self.letters)[:40])}."
            )
        return self.letters[name]

    def _count(self, entry: Entry, depth: int = 0, more: int = 1) -> None:
        self.entries += more
        if self.entries > MAX_ENTRIES or depth > MAX_DEPTH:
            raise entry.error(
                f"the family expands to more than {MAX_ENTRIES} entries, or nests more than "
                f"{MAX_DEPTH} deep. Make it smaller."
            )
