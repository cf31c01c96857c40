"""Working out what each column of a table of answers holds."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from ...common.errors import InputError, option
from ..tables.people import PersonField, field_of
from ..tables.table import Table, column_letter, plain
from .labels import Labels, Named, PartIndex, quantity_key, split_question, written_label

_SPELLINGS = {
    "question": "question questionnumber questionno q problem",
    "part": "part partlabel label item box",
    "quantity": "quantity member unknown",
    "answer": "answer answers response given value typed submitted force magnitude result",
    "sense": "sense tc torc tensioncompression tensionorcompression direction dir sign nature",
    "unit": "unit units",
    "time": """timestamp completiontime submitted submittedat submissiontime completed time date
        horodateur zeitstempel marcatemporal heuredefin fertigstellungszeit""",
    "started": "starttime heurededebut startzeit horadeinicio",
}
# "submitted" is a time in Canvas, so the later entry wins.
_ROLES = {word: role for role, words in _SPELLINGS.items() for word in words.split()}
# What a form adds beside each answer, and what our own key.csv and items.csv hold besides.
_BOOKKEEPING = re.compile(
    r"(?i)\[(score|feedback|commentaires|punktzahl|puntuación|comentarios)\]$"
    r"|^(points|feedback|punkte|puntos|commentaires)\s+[-–]\s"
    r"|^(total (score|points)|score( total)?|quiz feedback|last modified time|grade posted time"
    r"|exact|points|expected|credit|verdict|reason|read_as)$"
)
_SENSE_ONLY = re.compile(r"(?i)t|c|0|zero.*|tens\w*\.?( \(t\))?|comp\w*\.?( \(c\))?")
_AFTER_NAME = re.compile(r"(?i)(?=[ _](?:sense|t/c|units?|direction)$| ?[(\[])|$")
_ABOUT_AN_ANSWER = re.compile(
    r"(?i)[\W_]*(comments?|notes?|feedback|work(ings?)?( out)?|marks?|score|points|grade)\W*"
)
IGNORE = "ignore"


@dataclass
class AnswerColumns:
    """The columns of one answer."""

    value: int
    sense: int | None = None
    unit: int | None = None


@dataclass
class Columns:
    people: dict[PersonField, list[int]] = field(default_factory=dict)
    roles: dict[str, int] = field(default_factory=dict)  # of a long table, and the time
    boxes: dict[PartIndex | Named, AnswerColumns] = field(default_factory=dict)  # of a wide table
    unused: list[int] = field(default_factory=list)

    @property
    def is_long(self) -> bool:
        names_parts = self.roles.keys() & {"part", "quantity", "question"}
        return "answer" in self.roles and bool(names_parts) and not self.boxes


def is_answer_heading(cell: str, labels: Labels) -> bool:
    """Tell whether a cell could head a column, though a number alone is more likely an answer."""
    if re.fullmatch(r"[-+\d\s.,]*|[-+]?\d+([.,]\d+.*| ?\(?([TCNP]|kN|lb|kip)\b.*)", cell):
        return False
    return bool(field_of(cell) or plain(cell) in _ROLES or labels.find(cell))


def is_meaning(text: str, labels: Labels) -> bool:
    """Tell whether the user may give a column this meaning."""
    return text == IGNORE or is_answer_heading(text, labels) or bool(labels.find(text))


def find_columns(
    table: Table,
    labels: Labels,
    meanings: Mapping[int, str],
    quantities: Callable[[], Collection[str]],
) -> Columns:
    """Sort the columns. `meanings` are the user's, and beat any heading that claims the same."""
    headings = {**dict(enumerate(table.header.cells)), **meanings}
    columns = Columns()
    claims: dict[PartIndex | Named, list[tuple[int, str]]] = {}
    latest = None
    for column, heading in sorted(headings.items()):
        role = _ROLES.get(plain(re.sub(r"(?<=\w) ?[(\[].*[)\]]$|(?<=\D)\d+$", "", heading)))
        role = None if labels.find(heading) else role
        if meanings.get(column) == IGNORE or _BOOKKEEPING.search(heading):
            continue
        if person := field_of(heading):
            same = columns.people.setdefault(person, [])
            same.insert(0 if column in meanings else len(same), column)
        elif role in ("sense", "unit") and latest is not None:
            claims[latest].append((column, role))
        elif role and (role not in columns.roles or column in meanings):
            columns.roles[role] = column
        elif found := _answer_column(heading, labels, quantities):
            latest, rest = found
            claims.setdefault(latest, []).append((column, rest))
        elif any(row.cell(column) for row in table.rows):
            _refuse_foreign_part(table, heading, labels)
            columns.unused.append(column)
    columns.boxes = {
        key: _box(table, claimed, meanings, columns.unused) for key, claimed in claims.items()
    }
    _settle(table, columns, labels, meanings)
    return columns


def _answer_column(
    heading: str, labels: Labels, quantities: Callable[[], Collection[str]]
) -> tuple[PartIndex | Named, str] | None:
    question, rest = split_question(heading)
    found = labels.find(heading)
    # "Q1 A.x" names a quantity, though it starts like the label 1a.
    if (found and not re.match(r"[A-Z][._][xyzmr]\b", rest)) or not heading:
        return found
    name, beside = _AFTER_NAME.split(rest, maxsplit=1)
    if (key := quantity_key(name)) in quantities():
        return Named(question, key), beside
    return found


def _refuse_foreign_part(table: Table, heading: str, labels: Labels) -> None:
    label, _ = written_label(heading) or ("", "")
    if re.fullmatch(r"\d+[a-z]", label) and label in heading.lower() and label not in labels.slots:
        raise table.error(
            table.header,
            f"there are answers under {heading[:40]!r}, but this exam's parts are {labels}. They "
            "seem to belong to another exam: check the exam folder, or leave the column out with "
            f"{option('column', {heading[:40]: IGNORE})}.",
        )


def _box(
    table: Table, claimed: list[tuple[int, str]], meanings: Mapping[int, str], unused: list[int]
) -> AnswerColumns:
    """Share out the columns that name one part: its value, its sense and its unit."""
    beside: dict[str, int] = {}
    values = []
    for column, rest in claimed:
        role = _ROLES.get(plain(rest))
        if len(claimed) > 1 and role not in ("sense", "unit") and _holds_senses(table, column):
            role = "sense"
        if len(claimed) > 1 and role in ("sense", "unit") and role not in beside:
            beside[role] = column
        elif _ABOUT_AN_ANSWER.fullmatch(rest):
            unused.append(column)
        else:
            values.append((column, rest))
    values = [value for value in values if value[0] in meanings] or values
    filled = [value for value in values if any(row.cell(value[0]) for row in table.rows)]
    if len(filled) > 1:
        first, second = (column_letter(column) for column, _ in filled[:2])
        raise table.error(
            table.header,
            f"columns {first} and {second} are both headed as the answer to "
            f"{table.header.cell(filled[0][0])[:40]!r}. Say what one holds, as in "
            f"{option('column', {second: IGNORE})}.",
        )
    column, _ = (filled or values or claimed)[0]
    beside = {role: other for role, other in beside.items() if other != column}
    return AnswerColumns(column, beside.get("sense"), beside.get("unit"))


def _holds_senses(table: Table, column: int) -> bool:
    cells = {row.cell(column) for row in table.rows} - {""}
    return bool(cells - {"0"}) and all(map(_SENSE_ONLY.fullmatch, cells))


def _settle(table: Table, columns: Columns, labels: Labels, meanings: Mapping[int, str]) -> None:
    """Make the choices that depend on the whole header."""
    people, roles = columns.people, columns.roles
    if "started" in roles or "id" in people:
        # Microsoft Forms numbers its responses under ID, and that could pass for a student's.
        people["bare_id"] = [c for c in people.get("bare_id", []) if c and "started" in roles]
    if chosen := [column for column in people.get("id", []) if column in meanings]:
        for other in ("bare_id", "login", "student", "email"):
            people[other] = [column for column in people.get(other, []) if column in meanings]
        people["id"] = chosen
    columns.people = {person: found for person, found in people.items() if found}
    if "answer" in roles and len(labels.slots) == 1 and not (columns.boxes or columns.is_long):
        beside = roles.pop("sense", None), roles.pop("unit", None)
        columns.boxes[0, 0] = AnswerColumns(roles.pop("answer"), *beside)
    if not columns.is_long:
        columns.unused += [c for role, c in roles.items() if role not in ("time", "started")]


def why_unusable(table: Table, columns: Columns, labels: Labels) -> InputError | None:
    """Return the error to raise if this table were the only one that could hold answers."""
    if not (columns.boxes or columns.is_long):
        return InputError(
            f"{table.source}: no column holds answers among {table.headings()}. Head a column for "
            f"each part ({labels}), or give columns named part and answer; or say what a column "
            f"holds, as in {option('column', {'HEADING': '1a'})}."
        )
    if not columns.people.keys() & {"id", "bare_id", "login", "student", "email", "variant"}:
        return InputError(
            f"{table.source}: no column holds a student id, an email or a variant code among "
            f"{table.headings()}. Head one student_id, or name it with {option('id_column')}."
        )
    return None
