"""How large a table may be. Each limit is well above what the largest courses bring."""

from dataclasses import dataclass

from ...common.errors import InputError

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_PACKING = 100  # unpacked size over packed, for all but small files
MAX_SHEETS = 200
MAX_ROWS = 1_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000


def too_large(source: str, limit: int, things: str) -> InputError:
    return InputError(
        f"{source} goes past the limit of {limit:,} {things}. Delete any stray cells far from the "
        "table and save it as CSV, or split it into several files."
    )


@dataclass
class Allowance:
    """Counts a file's rows and cells as they are read, so that a refusal comes early."""

    source: str
    rows: int = 0
    cells: int = 0

    def spend(self, width: int, rows: int = 1) -> None:
        self.rows += rows
        self.cells += width * rows
        if width > MAX_COLUMNS:
            raise too_large(self.source, MAX_COLUMNS, "columns")
        if self.rows > MAX_ROWS:
            raise too_large(self.source, MAX_ROWS, "rows")
        if self.cells > MAX_CELLS:
            raise too_large(self.source, MAX_CELLS, "cells")
