"""From scans of an exam's sheets to a table of answers, with the doubts marked in it."""

import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..common.errors import InputError, option
from ..common.files.inputs import AnyPath, Upload
from ..common.progress import Progress, counted
from ..generator.stored import EXAM_FILE, read_exam
from .shared import File, Outcome, as_file, as_list, as_path

_OURS = ("answers*.csv", "report.csv", "scans.sqlite*", "pages/*.jpg", "students/*.pdf")
_GENERATED = ("instructor", "students", "solutions", "print.pdf", "answers.csv")  # and so no scans
_MOST_NAMED = 10  # of one kind of problem; the report has them all


@dataclass(frozen=True)
class Scanned(Outcome):
    """The counts are of all that the folder holds, from this run and earlier ones."""

    pages: int
    answers: int
    doubts: int
    missing: int  # pages, of the sheets that have any


def scan(
    exam: AnyPath, scans: Iterable[File], out: AnyPath, *, progress: Progress | None = None
) -> Scanned:
    """Read `scans` of the exam in the folder `exam`, and add them to the folder `out`.

    A scan is a PDF, TIFF, JPEG or PNG file, or a folder or zip of them.
    """
    exam, out = as_path("exam", exam), as_path("out", out)
    given = [as_file("scans", item) for item in as_list("scans", scans)]
    stored = read_exam(exam)
    if stored.scan is None:
        raise InputError(
            f"{exam}: its sheets have no corner codes or cells, so they cannot be scanned. "
            "Put scan = true in the exam file before you generate and print."
        )
    _check_places(given, out)
    # These bring in OpenCV, which no other job should wait for.
    from ..render.file_names import file_stems
    from ..scanner.files import find_files
    from ..scanner.reading import add_files
    from ..scanner.store import ScanStore

    target, sheets = out.resolve(), exam.resolve()

    def is_ours(path: Path) -> bool:
        path = path.resolve()
        return _is_output(path, target) or any(path.is_relative_to(sheets / n) for n in _GENERATED)

    with tempfile.TemporaryDirectory(prefix="kingpost-") as scratch:
        files, faults = find_files(given, Path(scratch), is_ours)
        if given and not files:
            named = [f"{name}: {fault}" for name, fault in faults.items()][:_MOST_NAMED]
            empty = f"{given[0]} holds no scans. Give PDF, TIFF, JPEG or PNG files."
            raise InputError("\n".join(named) or empty)
        store = ScanStore(stored, out, create=bool(given))
        notes = add_files(store, files, faults, progress)

    for sheet in counted(stored.sheets, len(stored.sheets), "Finding doubts", progress):
        store.answers(sheet.code)
    notes += store.write_answers()
    pdfs = store.write_pdfs(file_stems(stored.sheets))
    answers, report = store.answers(), store.report()
    warnings = _warnings(report, out)
    if not answers:
        raise InputError("\n".join([f"no page of the exam in {exam} was found.", *warnings]))
    states = Counter(answer.state for answer in answers)
    missing = sum(row[0] == "missing" and row[4] != "all" for row in report)
    pages, sheet_count = store.page_count(), len({answer.code for answer in answers})
    summary: tuple[str, ...] = (
        f"Pages: {pages:,}, of {sheet_count:,} sheets. Answers: {len(answers):,}.",
        f"Read: {states['read']:,}. Confirmed: {states['confirmed']:,}. "
        f"In doubt: {states['doubt']:,}. "
        f"Waiting for a page: {states['missing'] + states['repeated']:,}.",
        f"Wrote {out / 'answers.csv'}, for grade. An answer that needs a person starts with ?.",
    )
    if states["doubt"] or states["repeated"]:
        summary += (f"To settle those in a browser: kingpost confirm {exam} {out}",)
    written = out / "answers.csv", out / "report.csv", *pdfs
    counts = pages, len(answers), states["doubt"], missing
    return Scanned(summary, tuple(notes), tuple(warnings), written, *counts)


def _is_output(path: Path, out: Path) -> bool:
    name = path.relative_to(out) if path.is_relative_to(out) else Path()
    return any(name.match(own) and len(name.parts) == own.count("/") + 1 for own in _OURS)


def _check_places(given: Sequence[Path | Upload], out: Path) -> None:
    for path in given:
        if isinstance(path, Path) and not path.exists():
            raise InputError(f"{path}: there is no such file or folder. Check the name.")
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Give {option('out')} a folder to write into.")
    if not (out / "scans.sqlite").exists():
        for taken in (path for own in (str(EXAM_FILE), *_OURS) for path in out.glob(own)):
            raise InputError(
                f"{out} holds {taken.relative_to(out)}, which no scan wrote and could be lost. "
                f"Give {option('out')} a new folder."
            )


def _warnings(report: Sequence[Sequence[object]], out: Path) -> list[str]:
    lines, seen = [], Counter[str]()
    for problem, student, _, code, page, source, _, note in report:
        kind = "students with no page" if page == "all" else str(problem)
        seen[kind] += 1
        if seen[kind] <= _MOST_NAMED and page != "all" and kind not in ("repeated", "set aside"):
            whose = f"page {page} of {student or 'spare sheet'} ({code})" if code else ""
            lines.append(f"{', '.join(filter(None, (str(source), whose)))}: {problem}. {note}")
    if seen:
        counts = "; ".join(f"{kind}: {count}" for kind, count in seen.items())
        lines.append(f"{counts}. See {out / 'report.csv'}.")
    return lines
