"""Files that carry the marks into a learning system, and their making from the roster alone."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from ...common.files.csv_files import inert
from ...generator.exam import Exam, Student
from .student_results import Grades

SYSTEMS = ("canvas", "moodle", "blackboard", "brightspace")
POINTS_POSSIBLE = "    Points Possible"
# Canvas takes any column whose title holds one of these for a total, and skips it.
CANVAS_TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade)")


@dataclass(frozen=True)
class Gradebook:
    system: str
    content: bytes
    suffix: str = ".csv"

    def write(self, folder: Path) -> None:
        """Write the file under a name that no other in `folder` has."""
        earlier = len(list(folder.glob(f"gradebook-{self.system}*")))
        stem = f"gradebook-{self.system}" + (f"-{earlier + 1}" if earlier else "")
        (folder / (stem + self.suffix)).write_bytes(self.content)


def mark_text(score: float) -> str:
    """Return a mark to two decimals at most, which every system keeps.

    >>> mark_text(17.5), mark_text(20), mark_text(6.6667)
    ('17.5', '20', '6.67')
    """
    return f"{score + 1e-9:.2f}".rstrip("0").rstrip(".")


def new_heading(system: str, title: str, max_score: float) -> str:
    """Return the heading that makes `system` add a column of marks."""
    title, most = " ".join(title.split()) or "Exam", mark_text(max_score)
    if system == "canvas":
        # A number in closing brackets would be read as the id of another assignment.
        return re.sub(r"\((\d+)\)$", r"\1", CANVAS_TOTAL.sub(r"\1-\2", title))
    if system == "blackboard":
        return f"{title.replace('|', '/')} [Total Pts: {most} Score]"
    if system == "brightspace":
        return f"{title} Points Grade <Numeric MaxPoints:{most}>"
    return title


def fresh_gradebook(system: str, grades: Grades, column: str | None, issued: Exam) -> Gradebook:
    """Return a file with a row for each student on the roster who has a mark, and for no other."""
    listed = {sheet.student for sheet in issued.sheets}
    heading = new_heading(system, column or issued.title, grades.max_score)
    marks = [
        (each.student, mark_text(each.score or 0))
        for each in grades.students
        if each.sat and each.student in listed
    ]
    # A roster that had nothing but logins has them for its ids.
    by_login = bool(marks) and all(who.id == who.login for who, _ in marks)
    if system == "canvas":
        names = Counter(sheet.student.name for sheet in issued.sheets if sheet.student)
        rows = [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", heading],
            [POINTS_POSSIBLE, "", "", "", "", mark_text(grades.max_score)],
            *([*_for_canvas(who, names[who.name] > 1), "", mark] for who, mark in marks),
        ]
    elif system == "moodle":
        rows = [["Username" if by_login else "ID number", "Email address", heading]]
        rows += ([who.id, who.email, mark] for who, mark in marks)
        if not all(who.email for who, _ in marks):  # one blank identifier stops the import
            rows = [[row[0], row[2]] for row in rows]
    elif system == "blackboard":
        rows = [
            ["Last Name", "First Name", "Username", "Student ID", heading],
            *([*_last_and_first(w.name), _login(w) or w.id, w.id, mark] for w, mark in marks),
        ]
    else:
        rows = [["Username" if by_login else "OrgDefinedId", heading, "End-of-Line Indicator"]]
        rows += ([who.id, mark, "#"] for who, mark in marks)
    text = io.StringIO()
    csv.writer(text).writerows(map(inert, row) for row in rows)
    # With no byte-order mark, which a system may take for part of the first heading.
    return Gradebook(system, text.getvalue().encode(errors="replace"))


def _for_canvas(student: Student, has_namesake: bool) -> list[str]:
    """Return a student's name, ID, SIS User ID and SIS Login ID."""
    login = _login(student) or student.email
    if student.canvas_id:
        sis_id = "" if student.id in (student.canvas_id, login) else student.id
        return [student.name, student.canvas_id, sis_id, login]
    # Where no id fits, Canvas goes by the name. With one that fits nobody, it asks.
    name = f"{student.name} ({student.id})" if has_namesake and student.name else student.name
    return [name, "", student.id, login]


def _login(student: Student) -> str:
    """Exams in format 1 do not say which alias is a login."""
    return student.login or next((alias for alias in student.aliases if not alias.isdecimal()), "")


def _last_and_first(name: str) -> tuple[str, str]:
    if "," in name:
        last, _, first = name.partition(",")
    else:
        first, _, last = name.rpartition(" ")
    return last.strip(), first.strip()
