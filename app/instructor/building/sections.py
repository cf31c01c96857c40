"""A section of the Build step: its form over one table of the exam file, and checking an edit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ....common.errors import InputError
from ....common.files.entries import Entry
from ....generator.exam_file import Plan, plan_of
from .drafts import ExamText
from .fields import Group, RowsField, Typed, fields_in
from .forms import exam_form, marking_form, question_form
from .toml_editing import TomlTable

WHOLE = ""  # in place of a field's name, for a fault that belongs to no one field

# Stands in for questions that are not there, or not looked at: the others keep their numbers.
_BLANK = {"kind": "written", "text": "Your questions go here."}


class RefusedError(Exception):
    def __init__(self, faults: Mapping[str, str]) -> None:
        self.faults = dict(faults)  # by the name of the field


@dataclass(frozen=True)
class FormSection:
    file: ExamText
    name: str  # "exam", "marking" or a question's number

    @property
    def index(self) -> int | None:
        return int(self.name) - 1 if self.name.isdecimal() else None

    @property
    def table(self) -> TomlTable:
        return self.file.data if self.index is None else self.file.questions[self.index]

    @cached_property
    def groups(self) -> list[Group]:
        if self.index is None:
            return exam_form() if self.name == "exam" else marking_form()
        return question_form(self.file.data, self.table, self.file.path.parent)

    @cached_property
    def shown(self) -> dict[str, str]:
        return {k: v for each in fields_in(self.groups) for k, v in each.shown(self.table).items()}

    def with_table(self, table: TomlTable) -> TomlTable:
        """Return the whole file's data, with this section's table replaced."""
        if self.index is None:
            return table
        questions = self.file.questions
        questions[self.index] = table
        return self.file.data | {"questions": questions}

    def edited(self, edits: Typed) -> TomlTable:
        """Return the section's table with the edits, or refuse those that cannot be read."""
        table, faults = dict(self.table), {}
        for each in fields_in(self.groups):
            try:
                each.write(table, self.shown | dict(edits))
            except InputError as error:
                faults[each.name] = str(error)
        if faults:
            raise RefusedError(faults)
        if "kind" in edits and "method" not in edits and "kind" not in self.table:
            table.pop("method", None)  # it stood for the kind, as the form showed
        return table

    def plan(self, data: TomlTable, whole: bool) -> Plan:
        """Read `data` as `generate` would. Unless `whole`, other questions are left out."""
        questions = data.get("questions", [])
        if not whole:
            questions = (
                [] if self.index is None else [_BLANK] * self.index + [questions[self.index]]
            )
        file = Entry(data | {"questions": questions or [_BLANK]}, str(self.file.path))
        return plan_of(file, self.file.path.parent)

    def refusal(self, error: InputError, edits: Typed) -> RefusedError:
        """Put a fault beside the field whose key it names, or else the one that was edited."""
        own = "" if self.index is None else rf"questions\[{self.name}\]"
        source = re.escape(str(self.file.path))
        found = re.match(rf"(?s){source}, {own}\.?(\S*): (.+)", str(error))
        place, reason = found.groups() if found else ("", str(error))
        fields = fields_in(self.groups)
        for each in fields:
            if inside := re.fullmatch(rf"{re.escape(each.name)}([.[].*)?", place):
                detail = _row(inside[1] or "") if isinstance(each, RowsField) else ""
                return RefusedError({each.name: detail + as_sentence(reason)})
        touched = [f.name for f in fields if any(f"{e}.".startswith(f"{f.name}.") for e in edits)]
        reason = in_words(str(error), self.file) if place else as_sentence(reason)
        return RefusedError({touched[0] if len(touched) == 1 else WHOLE: reason})


def in_words(fault: str, file: ExamText) -> str:
    """Return a fault with its place as the pages name it."""
    place = rf"^{re.escape(str(file.path))}, questions\[(\d+)\](\.?)"
    return re.sub(place, lambda found: f"Question {found[1]}{', ' * bool(found[2])}", fault)


def _row(place: str) -> str:
    """Name a place in a field of rows.

    >>> _row("[2].formula"), _row(".b.step"), _row("")
    ('Row 2, formula: ', 'b, step: ', '')
    """
    words = re.sub(r"^\[(\d+)\]", r"Row \1", place).strip(".").replace(".", ", ")
    return f"{words}: " if words else ""


def as_sentence(reason: str) -> str:
    return reason[0].upper() + reason[1:] if re.match(r"[a-z]+ ", reason) else reason
