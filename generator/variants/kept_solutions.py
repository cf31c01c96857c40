"""The solutions of new variants, from when they are drawn until they are printed."""

from collections.abc import Sequence
from typing import IO


class KeptSolutions:
    """They wait in a temporary `file`, since those of a large class would not fit in memory."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._places: dict[str, tuple[int, list[int]]] = {}

    def add(self, code: str, packed: Sequence[bytes]) -> None:
        self._places[code] = self._file.seek(0, 2), list(map(len, packed))
        self._file.writelines(packed)

    def of(self, code: str) -> list[bytes]:
        """Return one for each question, or none for a variant that an earlier run drew."""
        start, sizes = self._places.get(code, (0, []))
        self._file.seek(start)
        return [self._file.read(size) for size in sizes]
