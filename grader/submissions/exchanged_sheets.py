"""An exam as it was sat, where some students answered a sheet that was not printed for them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import overload

from ...generator.exam import Exam, Sheet, Student, Variant

Changes = Mapping[int, tuple[int, Student | None]]  # sheet -> the sheet answered there, and by whom


def with_exchanges(exam: Exam, changes: Changes) -> Exam:
    if not changes:
        return exam
    sheets = list(exam.sheets)
    for sheet, (answered, student) in changes.items():
        sheets[sheet] = Sheet(exam.sheets[answered].code, student)
    return replace(exam, sheets=tuple(sheets), variants=_Exchanged(exam.variants, changes))


@dataclass(frozen=True, eq=False)
class _Exchanged(Sequence[Variant]):
    issued: Sequence[Variant]
    changes: Changes

    def __len__(self) -> int:
        return len(self.issued)

    def __iter__(self) -> Iterator[Variant]:
        for sheet, variant in enumerate(self.issued):
            yield self[sheet] if sheet in self.changes else variant

    @overload
    def __getitem__(self, index: int) -> Variant: ...
    @overload
    def __getitem__(self, index: slice) -> list[Variant]: ...
    def __getitem__(self, index: int | slice) -> Variant | list[Variant]:
        if isinstance(index, slice):
            return [self[sheet] for sheet in range(len(self))[index]]
        if index not in self.changes:
            return self.issued[index]
        answered, student = self.changes[index]
        return replace(self.issued[answered], student=student)
