"""Deciding whose a row is, and which sheet it answers."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from ...generator.codes import is_valid, tidy_code
from ...generator.exam import Seat, Student
from .rows import Identity

Mismatch = Literal["review", "id", "variant"]  # what settles an id and a code that disagree

_Index = dict[str, int | None]  # None where several students share a key


class Match(NamedTuple):
    seat: int | None  # who gets the marks; None if the row cannot be marked
    sheet: int | None = None  # the seat whose variant was answered, where the row says so
    remark: str = ""  # for review


class Register:
    """The seats of an exam, found by anything that names them."""

    def __init__(self, seats: Sequence[Seat]) -> None:
        self.seats = seats
        self.by_code = {seat.code: i for i, seat in enumerate(seats)}
        self.by_id = {seat.student.id: i for i, seat in enumerate(seats) if seat.student}

    def id_of(self, seat: int) -> str:
        student = self.seats[seat].student
        return student.id if student else self.seats[seat].code

    def find(self, text: str) -> int | None:
        """Return the one seat with this id, alias or email, by the strictest test that fits."""
        if text in self.by_id:
            return self.by_id[text]
        if (folded := _folded(text)) in self._by_folded_id:
            return self._by_folded_id[folded]
        if folded in self._by_alias:
            return self._by_alias[folded]
        return self._by_number.get(_as_number(text))

    def find_name(self, name: str) -> int | None:
        return self._by_name.get(_name_key(name))

    def sheet(self, code: str) -> int | None:
        return self.by_code[code] if code in self.by_code else self.by_code.get(tidy_code(code))

    def is_foreign(self, code: str) -> bool:
        """Tell whether a code was typed without a slip, and yet is not this exam's."""
        return self.sheet(code) is None and is_valid(tidy_code(code))

    def _index(self, keys: Callable[[Student], Iterable[str]]) -> _Index:
        index: _Index = {}
        for i, seat in enumerate(self.seats):
            for key in filter(None, keys(seat.student)) if seat.student else ():
                index[key] = i if index.get(key, i) == i else None
        return index

    @cached_property
    def _by_folded_id(self) -> _Index:
        return self._index(lambda student: [_folded(student.id)])

    @cached_property
    def _by_alias(self) -> _Index:
        return self._index(lambda student: map(_folded, (student.email, *student.aliases)))

    @cached_property
    def _by_number(self) -> _Index:
        return self._index(lambda student: map(_as_number, (student.id, *student.aliases)))

    @cached_property
    def _by_name(self) -> _Index:
        return self._index(lambda student: [_name_key(student.name)])


def _folded(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split()).removeprefix("#")


def _as_number(text: str) -> str:
    """Return what a spreadsheet leaves of an id made of digits, or else nothing.

    >>> _as_number("00123"), _as_number("123.0"), _as_number("s123")
    ('123', '123', '')
    """
    found = re.fullmatch(r"'?(\d{1,40}|\d{1,3}(?:,\d{3}){1,9})(?:[.,]00?)?", _folded(text))
    return str(int(found[1].replace(",", ""))) if found else ""


def _name_key(name: str) -> str:
    return " ".join(sorted(re.findall(r"\w+", name.casefold())))


def match(who: Identity, register: Register, mismatch: Mismatch) -> Match:
    seat, remark = _student(who, register)
    if seat is None and remark:
        return Match(None, None, remark)
    # A code typed where the id belongs still names its sheet.
    code = who.code or (who.ids[0] if seat is None and who.ids else "")
    sheet = register.sheet(code) if code else None
    if seat is None:
        return _by_sheet(who, sheet, register)
    if sheet == seat or not code:
        return Match(seat, sheet, remark)
    if sheet is not None and register.seats[sheet].student is None:
        return Match(seat, sheet, remark)
    own = register.seats[seat].code
    if sheet is None and not register.is_foreign(code):
        slip = f"The variant code {code[:20]!r} fails its check, so their own, {own}, was used."
        return Match(seat, seat, slip)
    whose = "another exam's" if sheet is None else f"that of {register.id_of(sheet)}"
    conflict = f"The variant code {tidy_code(code)} is {whose}; this student's is {own}."
    if mismatch == "id":
        return Match(seat, seat, f"{conflict} Marked against {own}.")
    if mismatch == "variant" and sheet is not None:
        return Match(seat, sheet, f"{conflict} Marked against {tidy_code(code)}.")
    fix = "Correct the row, or say which sheet to mark against with --mismatch id or variant."
    return Match(None, None, f"{conflict} Not marked. {fix}")


def _student(who: Identity, register: Register) -> tuple[int | None, str]:
    """Return the student that the ids name. No seat but a remark means that they conflict."""
    found = [register.find(text) for text in who.ids]
    seats = list(dict.fromkeys(seat for seat in found if seat is not None))
    if len(seats) > 1:
        return None, (
            f"{' and '.join(who.ids)} name different students. Not marked. Correct the row, or "
            "choose the column to go by with --id-column."
        )
    if seats and found[0] is None and "@" not in who.ids[0]:
        known = who.ids[found.index(seats[0])]
        return seats[0], f"The id {who.ids[0][:40]!r} is not on the roster; matched by {known}."
    if seats:
        return seats[0], "" if who.code or found[1:] else _other_name(who, seats[0], register)
    if who.code and register.sheet(who.code) is not None:
        return None, ""
    for text in who.ids:
        if "@" in text and (seat := register.find(text.partition("@")[0])) is not None:
            return seat, f"{text[:80]} is not on the roster; matched by the part before the @."
        if (seat := register.find_name(text)) is not None:
            return seat, "Matched by name alone."
    return None, ""


def _other_name(who: Identity, seat: int, register: Register) -> str:
    """A mistyped id may be a classmate's, and then only the name shows it."""
    student = register.seats[seat].student
    if not who.name or not student or who.name == student.name:
        return ""
    namesake = register.find_name(who.name)
    if namesake is None or namesake == seat:
        return ""
    return f"The name is that of {register.id_of(namesake)}. Marked by the id: check it."


def _by_sheet(who: Identity, sheet: int | None, register: Register) -> Match:
    unknown = bool(who.ids) and register.sheet(who.ids[0]) is None
    if sheet is not None and register.seats[sheet].student:
        remark = f"{str(who)[:80]!r} is not on the roster; matched by the variant code."
        return Match(sheet, sheet, remark if unknown else "")
    if sheet is not None:
        return Match(sheet, sheet)
    if who.ids:
        fault = f"Unknown student: {str(who)[:80]!r} fits nobody on the roster, or several."
    elif who.code:
        why = "is another exam's" if register.is_foreign(who.code) else "fails its check"
        fault = f"Unknown student: there is no id, and the variant code {who.code[:20]!r} {why}."
    else:
        fault = "Unknown student: the row has no id, email or variant code."
    namesake = register.find_name(who.name)
    hint = "" if namesake is None else f" The name is that of {register.id_of(namesake)}."
    return Match(None, None, f"{fault}{hint} Not marked. Correct the row.")
