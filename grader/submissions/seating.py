"""An exam as it was sat, where some students answered a sheet that was not printed for them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import overload

from ...generator.exam import Exam, Seat, Student, Variant

Changes = Mapping[int, tuple[int, Student | None]]  # seat -> the sheet answered there, and by whom


def reseated(exam: Exam, changes: Changes) -> Exam:
    if not changes:
        return exam
    seats = list(exam.seats)
    for seat, (sheet, student) in changes.items():
        seats[seat] = Seat(exam.seats[sheet].code, student)
    return replace(exam, seats=tuple(seats), variants=_Reseated(exam.variants, changes))


@dataclass(frozen=True, eq=False)
class _Reseated(Sequence[Variant]):
    issued: Sequence[Variant]
    changes: Changes

    def __len__(self) -> int:
        return len(self.issued)

    def __iter__(self) -> Iterator[Variant]:
        for seat, variant in enumerate(self.issued):
            yield self[seat] if seat in self.changes else variant

    @overload
    def __getitem__(self, index: int) -> Variant: ...
    @overload
    def __getitem__(self, index: slice) -> list[Variant]: ...
    def __getitem__(self, index: int | slice) -> Variant | list[Variant]:
        if isinstance(index, slice):
            return [self[seat] for seat in range(len(self))[index]]
        if index not in self.changes:
            return self.issued[index]
        sheet, student = self.changes[index]
        return replace(self.issued[sheet], student=student)
