"""Who gets a sheet, and with which code."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from ...problem_bank.dice import Dice
from ..codes import new_code
from ..exam import Seat, Student

MAX_SHEETS = 100_000


def numbered_students(number: int) -> tuple[Student, ...]:
    # The letter stops a spreadsheet from dropping the zeros.
    return tuple(Student(f"S{index:03}") for index in range(1, number + 1))


def seat_students(
    students: Sequence[Student], spares: int, issued: Sequence[Seat], fingerprint: str
) -> tuple[tuple[Seat, ...], dict[str, str]]:
    """Return all seats in printing order, and for each new one its code and whose it is.

    The new ones come in an order that the roster's order does not affect. Issued seats stay, those
    of students who have left the roster too.
    """
    earlier = _earlier_seats(students, issued)
    old_spares = [seat for seat in issued if seat.student is None]
    owners = [f"student {student.id}" for student in students if student.id not in earlier]
    new_spares = [f"spare {number}" for number in range(len(old_spares), spares)]
    taken, codes = {seat.code for seat in issued}, {}
    # Shorter ids first: a later intake, with higher numbers, then tends to be dealt later too.
    for owner in sorted(owners, key=lambda owner: (len(owner), owner)) + new_spares:
        options = (new_code(Dice("code", fingerprint, owner, attempt)) for attempt in count())
        codes[owner] = next(code for code in options if code not in taken)
        taken.add(codes[owner])
    seats = [
        earlier.get(student.id) or Seat(codes[f"student {student.id}"], student)
        for student in students
    ]
    seated = {seat.code for seat in seats}
    seats += [seat for seat in issued if seat.student and seat.code not in seated]
    seats += old_spares + [Seat(codes[owner], None) for owner in new_spares]
    return tuple(seats), {code: owner for owner, code in codes.items()}


def _earlier_seats(students: Sequence[Student], issued: Sequence[Seat]) -> dict[str, Seat]:
    """Find each student's seat, also if a spreadsheet has since dropped the id's leading zeros."""
    known = {seat.student.id: seat.code for seat in issued if seat.student}
    present = {student.id for student in students}
    gone = [old for old in known if old not in present]
    loose = {_loosely(old): old for old in gone}
    alike = Counter(map(_loosely, [*gone, *(present - known.keys())]))
    seats = {}
    for student in students:
        key = _loosely(student.id)
        old = student.id if student.id in known else loose.get(key) if alike[key] == 2 else None
        if old is not None:
            seats[student.id] = Seat(known[old], replace(student, id=old))
    return seats


def _loosely(student_id: str) -> str:
    return student_id.casefold().lstrip("0")
