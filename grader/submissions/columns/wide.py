"""A table with columns for each part: which holds its size, which its sense and which its unit."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....common.errors import InputError, option
from ....generator.exam import part_label
from ...tables.people import is_counter, is_record_heading
from ...tables.table import plain
from ..labels import Named, Target, quantity_key, written_label
from .beside import asks_which_sense, is_unsigned, place_beside, unsigned_members
from .cells import Column, KnownCells, member_sense
from .found import AnswerColumns, Columns, two_readings
from .headings import (
    IGNORE,
    heading_senses,
    is_remark,
    is_right_answer,
    is_score,
    mentioned,
    one_side,
    role_of,
    stated_maximum,
    target_of,
)
from .keys import columns_of_points, could_be_points, has_usual_points, share_of_keys


class Claim(NamedTuple):
    """A column whose heading names a part."""

    column: Column
    words: str  # the rest of the heading


Claims = dict[Target, list[Claim]]


def headed_claims(columns: Sequence[Column], known: KnownCells) -> Claims:
    claims: Claims = {}
    for column in columns:
        if role_of(column.heading) and not known.labels.find(column.heading):
            continue
        if named := target_of(column.heading, known):
            claims.setdefault(named[0], []).append(Claim(column, named[1]))
        elif column.rows:
            _refuse_foreign_part(column)
    return claims


def find_boxes(
    claims: Claims, columns: Sequence[Column], known: KnownCells, found: Columns
) -> None:
    """Give each part its columns. Those that are left go among the unused."""
    claimed = {claim.column for each in claims.values() for claim in each}
    loose = [column for column in columns if column not in claimed]
    found.guessed = not claims
    guesses = _add_mentions(claims, loose, known, found)
    if not claims:
        guesses = _add_in_order(claims, loose, known, found)
    values: dict[Target, Column] = {}
    for target, rivals in claims.items():
        if shared := _box(rivals, found, known.is_written(target)):
            found.boxes[target], values[target] = shared
    solved = [c for target, each in claims.items() if not known.is_written(target) for c in each]
    if all(map(known.is_written, values)) and any(is_score(claim.words) for claim in solved):
        found.fault = _points_error(solved[0].column)
    place_beside(values, loose, found)
    found.unused += loose
    for target in (target for target in guesses if target in values):
        _check_guess(target, values, found)
    if found.notes and not any(
        c.kind == "answer" or share_of_keys(c, t, found) for t, c in values.items()
    ):
        found.boxes.clear()  # nothing shows that these numbers are answers at all
    suspects, certain = columns_of_points(values, found)
    if certain:
        found.fault = _points_error(suspects[0])
    for target, column in values.items():
        _check_heading(target, column, found)
        if column in suspects:
            found.doubt(
                column, "was marked, but looks more like points than answers", _name(target)
            )


def could_be_answers(column: Column) -> bool:
    heading = column.heading
    is_other = (
        is_record_heading(heading)
        or is_score(heading.split("/")[0])
        or is_right_answer(re.sub(r"\d", "", heading))
    )
    return (
        column.has_values and not is_other and not (column.index == 0 and is_counter(column.cells))
    )


def _refuse_foreign_part(column: Column) -> None:
    heading, labels = column.heading, column.known.labels
    label, _ = written_label(heading) or ("", "")
    if re.fullmatch(r"\d+[a-z]", label) and label in heading.lower() and label not in labels.slots:
        raise column.table.error(
            column.table.header,
            f"there are answers under {heading[:40]!r}, but this exam's parts are {labels}. They "
            "seem to belong to another exam: check the exam folder, or leave the column out with "
            f"{option('column', {heading[:40]: IGNORE})}.",
        )


def _add_mentions(
    claims: Claims, loose: list[Column], known: KnownCells, found: Columns
) -> list[Target]:
    """Take in the columns that name a quantity among other words. Return those that are new."""
    headed, new = dict(claims), []
    for column in list(loose):
        if not (named := mentioned(column.heading, known)):
            continue
        quantity, words = named
        same = [t for t, each in headed.items() if _asks(t, each, quantity, known)]
        is_beside = column.kind in ("sense", "unit") or heading_senses(words)
        if len(same) == 1 and is_beside:
            claims[same[0]].append(Claim(column, words))
        elif not same and (is_beside or could_be_answers(column)):
            claims.setdefault(quantity, []).append(Claim(column, words))
            new.append(quantity)
        else:
            continue
        loose.remove(column)
    for quantity in set(new):
        if not any(claim.column.has_values for claim in claims[quantity]):
            # A sense for a part that we cannot find must not go to whichever is nearest.
            found.unused += [claim.column for claim in claims.pop(quantity)]
    return [quantity for quantity in claims if quantity in new]


def _asks(target: Target, claims: list[Claim], quantity: Named, known: KnownCells) -> bool:
    if quantity.question is not None and target[0] not in (None, quantity.question):
        return False
    said = (mentioned(claim.column.heading, known) for claim in claims)
    asked = {quantity_key(part.quantity) for part in known.parts(target)}
    return asked == {quantity.key} or any(each and each[0].key == quantity.key for each in said)


def _add_in_order(
    claims: Claims, loose: list[Column], known: KnownCells, found: Columns
) -> list[Target]:
    """Where no heading names a part, take the columns of answers in order, if they are as many."""
    slots = list(known.labels.slots.values())
    like = [column for column in loose if could_be_answers(column)]
    if len(slots) == 1 and (headed := [c for c in loose if role_of(c.heading) == "answer"]):
        claims[slots[0]], found.guessed = [Claim(headed[0], "")], False
        loose.remove(headed[0])
        return []
    if len(like) > len(slots):  # a quiz's total may be among them
        like = [column for column in like if stated_maximum(column.heading) is None]
    if len(like) != len(slots):
        return []
    for slot, column in zip(slots, like, strict=True):
        claims[slot] = [Claim(column, "")]
        loose.remove(column)
    taken = f"columns {', '.join(map(str, like))} were taken as {known.labels}"
    found.notes.append(f"no heading names a part, so {taken}")
    return list(slots)


def _check_guess(target: Target, values: Mapping[Target, Column], found: Columns) -> None:
    """A column that was placed with no label must bear that out, or a person is asked."""
    column = values[target]
    own = share_of_keys(column, target, found)
    other = max(values, key=lambda each: share_of_keys(column, each, found))
    if own < 0.5 <= share_of_keys(column, other, found) and not isinstance(target, Named):
        found.fault = found.fault or InputError(
            f"{column.table.source}: column {column} is {_name(target)} by its place, but "
            f"{_name(other)} by its values. Head each column with its part, or use "
            f"{option('column', {'LETTER': _name(target)})}."
        )
    elif own < 0.5 or (column in unsigned_members(values, found) and _may_be_one_side(column)):
        found.doubt(
            column, f"was taken for {_name(target)}, though no label says so", _name(target)
        )


def _may_be_one_side(column: Column) -> bool:
    """Sizes may stand under a word for their sense, beside an empty column for the other."""
    table, beside = column.table, (max(column.index - 1, 0), column.index + 1)
    empty = (at for at in beside if not any(row.cell(at) for row in table.rows))
    return bool(one_side(column.heading.rpartition(" ")[2])) or any(map(table.header.cell, empty))


def _check_heading(target: Target, column: Column, found: Columns) -> None:
    """Doubt a heading whose words go against its label, or against the sheet's signs."""
    if column.given or len(column.heading) < 5:
        return
    if not isinstance(target, Named) and column.known.is_written(target) and column.has_values:
        points = float(column.known.exam.questions[target[0]].points)
        most = 100 if "%" in column.heading else stated_maximum(column.heading)
        if points and most not in (None, points) and not all("%" in c for c in column.cells):
            found.doubt(column, f"is out of {most:g}, but was taken as points out of {points:g}")
    if re.search(
        r"(?i)compression\W+(is |as )?positive|positive (for|in|if|=) compression", column.heading
    ):
        found.doubt(column, "takes compression as positive, but was marked with tension positive")
    named, _ = mentioned(column.heading, column.known) or (None, "")
    if (
        named
        and not any(quantity_key(part.quantity) == named.key for part in column.known.parts(target))
        and share_of_keys(column, target, found) < 0.5
    ):
        found.doubt(
            column,
            f"was marked as {_name(target)}, which does not ask for {_name(named)}",
            _name(named),
        )


def _name(target: Target) -> str:
    return target.key.replace("-", "").upper() if isinstance(target, Named) else part_label(*target)


def _points_error(column: Column) -> InputError:
    return InputError(
        f"{column.table.source}: column {column} holds points, not answers, so this is a report of "
        "grades. Download the students' responses instead; or, if they are answers, say so as in "
        f"{option('column', {'LETTER': '1a'})}."
    )


def _box(
    claims: list[Claim], found: Columns, is_written: bool
) -> tuple[AnswerColumns, Column] | None:
    """Share out the columns that name one part. Return them, and the one that holds its size."""
    if is_written and not claims[1:] and is_score(claims[0].words):  # a marker's "4a points"
        return AnswerColumns(claims[0].column.index), claims[0].column
    box, rivals = AnswerColumns(None), []
    sides = {claim.column: side for claim in claims if (side := one_side(claim.words))}
    if len({member_sense(side) or side.lower() for side in sides.values()}) < 2:
        sides = {}
    for claim in claims:
        column, words = claim
        role = _role(claim) if claims[1:] else None
        if column in sides:
            box.sides[column.index] = sides[column]
        elif role == "sense" and box.sense is None:
            box.sense = column.index
        elif role == "unit" and box.unit is None:
            box.unit = column.index
        elif role in ("sense", "unit"):
            found.unused.append(column)
        elif not column.given and _is_about_the_answer(claim, alone=not claims[1:]):
            found.unused += [column] * bool(column.rows)
        else:
            rivals.append(claim)
    if sides and not rivals:
        return box, max(sides, key=lambda column: len(column.rows))
    if not rivals:  # with no size, a sense goes to review as the answer
        rivals = [claim for claim in claims if claim.column.index in (box.sense, box.unit)]
        box.sense = box.unit = None
    if not rivals:
        return None
    column, words = _the_answer(rivals, found)
    bare = words.strip(" _:-()[]")
    if not sides and box.sense is None and len(bare) > 2 and member_sense(bare) < 0:
        box.sides[column.index] = bare  # "1b compression" over 10 means 10 C
    else:
        box.value = column.index
    return box, column


def _role(claim: Claim) -> str | None:
    column, words = claim
    role = role_of(words)
    if role in ("sense", "unit") and not (role == "unit" and column.kind == "sense"):
        return role
    if column.kind in ("sense", "unit") and not (is_remark(words) or is_right_answer(words)):
        return column.kind
    return "sense" if len(words) < 40 and asks_which_sense(column, words) else None


def _is_about_the_answer(claim: Claim, alone: bool) -> bool:
    column, words = claim
    if is_remark(words):
        return not (alone and column.has_values)
    if is_score(words) or (not alone and (plain(words) == "weight" or is_record_heading(words))):
        return column.kind != "answer" or could_be_points(column)
    return is_right_answer(words)


def _the_answer(rivals: list[Claim], found: Columns) -> Claim:
    """Choose by the kinds of cell and by the headings. Whether an answer is right plays no part."""
    rivals = [each for each in rivals if each.column.given] or rivals
    if not rivals[1:]:
        return rivals[0]
    said = [each for each in rivals if role_of(each.words) == "answer"]
    valued = [each for each in rivals if each.column.has_values]
    filled = [each for each in rivals if each.column.rows]
    chosen = min(
        valued or said or filled or rivals,
        key=lambda each: (each.column.kind != "answer", len(each.words)),
    )
    for other in rivals:
        at, column = chosen.column.index, other.column
        if any(row.cell(column.index) != row.cell(at) for row in column.table.rows):
            _set_aside(other, chosen, found)
    return chosen


def _set_aside(claim: Claim, chosen: Claim, found: Columns) -> None:
    """Pass over a second column for one part, unless it could as well be the answer."""
    other, used = claim.column, chosen.column
    is_derived = used.heading in other.heading and claim.words != chosen.words
    is_settled = is_derived or role_of(chosen.words) == "answer"
    if other.has_values:
        if not (has_usual_points(other) and (is_derived or used.kind == "answer")):
            first, second = sorted((used, other), key=lambda column: column.index)
            raise two_readings(first, second, f"the answer to {first.heading[:40]!r}")
        found.doubt(other, f"was taken for points, and column {used} for the answer")
    elif not other.rows:
        if is_unsigned(used) and chosen.words.strip() not in claim.words and not is_settled:
            found.doubt(used, f"was marked, but the choice of it over {other} may mean a sense")
    elif not (is_settled or other.kind == "time" or len(other.cells[0]) > 30):  # a question's text
        found.doubt(other, f"was not marked, since column {used} answers that part")
    found.unused.append(other)
