"""A small exam that can be scanned, for invented students, and simulated pages of it."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from PIL import Image
from small_exam import read_rows

from kingpost.generator.stored import read_exam
from kingpost.jobs import generate, scan
from kingpost.scanner.layout import boxes_by_page
from kingpost.scanner.simulation import filled_pages
from kingpost.scanner.store import ScanStore

EXAM = """seed = "{seed}"
scan = true
[[questions]]
family = "pratt"
method = "sections"
[[questions]]
family = "pratt"
kind = "zero_force"
"""
# Plain to read, and far from any key, so that no rival reading of them could earn a mark.
FIRST = {"1a": "-4203.5", "1b": "6024.8 C", "1c": "8502 T"}
SECOND = {"1a": "5846", "1b": "2360.4 T", "1c": ""}


@dataclass(frozen=True)
class ScannedExam:
    """Two students and a spare sheet. Page 1 is the cover, and page 2 has question 1's boxes."""

    folder: Path

    @classmethod
    def make(cls, home, seed="scanning"):
        (home / "exam.toml").write_text(EXAM.format(seed=seed), encoding="utf-8")
        generate(home / "exam.toml", home / "exam", count=2, spares=1, solutions=False)
        return cls(home / "exam")

    @cached_property
    def stored(self):
        return read_exam(self.folder)

    @property
    def codes(self):
        return [sheet.code for sheet in self.stored.sheets]

    def boxes(self, part, sheet=0):
        pages = boxes_by_page(self.stored, self.stored.variants[sheet])
        return next(page[part] for page in pages if part in page)

    def page(self, answers, sheet=0, number=2, seed=0):
        for index, page in enumerate(
            filled_pages(self.folder, {self.codes[sheet]: answers}, seed), 1
        ):
            if index == number:
                return page
        raise AssertionError(f"there is no page {number}")

    def scan(self, home, **images):
        """Save each image as a PNG under its keyword, and scan them into home/read."""
        for name, image in images.items():
            Image.fromarray(image).save(home / f"{name}.png", compress_level=1)
        return scan(self.folder, [home / f"{name}.png" for name in images], home / "read")

    def store(self, home):
        return ScanStore(self.stored, home / "read")

    def read(self, home, sheet=0, parts=("1a", "1b", "1c")):
        """Return these cells of a sheet's row in answers.csv, or None if it has no row."""
        for row in read_rows(home / "read/answers.csv"):
            if row["variant"] == self.codes[sheet]:
                return {part: row[part].lstrip("'") for part in parts}
        return None


def reported(home, problem):
    return [row for row in read_rows(home / "read/report.csv") if row["problem"] == problem]
