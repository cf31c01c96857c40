"""Senses and units whose headings name no part, so that only their place can."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from ...tables.people import is_record_heading
from ..labels import Target
from .cells import Column, in_units_of, is_sense, member_sense
from .found import Columns
from .headings import heading_senses, is_remark, one_side, role_of
from .keys import share_of_keys

Values = Mapping[Target, Column]  # the column with each part's size
Places = dict[Column, Target]


def place_beside(values: Values, loose: list[Column], found: Columns) -> None:
    """Add to each part the columns of `loose` that go with it, and take them out."""
    if not values:
        return
    values = dict(sorted(values.items(), key=lambda each: each[1].index))
    _place_ticks(values, loose, found)
    senses = [column for column in loose if _holds(column, "sense")]
    open_ = {
        t: c for t, c in values.items() if found.boxes[t].sense is None and not found.boxes[t].sides
    }
    places = _places(senses, values, open_)
    for column, target in places.items():
        if _is_surely_senses(column, places):
            found.boxes[target].sense = column.index
            loose.remove(column)
    for column in (c for c in places if c not in loose and not role_of(c.heading)):
        if unsigned := unsigned_members(values, found):
            taken = f"was taken for the sense of column {values[places[column]]}"
            found.doubt(column, f"{taken}, but may be that of {unsigned[0]}", "1a sense")
    units = [column for column in loose if _holds(column, "unit")]
    places = _places(
        units, values, {t: c for t, c in values.items() if found.boxes[t].unit is None}
    )
    for column, target in places.items():
        found.boxes[target].unit = column.index
        loose.remove(column)
    if len(places) == 1 and values.keys() - places.values():
        _share_unit(next(iter(places)), values, found)


def unsigned_members(values: Values, found: Columns) -> list[Column]:
    """Return the columns of members' forces in which nothing says tension or compression."""
    return [
        column
        for target, column in values.items()
        if found.boxes[target].sense is None and not found.boxes[target].sides
        if is_unsigned(column) and column.known.is_member(target)
    ]


def is_unsigned(column: Column) -> bool:
    words = (word for cell in column.cells for word in re.findall(r"[-+−–]|[^\W\d]+", cell))
    return column.has_values and not any(word in "-+−–" or is_sense(word) for word in words)


def _holds(column: Column, role: str) -> bool:
    if said := role_of(column.heading):
        return said == role
    if is_remark(column.heading) or (is_record_heading(column.heading) and not is_worded(column)):
        return False
    return column.kind == role or (role == "sense" and asks_which_sense(column, column.heading))


def asks_which_sense(column: Column, words: str) -> bool:
    """A heading that offers both senses settles cells that we do not know, though not sizes."""
    return (set(column.cells) <= {"0"} or not column.has_values) and len(heading_senses(words)) == 2


def is_worded(column: Column) -> bool:
    """Tell whether a column spells out tension or compression, which no section is called."""
    return column.kind == "sense" and any(
        len(cell) > 2 and member_sense(cell) for cell in column.cells
    )


def _is_surely_senses(column: Column, others: Collection[Column]) -> bool:
    """A lone C may be a section or a grade, and a D need not mean down."""
    heading, senses = column.heading, set(map(member_sense, column.cells))
    if role_of(heading) or not heading or heading_senses(heading):
        return True
    has_twin = sum(other.heading == heading for other in others) > 1
    is_plain = all(
        member_sense(cell) or not (cell.isalpha() and len(cell) == 1) for cell in column.cells
    )
    return is_worded(column) or {1, -1} <= senses or has_twin or (is_plain and len(others) > 1)


def _places(columns: Sequence[Column], values: Values, open_: Values) -> Places:
    """Return the part that each column goes with: the one before it, after it, or all in turn."""
    if not columns:
        return {}
    before = {c: t for c in columns for t, value in values.items() if value.index < c.index}
    after = {c: t for c in columns for t in reversed(list(values)) if values[t].index > c.index}
    members = [target for target in open_ if columns[0].known.is_member(target)]
    in_turn = [
        dict(zip(columns, each, strict=True))
        for each in (list(open_), members)
        if len(each) == len(columns)
    ]
    sound = [
        places
        for places in (before, after, *in_turn)
        if len(set(places.values()) & open_.keys()) == len(columns)
    ]

    def misplaced(places: Places) -> int:
        return sum(
            target not in members and any(map(member_sense, c.cells))
            for c, target in places.items()
        )

    return min(sound, key=misplaced, default={})


def side_pairs(columns: Sequence[Column]) -> dict[Column, Column]:
    """Return the neighbours that are headed T and C, or the like."""
    pairs: dict[Column, Column] = {}
    for first, second in pairwise(columns):
        senses = member_sense(one_side(first.heading)) * member_sense(one_side(second.heading))
        # In T, C, T, C the middle two are no pair.
        if senses < 0 and second.index == first.index + 1 and first not in pairs.values():
            pairs[first] = second
    return pairs


def _place_ticks(values: Values, loose: list[Column], found: Columns) -> None:
    pairs = side_pairs([column for column in loose if column.has_ticks])
    open_ = {target: column for target, column in values.items() if not found.boxes[target].sides}
    for first, target in _places(list(pairs), values, open_).items():
        for column in (first, pairs[first]):
            found.boxes[target].sides[column.index] = one_side(column.heading)
            loose.remove(column)


def _share_unit(unit: Column, values: Values, found: Columns) -> None:
    """One column of units may be its neighbour's, or everyone's. That matters if it converts."""
    leads = all(unit.index < column.index for column in values.values())
    for target, column in values.items():
        printed = {part.unit for part in column.known.parts(target)}
        converted = [
            row
            for row in unit.rows
            if {in_units_of(row.cell(unit.index), each) for each in printed} - {None, 1}
        ]
        if found.boxes[target].unit is not None or not converted:
            continue
        if leads or share_of_keys(column, target, found, converted) < 0.5:
            found.boxes[target].unit = unit.index
            if not leads:
                found.doubt(unit, f"was taken for the unit of column {column} too", "1a unit")
