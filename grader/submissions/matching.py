"""Deciding whose a row is, and which sheet it answers."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from ...common.errors import option
from ...generator.codes import is_valid, tidy_code
from ...generator.exam import Sheet, Student

Mismatch = Literal["review", "id", "variant"]  # what settles an id and a code that disagree

VERSION_WORDS = "versi[oó]ne?|vers[aã]o|versie|fassung|sujet|modelo"
_LETTER = re.compile(
    rf"(?i)[\s'(]*(?:(?:{VERSION_WORDS}|variante?|gruppe|form|paper)[\s:_-]*)?([a-z])[\s.)]*"
)

_Index = dict[str, int | None]  # None where several students share a key


class Identity(NamedTuple):
    """What a row says about whose it is."""

    ids: tuple[str, ...]  # ids, logins and emails, the best first
    code: str
    name: str
    version: str = ""  # a letter, or the code of any sheet of that version

    def __str__(self) -> str:
        return self.ids[0] if self.ids else self.code or self.name


class Match(NamedTuple):
    sheet: int | None  # who gets the marks; None if the row cannot be marked
    answered: int | None = None  # the sheet whose variant was answered, where the row says so
    remark: str = ""  # for review


class Register:
    """The sheets of an exam, found by anything that names them."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self.by_code = {sheet.code: i for i, sheet in enumerate(sheets)}
        self.has_versions = any(sheet.version for sheet in sheets[:1])
        self.by_id = {sheet.student.id: i for i, sheet in enumerate(sheets) if sheet.student}

    def id_of(self, sheet: int) -> str:
        student = self.sheets[sheet].student
        return student.id if student else self.sheets[sheet].code

    def find(self, text: str) -> int | None:
        """Return the one sheet with this id, alias or email, by the strictest test that fits."""
        if text in self.by_id:
            return self.by_id[text]
        if (folded := _folded(text)) in self._by_folded_id:
            return self._by_folded_id[folded]
        if folded in self._by_alias:
            return self._by_alias[folded]
        return self._by_number.get(_as_number(text))

    def find_sheet(self, text: str) -> int | None:
        """Do as `find`, or else take the text for a variant code."""
        return self.with_code(text) if (sheet := self.find(text)) is None else sheet

    def find_name(self, name: str) -> int | None:
        return self._by_name.get(_name_key(name))

    def with_code(self, code: str) -> int | None:
        return self.by_code[code] if code in self.by_code else self.by_code.get(tidy_code(code))

    def is_foreign(self, code: str) -> bool:
        """Tell whether a code was typed without a slip, and yet is not this exam's."""
        return self.with_code(code) is None and is_valid(tidy_code(code))

    def _index(self, keys: Callable[[Student], Iterable[str]]) -> _Index:
        index: _Index = {}
        for i, sheet in enumerate(self.sheets):
            for key in filter(None, keys(sheet.student)) if sheet.student else ():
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


def letter_in(cell: str) -> str:
    """Return the version that a cell names, if it does.

    >>> letter_in(" b "), letter_in("Version C"), letter_in("(D)"), letter_in("maybe A")
    ('B', 'C', 'D', '')
    """
    found = _LETTER.fullmatch(unicodedata.normalize("NFKC", cell[:80]))
    return found[1].upper() if found else ""


def match(who: Identity, register: Register, mismatch: Mismatch) -> Match:
    if register.has_versions and letter_in(who.code):
        who = who._replace(code="")
    sheet, remark = _student(who, register)
    if sheet is None and remark:
        return Match(None, None, remark)
    # A code typed where the id belongs still names its sheet.
    code = who.code or (who.ids[0] if sheet is None and who.ids else "")
    answered = register.with_code(code) if code else None
    if sheet is None:
        return _by_sheet(who, answered, register)
    is_spare = answered is not None and register.sheets[answered].student is None
    if answered == sheet or not code or is_spare:
        return Match(sheet, answered, remark)
    own = register.sheets[sheet].code
    if register.has_versions and mismatch != "id":
        return _with_other_code(sheet, answered, code, register)
    if answered is None and not register.is_foreign(code):
        slip = f"The variant code {code[:20]!r} fails its check, so their own, {own}, was used."
        return Match(sheet, sheet, slip)
    whose = "another exam's" if answered is None else f"that of {register.id_of(answered)}"
    conflict = f"The variant code {tidy_code(code)} is {whose}; this student's is {own}."
    if mismatch == "id":
        return Match(sheet, sheet, f"{conflict} Marked against {own}.")
    if mismatch == "variant" and answered is not None:
        return Match(sheet, answered, f"{conflict} Marked against {tidy_code(code)}.")
    fix = f"say which sheet to mark against with {option('mismatch')} id or variant."
    return Match(None, None, f"{conflict} Not marked. Correct the row, or {fix}")


def _with_other_code(sheet: int, answered: int | None, code: str, register: Register) -> Match:
    """Where sheets share versions, a classmate's code says which was written."""
    if answered is None and register.is_foreign(code):
        fault = f"The variant code {tidy_code(code)} is another exam's. Not marked."
        return Match(None, None, f"{fault} Correct the row.")
    if answered is None:
        return Match(sheet)  # the version must then come from its own column
    whose, version = register.id_of(answered), register.sheets[answered].version
    remark = f"The code {tidy_code(code)} is that of {whose}'s sheet, of version {version}."
    return Match(sheet, answered, f"{remark} Check whose row it is.")


def _student(who: Identity, register: Register) -> tuple[int | None, str]:
    """Return the student that the ids name. No sheet but a remark means that they conflict."""
    found = [register.find(text) for text in who.ids]
    sheets = list(dict.fromkeys(sheet for sheet in found if sheet is not None))
    if len(sheets) > 1:
        return None, (
            f"{' and '.join(who.ids)} name different students. Not marked. Correct the row, or "
            f"choose the column to go by with {option('id_column')}."
        )
    if sheets and found[0] is None and "@" not in who.ids[0]:
        known = who.ids[found.index(sheets[0])]
        return sheets[0], f"The id {who.ids[0][:40]!r} is not on the roster; matched by {known}."
    if sheets:
        return sheets[0], "" if who.code or found.count(sheets[0]) > 1 else _other_name(
            who, sheets[0], register
        )
    if who.code and register.with_code(who.code) is not None:
        return None, ""
    for text in who.ids:
        if "@" in text and (sheet := register.find(text.partition("@")[0])) is not None:
            return sheet, f"{text[:80]} is not on the roster; matched by the part before the @."
        if (sheet := register.find_name(text)) is not None:
            return sheet, "Matched by name alone."
    return None, ""


def _other_name(who: Identity, sheet: int, register: Register) -> str:
    """A mistyped id may be a classmate's, and then only the name shows it."""
    student = register.sheets[sheet].student
    is_own = not who.name or (student and who.name == student.name)
    namesake = None if is_own else register.find_name(who.name)
    if namesake is None or namesake == sheet:
        return ""
    return f"The name is that of {register.id_of(namesake)}. Marked by the id: check it."


def _by_sheet(who: Identity, answered: int | None, register: Register) -> Match:
    if answered is not None:
        unknown = who.ids and register.with_code(who.ids[0]) is None
        remark = f"{str(who)[:80]!r} is not on the roster; matched by the variant code."
        return Match(
            answered, answered, remark if unknown and register.sheets[answered].student else ""
        )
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
