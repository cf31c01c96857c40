"""Invented exports of each system, and the exact bytes that must come back.

Ann scores 8.5 of 10 and José 6; Bo is absent. «old|new» marks all that may change in a file.
The headings that are not English are model-translated.
"""

import codecs
import re
from dataclasses import astuple

import pytest
from openpyxl import Workbook
from small_exam import STUDENTS, store_exam

from kingpost.generator import read_exam
from kingpost.generator.exam import Student
from kingpost.grader import read_roster
from kingpost.jobs import generate, grade
from kingpost.statics import InputError

ANSWERS = {
    "007": {"1a": "12.5", "1b": "30", "2a": "8"},
    "s002": {"1a": "41", "1b": "-17.25"},
}
CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section"
EXPORTS = {
    "canvas: other cells": f"""{CANVAS},Notes,Midterm (501),Resit: Midterm (502),Current Score
    Points Possible,,,,,,10.00,10.00,(read only)
"Doe, Ann",101,="007",adoe,A,"=1+1 ""so""
 she says",«|8.5», -,'-3
"Núñez, José",102,s002,jnunez,A\xa01, +2 ,«3.00|6»,EX,@x

"Li, Bo",103,s003,bli,A,,4.00,,
""",
    "canvas: thousands": f"""{CANVAS},Midterm (501)
    Points Possible,,,,,"1,000.00"
"Doe, Ann",101,007,adoe,A,«|850»
"Núñez, José",102,s002,jnunez,A,«|600»""",
    "canvas: German numbers": f"""{CANVAS.replace(",", ";")};Midterm (501);Final Score
;;;;;Manuelle Veröffentlichung;
    Mögliche Punkte;;;;;1.005,00;(schreibgeschützt)
Doe, Ann;101;007;adoe;1.1;«|854,25»;12,50
Núñez, José;102;s002;jnunez;1.1;ex;0,00
""",
    "canvas: French numbers": f"""{CANVAS.replace(",", ";")};Midterm (501)
    Points Possible;;;;;2\xa0000,00
Doe, Ann;101;007;adoe;A;«|1700»
Núñez, José;102;s002;jnunez;A;«|1200»
""",
    "canvas: a new column": f"""{CANVAS},Mid 1 (501),«|Midterm,»Final Score
,,,,,Manual Posting,«|,»
    Points Possible,,,,,5.00,«|10,»(read only)
"Doe, Ann",101,007,adoe,A,1.00,«|8.5,»20.00
,,,,,,«|,»
"Núñez, José",102,s002,jnunez,A«|,,6»
""",
    "canvas: no row of maximums": """LastName,FirstName,ID,SIS Login ID,Section«|,Midterm»
«|    Points Possible,,,,,10
»Doe,Ann,101,adoe,A«|,8.5»
Núñez,José,102,jnunez,A«|,6»
""",
    "canvas: its own number is another's id": f"""{CANVAS},Midterm (501)
    Points Possible,,,,,10.00
"Roe, Cy",7,s009,croe,A,
"Doe, Ann",101,,,A,«|8.5»
"Núñez, José",102,s002,jnunez,A,«|6»
""",
    "canvas: sorted in a spreadsheet": """ID,Student,Section,Midterm (501)
102,"Núñez, José",A,«|12»
101,"Doe, Ann",A,«|17»
103,"Li, Bo",A,
104,"Roe, Cy",A,
,Points Possible,,2.00E+01
""",
    "moodle: worksheet": """Identifier,"Full name","Email address",Grade,"Maximum Grade",Feedback
"Participant 7","Ann Doe",ann@example.edu,«|17»,20.00,"- check BC"
"Participant 8","José Núñez",jose@example.edu,«1.00|12»,20.00,"+1 for neat work"
"Participant 9","Bo Li",bo@example.edu,,20.00,-
""",
    "moodle: German worksheet": """ID,"Vollständiger Name",Status,Bewertung,Bestwertung,Geändert
Teilnehmer/in7,"Ann Doe",,"«10,00|8,5»","10,00",-
Teilnehmer/in8,"José Núñez",,"«10,00|6»","10,00",-
""",
    "moodle: Spanish worksheet": """Identificador;Buzón;Calificación;"Calificación máxima"
"Participante 7";ann@example.edu;«|850»;"1000,00"
"Participante 8";jose@example.edu;«|600»;"1000,00"
""",
    "moodle: French sheet": """Identifiant,"Nom complet","Adresse de courriel",Note,"Note maximale"
Participant7,"Ann Doe",ann@example.edu,«|"4,25"»,"5,00"
Participant8,"José Núñez",jose@example.edu,«|3»,"5,00"
""",
    "moodle: logins": """First name,Last name,Username,Quiz:Midterm (Real),Quiz:Midterm (Feedback)
Ann,Doe,adoe,«-|8.5»,-
José,Núñez,jnunez,«-|6»,-
Bo,Li,bli,-,-
""",
    "moodle: German": """Vorname;Nachname;ID-Nummer;Aufgabe: Midterm (Punkte);Kurs gesamt (Punkte)
Ann;Doe;007;«-|8.5»;3.50
José;Núñez;s002;«-|6»;-
""",
    "moodle: French": """Prénom\tNom\tNuméro d’identification\tDevoir\xa0: Midterm (Brut)
Ann\tDoe\t007\t«-|8.5»
José\tNúñez\ts002\t«-|6»
""",
    "moodle: Spanish participants": """Nombre,Apellido(s),"Dirección de correo",Grupos«|,Midterm»
Ann,Doe,ann@example.edu,A«|,8.5»
José,Núñez,jose@example.edu,«|,6»
""",
    "moodle: a new column": """Class of 2027
First name,Last name,Email address,Resit: Midterm (Real)«|,Midterm»
Ann,Doe,ann@example.edu,-«|,8.5»
José,Núñez,jose@example.edu,-«|,6»
Bo,Li,bo@example.edu,2.00«|,»
""",
    "blackboard: all quoted": """"Last Name"\t"Username"\t"Midterm [Total Pts: 1,000 Score] |12"
"Doe"\t"adoe"\t"«|850»"
"Núñez"\t"jnunez"\t"«Needs Grading|600»"
"Li"\t"bli"\t""
""",
    "blackboard: a new column": """"Last Name","Username"«|,"Midterm [Total Pts: 10 Score]"»
"Doe","adoe"«|,"8.5"»
"Núñez","jnunez"«|,"6"»
"Li","bli"«|,""»
""",
    "blackboard: German": """Nachname\tBenutzername\tMidterm [Gesamtpunkte: 12,5 Punktzahl] |12
Doe\tadoe\t«|10,63»
Núñez\tjnunez\t«|7,5»
""",
    "blackboard: no known heading": """Efternamn;Användarnamn;Midterm [Totalt: 20 Poäng] |12
Doe;adoe;«|17»
Núñez;jnunez;«|12»
""",
    "brightspace: a column": """OrgDefinedId,«Last Name,|»Midterm Points Grade <Numeric \
MaxPoints:20 Weight:5>,Notes Text Grade <Text>,End-of-Line Indicator
#007,«Doe,|»«|17»,- late,#
#s002,«Núñez,|»«|12»,"très bien",#
""",
    "brightspace: a new column": """Username,«|Midterm Points Grade <Numeric MaxPoints:10>,»\
End-of-Line Indicator
#adoe,«|8.5,»#
#jnunez,«|6,»#
#bli,«|,»#
""",
    "brightspace: no closing mark": """OrgDefinedId,Midterm Points Grade«|,End-of-Line Indicator»
#007,«|8.5,#»
#s002,«|6,#»
""",
}
SAVED_AS = [
    (b"", "utf-8", "\n"),
    (codecs.BOM_UTF8, "utf-8", "\r\n"),
    (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
    (codecs.BOM_UTF16_BE, "utf-16-be", "\n"),
    (b"", "utf-16-le", "\r\n"),
    (b"", "cp1252", "\r"),
]


@pytest.fixture
def fill(tmp_path):
    def run(book, students=STUDENTS, answers=ANSWERS, **options):
        store_exam(tmp_path / "exam", students)
        if isinstance(book, str) and "\n" in book:
            book = book.encode()
        book = ("book.csv", book) if isinstance(book, bytes) else book
        result = grade(tmp_path / "exam", answers, tmp_path / "out", gradebook=[book], **options)
        [path] = (tmp_path / "out").glob("gradebook-*")
        return path, " ".join(result.notes)

    return run


def side(text, which):
    return re.sub(r"«([^|]*)\|([^»]*)»", rf"\{which}", text)


@pytest.mark.parametrize(("mark", "encoding", "line_end"), SAVED_AS)
@pytest.mark.parametrize("name", EXPORTS)
def test_only_the_marks_change(fill, name, mark, encoding, line_end):
    before, after = (
        mark + side(EXPORTS[name], which).replace("\n", line_end).encode(encoding)
        for which in (1, 2)
    )
    path, _ = fill(before)
    assert path.stem == f"gradebook-{name.partition(':')[0]}"
    assert path.read_bytes() == after


def test_stray_bytes_mixed_line_ends_and_a_stated_separator_stay(fill):
    text = (
        "sep=;\r\nName;Email address;Midterm\nAnné Döe;ann@example.edu;«|8.5»\r"
        "Jos\udce9;jose@example.edu;«|6»\r\n\r\n\x1a"
    )
    before, after = (side(text, which).encode(errors="surrogateescape") for which in (1, 2))
    assert fill(before)[0].read_bytes() == after


def test_a_workbook_goes_back_as_csv_with_its_remarks_and_no_formula(fill, tmp_path):
    book = Workbook()
    book.active.append(["Email address", "Quiz: Midterm (Real)", "Remark", "Other"])
    book.active.append(["ann@example.edu", "-", "- très bien, Ann", "@SUM(1)"])
    book.active.append(["jose@example.edu", 2.5])
    book.save(tmp_path / "book.xlsx")
    assert fill(tmp_path / "book.xlsx")[0].read_bytes().decode().splitlines()[1:] == [
        'ann@example.edu,8.5,"- très bien, Ann",\'@SUM(1)',
        "jose@example.edu,6,,",
    ]


WORKSHEET = "Identifier,Email address,Grade,Maximum Grade\nParticipant 1,ann@example.edu,,"


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (f"{WORKSHEET}1.000\n", "could be 1000 or 1"),
        (f"{WORKSHEET}Pass\n", "does not take points"),
        ("Last Name,Username,Midterm [Total Pts: up to 9 Score] |1\nD,adoe,\n", "not take points"),
        ("Last Name,Username,Midterm [Total Pts: 9 Letter] |1\nD,adoe,\n", "not take points"),
        ("ID number,Email address\n007,jose@example.edu\n", "row 2: it fits both 007 and s002"),
        ("ID number,Email address\n007,\n,ann@example.edu\n", "two rows fit 007, 2 and 3"),
        (f"{CANVAS},Midterm (1),Midterm (2)\nAnn,101,007,adoe,A,,\n", "could each take the marks"),
        ('Name,ID number,Midterm\n\u200b"Doe, Ann",007,\n', "row 2: its quotes"),
        ("Fruit,Price\nApple,2\n", "not those of a Canvas"),
    ],
)
def test_what_has_two_readings_or_none_is_refused(fill, book, message):
    with pytest.raises(InputError, match=message):
        fill(book)


def test_titles_that_differ_only_in_a_point_are_not_confused(fill):
    book = f"{CANVAS},Quiz 11 (1)\n    Points Possible,,,,,10.00\nAnn,101,007,adoe,A,2.00\n"
    path, notes = fill(book, gradebook_column="Quiz 1.1")
    assert path.read_text(encoding="utf-8").endswith("A,2.00,8.5\n")
    assert "new column" in notes


def test_a_title_that_the_code_page_lacks_is_refused(fill):
    with pytest.raises(InputError, match="cp1252, which cannot spell 'Тест'"):
        fill("Name,ID number\nJosé,s002\n".encode("cp1252"), gradebook_column="Тест")


NAMESAKES = (Student("007", "Wei Li"), Student("s002", "Li, Wei"), Student("s003", "Bo Li"))


def test_a_shared_name_alone_gets_no_mark(fill):
    rows = "".join(f"Participant {n},{each.name!r},,10\n" for n, each in enumerate(NAMESAKES))
    book = "Identifier,Full name,Grade,Maximum Grade\n" + rows.replace("'", '"')
    path, notes = fill(book, NAMESAKES, ANSWERS | {"s003": {"2a": "21"}})
    assert re.findall(r",(\d*),10", path.read_text(encoding="utf-8")) == ["", "", "4"]
    assert "no row for 007, s002" in notes


@pytest.mark.parametrize(
    ("roster", "rows"),
    [
        (
            f'{CANVAS}\n"Li, Wei",101,,wli1,A\n"Li, Wei",102,s2,20451,A\nZoë,103,,,A\n',
            ['"Li, Wei",101,,wli1', '"Li, Wei",102,s2,20451', "Zoë,103,,"],
        ),
        (
            "Student,ID,Section\n    Points Possible,,\nWei,101,A\nWei,102,A\nZoë,103,A\n",
            ["Wei,101,,", "Wei,102,,", "Zoë,103,,"],
        ),
        (  # not from Canvas, so these numbers are not its own
            "Student,ID,Section\nWei,101,A\nWei,102,A\nZoë,103,A\n",
            ["Wei (101),,101,", "Wei (102),,102,", "Zoë,,103,"],
        ),
    ],
)
def test_a_fresh_canvas_file_has_the_rosters_ids(fill, tmp_path, roster, rows):
    (tmp_path / "class.csv").write_text(roster, encoding="utf-8")
    students = read_roster(tmp_path / "class.csv")
    path, _ = fill("canvas", students, {each.id: {"1a": "0"} for each in students})
    lines = path.read_bytes().decode().splitlines()
    assert lines[0].startswith("Student,")
    assert lines[2:] == [f"{row},,0" for row in rows]


def test_a_list_of_students_keeps_their_logins_in_the_stored_exam(tmp_path):
    students = (Student("wli", "Wei", "", ("101",), "wli", "101"), Student("s2"))
    (tmp_path / "e.toml").write_text('seed = 1\n[[questions]]\nfamily = "howe"', encoding="utf-8")
    generate(tmp_path / "e.toml", tmp_path / "exam", roster=students, format="none")
    stored = [astuple(sheet.student) for sheet in read_exam(tmp_path / "exam").sheets]
    assert stored == list(map(astuple, students))


@pytest.mark.parametrize("system", ["moodle", "brightspace"])
def test_ids_that_are_logins_are_headed_so(fill, system):
    students = [Student(name, login=name) for name in ("adoe", "jnunez", "bli")]
    path, _ = fill(system, students, {"adoe": {"2a": "8"}})
    assert re.match(r"Username,.*\nadoe,4\b", path.read_text(encoding="utf-8"))
