"""What kind of thing a column holds, judged by a sample of its cells against the exam."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import islice
from typing import Literal

from ....common.translation import current_language
from ....generator.exam import Exam, Variant
from ....generator.problem import ChoicePart, ListPart, NumberPart, Part, WrittenPart
from ...answers.selections import read_choice, read_members
from ...answers.senses import AskedPart
from ...answers.text import Unreadable, is_blank, tidy
from ...answers.unit_and_sense import read_unit_and_sense
from ...answers.units import conversion
from ...marking.choices import chosen_option
from ...marking.parts import meanings_of
from ...tables.people import is_time
from ...tables.table import Row, Table
from ..labels import Labels, Named, PartIndex, Target, quantity_key
from ..matching import Identity, Register, letter_in

# A number is bare and has no sign. An answer is anything else that could be marked.
Kind = Literal["empty", "time", "sense", "unit", "number", "answer", "text"]

DOUBT_MARK = "?"  # before a cell that the scanner could not be sure of

_CELLS_SAMPLED = 60
_VARIANTS_SAMPLED = 200
_NUMBER = re.compile(r"\d{1,15}([.,]\d{1,20})?|\d+[.,]\d\d / [\d.,]+")  # or Google's 1.00 / 3
_NOTHING = re.compile(r"(?i)n/?a|n\.a\.|anonymous|-- / [\d.,]+")
_TICKED = re.compile(r"(?i)[x×✓✔☑☒✗✘*1y]|yes|true|checked|ja|wahr|oui|vrai|s[iíì]m?|verdadero")
_UNTICKED = re.compile(r"(?i)[0n☐]?|no|false|unchecked|nein|falsch|non|faux|nee|não|falso")
# Between them these take every sense, direction and unit.
_MEMBER = NumberPart("AB", "member", "kN", "1", "1")
_ANY_PART = (
    _MEMBER,
    NumberPart("A.r", "component", "N", "1", "1", angle=45),
    NumberPart("A.m", "moment", "kN*m", "1", "1"),
)


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: str  # or else what the user says that it holds
    given: bool  # whether the user said so
    table: Table
    known: "KnownCells"

    def __str__(self) -> str:
        return self.table.named(self.index)

    @cached_property
    def rows(self) -> list[Row]:
        """The first rows that have something here."""
        filled = (row for row in self.table.rows if is_filled(row.cell(self.index)))
        return list(islice(filled, _CELLS_SAMPLED))

    @cached_property
    def cells(self) -> list[str]:
        return [row.cell(self.index).lstrip(DOUBT_MARK).strip() for row in self.rows]

    @cached_property
    def kind(self) -> Kind:
        kinds: Counter[Kind] = Counter()
        for row, cell in zip(self.rows, self.cells, strict=True):
            kind = self.known.kind_of(cell)
            if kind not in ("text", "empty") or not row.cell(self.index).startswith(DOUBT_MARK):
                kinds[kind] += 1
        total = kinds.total()
        if not total:
            return "answer" if self.rows else "empty"
        # A member that carries nothing has a zero for its sense.
        zeros = sum(map(self._is_zero, self.cells))
        for kind in ("time", "unit", "sense"):
            if kinds[kind] and 2 * kinds[kind] > total - zeros:
                return kind
        if 3 * (kinds["number"] + kinds["answer"]) >= total:
            return "answer" if kinds["answer"] else "number"
        return "text"

    def _is_zero(self, cell: str) -> bool:
        return self.known.kind_of(cell) in ("number", "answer") and not re.search("[1-9]", cell)

    @property
    def has_values(self) -> bool:
        return self.kind in ("number", "answer")

    @property
    def has_ticks(self) -> bool:
        return all(is_ticked(cell) is not None or member_sense(cell) for cell in self.cells)

    def mostly(self, tests: Iterable[object]) -> bool:
        """Tell whether at least half of the sampled cells passed a test."""
        return 2 * sum(map(bool, tests)) >= len(self.rows) > 0


class KnownCells:
    """All that the exam says a cell could be: its students, parts, quantities and keys."""

    def __init__(self, exam: Exam) -> None:
        self.exam, self.labels, self.register = exam, Labels(exam.questions), Register(exam.sheets)
        self.kind_of = cache(self._kind_of)
        self._variant = cache(exam.variants.__getitem__)

    @cached_property
    def _asked(self) -> dict[PartIndex, list[Part]]:
        variants = self.exam.versions or self.exam.variants[:_VARIANTS_SAMPLED]
        return {
            (q, p): [variant.problems[q].parts[p] for variant in variants]
            for q, p in self.labels.slots.values()
        }

    @cached_property
    def quantities(self) -> set[str]:
        return {quantity_key(part.quantity) for parts in self._asked.values() for part in parts}

    def parts(self, target: Target) -> list[Part]:
        """Return what some variants ask under a label or a quantity's name."""
        if not isinstance(target, Named):
            return self._asked[target]
        return [
            part for slot, parts in self._asked.items() for part in parts if target.fits(slot, part)
        ]

    def is_member(self, target: Target) -> bool:
        return any(part.kind == "member" for part in self.parts(target))

    def is_written(self, target: Target) -> bool:
        return (
            not isinstance(target, Named) and self._variant(0).problems[target[0]].kind == "written"
        )

    def variant(self, sheet: int, who: Identity) -> Variant:
        """Return the version that a row names, or else the variant on this sheet."""
        letter = letter_in(who.version) or letter_in(who.code)
        return next((v for v in self.exam.versions if v.version == letter), self._variant(sheet))

    def is_key(self, cell: str, variant: Variant, target: Target) -> bool:
        """Tell whether a cell has about the size of a variant's key, whatever its sense."""
        problems = variant.problems
        for q, p in self.labels.slots.values() if isinstance(target, Named) else [target]:
            part = problems[q].parts[p]
            if not isinstance(target, Named) or target.fits((q, p), part):
                with suppress(Unreadable):
                    return _reads_as_key(cell, part)
        return False

    @cached_property
    def _readable_as(self) -> list[Part]:
        own = (part for problem in self._variant(0).problems for part in problem.parts)
        return [*_ANY_PART, *own]

    def _kind_of(self, cell: str) -> Kind:
        if not is_filled(cell):
            return "empty"
        if _NUMBER.fullmatch(cell):
            return "number"
        if is_time(cell):
            return "time"
        if is_unit(cell):
            return "unit"
        if is_sense(cell):
            return "sense"
        for part in self._readable_as:
            with suppress(Unreadable):
                _reads_as_key(cell, part)
                return "answer"
        return "text"


def _reads_as_key(cell: str, part: Part) -> bool:
    if isinstance(part, ListPart):
        return set(read_members(cell, part.options)) == set(part.right)
    if isinstance(part, ChoicePart):
        return read_choice(cell, part.options) == part.exact
    if isinstance(part, WrittenPart):  # anything could be one, which would tell nothing
        raise Unreadable
    if part.options and (option := chosen_option(cell, part)) is not None:
        return not part.options[option].causes
    key = abs(float(Fraction(part.precise)))
    return any(
        abs(abs(each.value) - key) <= 0.02 * key for each in meanings_of(cell, part, "", None)
    )


def is_filled(cell: str) -> bool:
    return not (is_blank(cell) or _NOTHING.fullmatch(cell))


def is_ticked(cell: str) -> bool | None:
    """Return None for a cell that is neither a tick nor the lack of one."""
    if _TICKED.fullmatch(cell):
        return True
    return False if _UNTICKED.fullmatch(cell) or not is_filled(cell) else None


def in_units_of(written: str, unit: str) -> Fraction | None:
    with suppress(Unreadable):
        return conversion(tidy(written), unit) if unit else None
    return None


def is_unit(cell: str) -> bool:
    units = ("N", "N*m", "N/m")
    return cell not in ("#", "k", "K") and any(in_units_of(cell, unit) for unit in units)


def _sense(words: str, part: NumberPart) -> int:
    fields = part.quantity, part.kind, part.unit, part.symbol, part.angle
    asked = AskedPart(*fields, current_language())
    with suppress(Unreadable):
        return read_unit_and_sense(tidy(words), asked).sense
    return 0


def is_sense(cell: str) -> bool:
    """Tell whether a cell is a sense or a direction, and nothing else.

    >>> is_sense("Compression (C)"), is_sense("up"), is_sense("8 T"), is_sense("Room")
    (True, True, False, False)
    """
    return len(cell) < 40 and any(_sense(cell, part) for part in _ANY_PART)


def member_sense(words: str) -> int:
    """Return 1 for tension, -1 for compression, and 0 for a mere sign or anything else."""
    return 0 if _sense(words, _ANY_PART[2]) else _sense(words, _MEMBER)
