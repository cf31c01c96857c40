"""The columns that say who a row is about, as people and learning systems head them."""

import re
from collections.abc import Sequence
from typing import Literal

from .table import Row, Table, plain

PersonField = Literal[
    "id", "bare_id", "login", "email", "student", "name", "first", "last", "role", "variant"
]
System = Literal["canvas", "moodle", "blackboard", "brightspace", "gradescope"]

_SPELLINGS: dict[PersonField, str] = {
    "id": """studentid studentnumber studentno studentnum studentnr studentidnumber studentcode sid
        sisuserid sisid orgdefinedid idnumber idno matric matricno matricnumber matriculationnumber
        matrikelnummer matrikelnr matricule matricula numeroetudiant numerodetudiant studentnummer
        rollno rollnumber regno registrationnumber candidatenumber candidateid candidateno
        universityid campusid emplid uin numerodidentification idnummer numerodeid
        学号 学籍番号 학번""",
    "bare_id": "id userid uid",
    "login": """username login loginid sisloginid netid user anmeldename benutzername
        nomdutilisateur nombredeusuario""",
    "email": """email emailaddress mail studentemail emailid emailadresse courriel adresseemail
        adressedecourriel correo correoelectronico direcciondecorreo
        direcciondecorreoelectronico""",
    "student": "student candidate",  # a name in some files and an id in others
    "name": """name fullname studentname displayname nomcomplet nombrecompleto vollstandigername
        nome naam фио 姓名 氏名 이름 الاسم""",
    "first": "firstname first givenname givennames forename vorname prenom nombre voornaam имя",
    "last": """lastname last surname familyname nachname nom nomdefamille apellido apellidos
        achternaam cognome sobrenome фамилия""",
    "role": "role roles rolle rol",
    "variant": "variant variantcode variantid code sheetcode examcode version variante",
}
_FIELDS = {plain(word): field for field, words in _SPELLINGS.items() for word in words.split()}
# A form asks a question: "What is your student ID? (8 digits)", or repeats a heading as "Name2".
_ASKING = re.compile(r"^(please)?(whatis|enter|type|write)?(your|the)?|(?<=\D)\d$")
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
    return _FIELDS.get(plain(heading)) or _FIELDS.get(name) or _FIELDS.get(_ASKING.sub("", name))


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
