"""Who gets a sheet, and with which code."""

import json
from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from itertools import count

from ...problem_bank.seeded_random import SeededRandom
from ..codes import new_code
from ..exam import Sheet, Student
from ..problem import Problem

MAX_SHEETS = 100_000


def numbered_students(number: int) -> tuple[Student, ...]:
    # The letter stops a spreadsheet from dropping the zeros.
    return tuple(Student(f"S{index:03}") for index in range(1, number + 1))


def new_owners(students: Sequence[Student], spares: int, issued: Sequence[Sheet]) -> list[str]:
    """Return whose sheets are yet to be made, in an order that the roster's does not affect."""
    earlier = earlier_sheets(students, issued)
    owners = [_owner(student) for student in students if student.id not in earlier]
    # Shorter ids first: a later intake, with higher numbers, then tends to be drawn later too.
    owners.sort(key=lambda owner: (len(owner), owner))
    had = sum(sheet.student is None for sheet in issued)
    return owners + [f"spare {number}" for number in range(had, spares)]


def code_for(
    fingerprint: str, owner: str, problems: Sequence[Problem], taken: Container[str]
) -> str:
    """Return a code that depends on the problems, so that no other key can mark this sheet."""
    asked = [
        [problem.structure or problem.values, [part.quantity for part in problem.parts]]
        for problem in problems
    ]
    # The marking rules have a say in the options, and so in what a letter means.
    options = [each.value for problem in problems for p in problem.numbers for each in p.options]
    content = json.dumps([asked, [problem.limits for problem in problems], *options])
    codes = (
        new_code(SeededRandom("code", fingerprint, owner, content, attempt)) for attempt in count()
    )
    return next(code for code in codes if code not in taken)


def all_sheets(
    students: Sequence[Student], issued: Sequence[Sheet], codes: Mapping[str, str]
) -> tuple[Sheet, ...]:
    """Return the sheets in printing order, given the code of each of the `new_owners`.

    Issued sheets stay, those of students who have left the roster too.
    """
    earlier = earlier_sheets(students, issued)
    sheets = [
        earlier.get(student.id) or Sheet(codes[_owner(student)], student) for student in students
    ]
    assigned = {sheet.code for sheet in sheets}
    sheets += [sheet for sheet in issued if sheet.student and sheet.code not in assigned]
    sheets += [sheet for sheet in issued if sheet.student is None]
    return (*sheets, *(Sheet(code, None) for code in codes.values() if code not in assigned))


def _owner(student: Student) -> str:
    return f"student {student.id}"


def earlier_sheets(students: Sequence[Student], issued: Sequence[Sheet]) -> dict[str, Sheet]:
    """Find each student's sheet, also if a spreadsheet has since rewritten their id as a number,
    or if the earlier roster knew them only by their email."""
    known = {sheet.student.id: sheet.code for sheet in issued if sheet.student}
    present = {student.id for student in students}
    gone = [old for old in known if old not in present]
    loose = {_loosely(old): old for old in gone}
    alike = Counter(map(_loosely, [*gone, *(present - known.keys())]))
    emails, sheets = Counter(student.email.casefold() for student in students), {}
    for student in students:
        key = _loosely(student.id)
        old = student.id if student.id in known else loose.get(key) if alike[key] == 2 else None
        if old is not None:
            sheets[student.id] = Sheet(known[old], replace(student, id=old))
        elif emails[email := student.email.casefold()] == 1 == alike[email] and email in loose:
            kept = replace(student, id=loose[email], aliases=(student.id, *student.aliases))
            sheets[student.id] = Sheet(known[kept.id], kept)
    return sheets


def _loosely(student_id: str) -> str:
    return student_id.casefold().lstrip("0").removesuffix(".0")
