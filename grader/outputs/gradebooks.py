"""Files that carry the marks into a learning system, and their making from the roster alone."""

import csv
import io
import re
from collections.abc import Sequence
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
    rows: Sequence[Sequence[str]]
    separator: str = ","
    encoding: str = "utf-8"

    def write(self, folder: Path) -> Path:
        """Write the file under a name that no other in `folder` has."""
        earlier = len(list(folder.glob(f"gradebook-{self.system}*")))
        stem = f"gradebook-{self.system}" + (f"-{earlier + 1}" if earlier else "")
        path = folder / (stem + (".txt" if self.separator == "\t" else ".csv"))
        text = io.StringIO()
        # Moodle's "-" for no grade is no formula, and must come back as it went.
        rows = ([cell if cell == "-" else inert(cell) for cell in row] for row in self.rows)
        csv.writer(text, delimiter=self.separator).writerows(rows)
        wide = self.encoding.startswith("utf-16")
        encoding = "utf-16" if wide else "utf-8" if text.getvalue().isascii() else "utf-8-sig"
        path.write_bytes(text.getvalue().encode(encoding, "replace"))
        return path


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
    if system == "canvas":
        rows = [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", heading],
            [POINTS_POSSIBLE, "", "", "", "", mark_text(grades.max_score)],
            *([who.name, "", who.id, _login(who) or who.email, "", mark] for who, mark in marks),
        ]
    elif system == "moodle":
        rows = [["ID number", "Email address", heading], *([w.id, w.email, m] for w, m in marks)]
        if not all(who.email for who, _ in marks):  # one blank identifier stops the import
            rows = [[row[0], row[2]] for row in rows]
    elif system == "blackboard":
        rows = [
            ["Last Name", "First Name", "Username", "Student ID", heading],
            *([*_last_and_first(w.name), _login(w) or w.id, w.id, mark] for w, mark in marks),
        ]
    else:
        rows = [["OrgDefinedId", heading, "End-of-Line Indicator"]]
        rows += ([who.id, mark, "#"] for who, mark in marks)
    return Gradebook(system, rows)


def _login(student: Student) -> str:
    return next((alias for alias in student.aliases if not alias.isdecimal()), "")


def _last_and_first(name: str) -> tuple[str, str]:
    if "," in name:
        last, _, first = name.partition(",")
    else:
        first, _, last = name.rpartition(" ")
    return last.strip(), first.strip()
