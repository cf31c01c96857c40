"""The columns that say who a row is about, as people and learning systems head them."""

import re
from collections.abc import Sequence
from typing import Literal

from .cells import DateCell
from .table import Row, Table, plain

PersonField = Literal[
    "id", "bare_id", "login", "email", "student", "name", "first", "last", "role", "variant"
]
System = Literal["canvas", "moodle", "blackboard", "brightspace", "gradescope"]

_SPELLINGS: dict[PersonField, str] = {
    "id": """studentid studentnumber studentno studentnum studentnr studentidnumber studentcode sid
        sisuserid sisid orgdefinedid idnumber idno matric matricno matricnumber matriculationnumber
        matrikelnummer matrikelnr matrikel matrnr matricule matricula matricola numerodimatricola
        numerodematricula numeroetudiant numerodetudiant studentnummer studentennummer
        rollno rollnumber regno registrationnumber candidatenumber candidateid candidateno
        universityid campusid emplid uin numerodidentification idnummer numerodeid
        numerodeidentificacao numerodeidentificacion numerodealuno numerodeestudiante
        codiceidentificativo 学号 學號 学籍番号 학번""",
    "bare_id": "id userid uid",
    "login": """username login loginid sisloginid netid user anmeldename benutzername
        nomdutilisateur nombredeusuario nomedeusuario nomedeutilizador nomeutente gebruikersnaam""",
    "email": """email emailaddress mail studentemail emailid emailadresse courriel adresseemail
        adressedecourriel adressedemessagerie correo correoelectronico direcciondecorreo
        direcciondecorreoelectronico enderecodeemail indirizzoemail emailadres""",
    "student": "student candidate",  # a name in some files and an id in others
    "name": """name fullname studentname displayname nomcomplet nombrecompleto vollstandigername
        nome nomecompleto naam volledigenaam фио 姓名 氏名 이름 الاسم""",
    "first": """firstname first givenname givennames forename vorname prenom nombre voornaam
        primeironome nomeproprio имя""",
    "last": """lastname last surname familyname nachname familienname nom nomdefamille apellido
        apellidos primerapellido segundoapellido achternaam cognome sobrenome apelido фамилия""",
    "role": "role roles rolle rol",
    "variant": "variant variantcode variantid code sheetcode examcode version variante",
}
_FIELDS = {plain(word): field for field, words in _SPELLINGS.items() for word in words.split()}
# A form asks a question: "What is your student ID? (8 digits)", or repeats a heading as "Name2".
_ASKING = re.compile(r"^(please)?(whatis|enter|type|write)?(your|the)?|(?<=\D)\d$")
_YOUR = re.compile(r"(?i)^.*\b(ihre?|deine?|votre|ton|tu|su|seu|sua|tuo|tua|jouw|je|uw) ")
# What a register or a learning system keeps about a student, besides who they are.
_RECORD = re.compile(
    r"(?i)(?<![^\W_])(sections?|groups?|gruppen?|groupes?|grupos?|grupp[oi]|groep(en)?|class|room"
    r"|seat|team|tutor(ial)?|lab|course|program(me)?|major|department|institution|year|age|birth"
    r"|dob|(tele)?phone|mobile|telefon|city|country|gender|status|availability|attempts?"
    r"|duration|minutes|seconds|time|pages?|(submission|response|question)[ _]?id)(?![^\W_])"
)
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_TIME = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}\b|.{0,30}\b\d\d?:\d\d\b.{0,16}$")
_NUMBERED = re.compile(r"^\d+[.)]\s+")
_SUMMARIES = {"total", "totals", "average"}  # not Max, Min, Mean or Sum, which are also names


def field_of(heading: str) -> PersonField | None:
    """Return what a column says about a student, if anything.

    >>> field_of("What is your student ID? (8 digits)"), field_of("Student ID [Score]")
    ('id', None)
    """
    heading = heading[:200]
    if heading.endswith("]"):  # the score and feedback that a Google quiz adds to each question
        return None
    asked = re.split(r"[(?:\n]|\s(?:printed|shown|on|from|as)\s", _NUMBERED.sub("", heading))[0]
    name = plain(asked.replace("#", "no"))
    spellings = name, _ASKING.sub("", name), plain(_YOUR.sub("", asked))
    return _FIELDS.get(plain(heading)) or next(filter(None, map(_FIELDS.get, spellings)), None)


def is_record_heading(heading: str) -> bool:
    """Tell whether a heading is that of a section, a room, an attempt's number or the like."""
    return len(heading) < 40 and bool(_RECORD.search(heading))


def is_email(cell: str) -> bool:
    return len(cell) < 300 and bool(_EMAIL.fullmatch(cell))


def is_time(cell: str) -> bool:
    """Tell whether a cell is a date or a time, in any language.

    >>> is_time("3/4/26"), is_time("4. März 2026 10:05"), is_time("20/3")
    (True, True, False)
    """
    return isinstance(cell, DateCell) or bool(_TIME.match(cell))


def is_counter(cells: Sequence[str]) -> bool:
    """Tell whether cells could be numbering their rows. A deleted response leaves a gap.

    >>> is_counter(["1", "2", "4"]), is_counter(["2", "1"]), is_counter(["1007", "1008"])
    (True, False, False)
    """
    if not (cells and all(re.fullmatch(r"[1-9]\d{0,5}|0", cell) for cell in cells)):
        return False
    numbers = list(map(int, cells))
    return numbers == sorted(set(numbers)) and numbers[0] < 5 and numbers[-1] < 2 * len(cells) + 3


def numbers_responses(table: Table) -> bool:
    """Tell whether a table starts as Microsoft Forms does: a counter, a start and an end."""

    def fits(row: Row) -> bool:
        # A spreadsheet may have saved the times as its count of days.
        times = (
            is_time(cell) or re.fullmatch(r"[45]\d{4}[.,]\d+", cell) for cell in row.cells[1:3]
        )
        return bool(re.fullmatch(r"[1-9]\d{0,3}", row.cell(0))) and sum(map(bool, times)) == 2

    rows, is_bare = table.rows[:20], field_of(table.header.cell(0)) in (None, "bare_id")
    return is_bare and 2 * sum(map(fits, rows)) > len(rows)


def person_columns(headings: Sequence[str]) -> dict[PersonField, list[int]]:
    """Return the columns of each field that is there, from left to right."""
    columns: dict[PersonField, list[int]] = {}
    for column, heading in enumerate(headings):
        if field := field_of(heading):
            columns.setdefault(field, []).append(column)
    return columns


def system_of(table: Table) -> System | None:
    """Return the learning system whose export has this table's headings."""
    names = set(map(plain, table.header.cells))
    if {"id", "section"} <= names and names & {"student", "lastname"}:
        return "canvas"
    if names & {"orgdefinedid", "endoflineindicator"}:
        return "brightspace"
    if {"lastname", "username"} <= names and "emailaddress" not in names:
        return "blackboard"
    if {"sid", "email"} <= names:
        return "gradescope"
    if names & {"emailaddress", "identifier", "idnumber"} and not names & {"studentid", "id"}:
        return "moodle"
    return None


def is_not_a_person(row: Row) -> bool:
    """Whether a row is one that Canvas adds, a line of totals or a comment."""
    first = next(filter(None, row.cells)).lower()
    return (
        first.rstrip(":") in _SUMMARIES
        or first.startswith(("points possible", "manual posting", "# "))
        or first == "muted"
    )
