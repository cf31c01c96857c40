"""All the printed papers of an exam."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import get_args

from ..common.pool import in_batches, in_parallel
from ..common.progress import Progress, counted
from ..generator.exam import Exam, Variant
from ..generator.problem import Problem
from ..generator.questions.solved import solution_of
from ..generator.variants.issuing import KeptSolutions
from .content.front_page import letterhead
from .content.problems import answer_blocks, problem_blocks, problem_drawing, question_heading
from .content.scan_sheets import scan_sheet, too_small, worded_for_ticks
from .content.sheets import key, key_table, question_sheet, worked_sheet
from .content.solutions import worked_blocks
from .document.fonts import can_print
from .document.formats import Format, encoded, piece_of, write_bound
from .document.model import Block, Document, TableBlock
from .figure_warnings import FigureFaults, faults_on, figure_warnings
from .figures.problem import problem_figure
from .file_names import file_stems, paper_stems, version_stem

SHEETS = Path("students")
SOLUTIONS = Path("instructor", "solutions")
# Glob patterns for all that is written here, in any format.
PAPERS = tuple(
    f"{stem}.{suffix}"
    for stem in (f"{SHEETS}/*", f"{SOLUTIONS.as_posix()}/*", "print", "instructor/key")
    for suffix in ("pdf", "tex", "html")
)

_BATCH = 12  # variants for a worker at a time; fewer would not repay starting one
_KEY_VOLUME = 300  # variants laid out at a time; Typst keeps its last ten documents in memory
_HTML_IS_PLAIN = (
    "HTML sheets have no corner codes or cells, and cannot be scanned: a browser does not print "
    "to an exact size. To scan, print the PDF or LaTeX sheets."
)
_SHRUNK = (
    "On some sheets {} is printed small, to keep clear of the boxes and codes. Look at it before "
    "printing; if it is hard to read, shorten it or remove scan = true."
)


def write_papers(
    exam: Exam,
    folder: Path,
    format: Format = "pdf",
    progress: Progress | None = None,
    solutions: bool = True,
    kept: KeptSolutions | None = None,
) -> list[str]:
    """Write the sheets, the print file, the key and the worked solutions. Return any warnings.

    Each student's files depend on that student alone, so a late addition changes no other. Only
    problems that are not among the `kept` solutions are solved again.
    """
    for subfolder in (SHEETS, SOLUTIONS) if solutions else (SHEETS, SOLUTIONS.parent):
        (folder / subfolder).mkdir(parents=True, exist_ok=True)
    shared = replace(exam.without_class(), scan=None) if format == "html" else exam.without_class()
    place, stems = _Destination(shared, folder, format), paper_stems(exam)
    tables, shrunk = list[TableBlock](), set[str]()
    figures = list[tuple[str, FigureFaults]]()
    if exam.versions:
        tables += [key_table(replace(version, code="")) for version in exam.versions]
        printed = _shared_sheets(exam, place, stems, solutions, kept)
    else:
        named = ((v, stems[v.code][1], kept.of(v.code) if kept else []) for v in exam.variants)
        work = partial(_write_batch, place, solutions)
        printed = chain.from_iterable(in_parallel(work, in_batches(named, _BATCH)))
    shown = counted(printed, sum(map(exam.is_printed, exam.sheets)), "Printing", progress)

    def pieces() -> Iterator[bytes]:
        for one in shown:
            tables.extend([one.key] if one.key else [])
            shrunk.update(one.shrunk)
            figures.append(one.figures)
            yield one.sheet

    write_bound(folder / f"print.{format}", exam.title, exam.paper, pieces())
    _write_key(exam, tables, folder / "instructor" / f"key.{format}", format)
    warnings = figure_warnings(figures)
    if format == "html":
        return warnings + ([_HTML_IS_PLAIN] if exam.scan else [])
    return warnings + _unprintable(exam) + [_SHRUNK.format(place) for place in sorted(shrunk)]


def solutions_in_common(old: Exam, new: Exam) -> Iterator[Path]:
    """Yield the name, in every format, of each worked solution that is the same in both exams."""

    def shown(exam: Exam) -> object:
        questions = [(each.points, len(each.earlier), each.wording) for each in exam.questions]
        return questions, exam.title, exam.paper, exam.language, letterhead(exam)

    def owners(exam: Exam) -> set[tuple[str, str, object]]:
        if exam.versions:
            return {(version_stem(each.version), each.code, None) for each in exam.versions}
        stems = file_stems(exam.sheets)  # until a correction, a code is a hash of its problems
        return {
            (stems[s.code], s.code, s.student and (s.student.id, s.student.name))
            for s in exam.sheets
        }

    if shown(old) != shown(new):
        return
    for stem, *_ in owners(old) & owners(new):
        yield from (SOLUTIONS / f"{stem}.{suffix}" for suffix in get_args(Format))


@dataclass(frozen=True)
class _Destination:
    """Where and how the papers of an exam, less its class, are written."""

    exam: Exam
    folder: Path
    format: Format


@dataclass(frozen=True)
class _Printed:
    sheet: bytes  # ready to be bound with the others
    shrunk: set[str]
    figures: tuple[str, FigureFaults]  # the sheet's name, and what is amiss in them
    key: TableBlock | None = None


@dataclass(frozen=True)
class _WrittenBatch:
    problem: Problem
    posed: tuple[Block, ...]
    worked: tuple[Block, ...]


_ToWrite = tuple[Variant, str, list[bytes]]  # with its files' name, and its packed solutions
_Posed = Sequence[Sequence[Block]]  # a sheet's questions


def _write_batch(place: _Destination, solutions: bool, batch: Sequence[_ToWrite]) -> list[_Printed]:
    return [
        replace(_write_sheet(place, variant, stem, posed), key=key_table(variant))
        for (variant, stem, _), posed in zip(batch, _solve(place, solutions, batch), strict=True)
    ]


def _solve(place: _Destination, solutions: bool, batch: Sequence[_ToWrite]) -> list[_Posed]:
    """Draw each variant's questions, and write its worked solutions."""
    exam, posed, latest = place.exam, list[_Posed](), dict[int, _WrittenBatch]()
    for variant, stem, packed in batch:
        for index, problem in enumerate(variant.problems):
            # A fixed question is the same for all, and is drawn once.
            if index not in latest or latest[index].problem != problem:
                kept = packed[index] if packed else b""
                latest[index] = _write_question(exam, problem, index, kept if solutions else None)
        posed.append([question.posed for question in latest.values()])
        if solutions:
            worked = worked_sheet(exam, variant, [each.worked for each in latest.values()])
            path = place.folder / SOLUTIONS / f"{stem}.{place.format}"
            path.write_bytes(encoded(worked, place.format))
    return posed


def sheet_document(exam: Exam, variant: Variant) -> Document:
    """Return one variant's sheet, as `write_papers` would print it."""
    posed = [_write_question(exam, each, i, None).posed for i, each in enumerate(variant.problems)]
    return (scan_sheet if exam.scan else question_sheet)(exam, variant, posed)


def _write_sheet(place: _Destination, variant: Variant, stem: str, questions: _Posed) -> _Printed:
    exam = place.exam
    sheet = (scan_sheet if exam.scan else question_sheet)(exam, variant, questions)
    piece = piece_of(sheet, place.format)
    write_bound(place.folder / SHEETS / f"{stem}.{place.format}", exam.title, exam.paper, [piece])
    return _Printed(piece, too_small(sheet), (stem, faults_on(questions)))


def _shared_sheets(
    exam: Exam,
    place: _Destination,
    stems: Mapping[str, tuple[str | None, str]],
    solutions: bool,
    kept: KeptSolutions | None,
) -> Iterator[_Printed]:
    """Each version is drawn and solved once, and so is typeset if its sheets are all alike."""
    versions = [
        (replace(each, code=""), version_stem(each.version), kept.of(each.code) if kept else [])
        for each in exam.versions
    ]
    letters = [each.version for each in exam.versions]
    posed = dict(zip(letters, _solve(place, solutions, versions), strict=True))
    named = [(each, stem) for each in exam.variants if (stem := stems[each.code][0])]
    if exam.has_identical_sheets:
        alike = {stem: _write_sheet(place, v, stem, posed[v.version]) for v, stem, _ in versions}
        return (alike[stem] for _, stem in named)
    work = partial(_write_sheets, place, posed)
    return chain.from_iterable(in_parallel(work, in_batches(named, 2 * _BATCH)))


def _write_sheets(
    place: _Destination, posed: Mapping[str, _Posed], batch: Sequence[tuple[Variant, str]]
) -> list[_Printed]:
    return [_write_sheet(place, variant, stem, posed[variant.version]) for variant, stem in batch]


def _write_question(
    exam: Exam, problem: Problem, index: int, packed: bytes | None
) -> _WrittenBatch:
    """With `packed` as None there is no worked solution."""
    solved = solution_of(problem, packed) if packed is not None and problem.structure else None
    drawing = problem_figure(solved.structure) if solved else None
    drawing = drawing or (problem_drawing(problem) if problem.structure else None)
    heading = question_heading(index, exam.questions[index])
    start = (heading, *problem_blocks(problem, drawing))
    if exam.scan:
        posed = (heading, *problem_blocks(worded_for_ticks(problem), drawing))
    else:
        posed = (*start, *answer_blocks(problem, index))
    worked = () if packed is None else (*start, *worked_blocks(problem, index, solved))
    return _WrittenBatch(problem, posed, worked)


def _write_key(exam: Exam, tables: Sequence[TableBlock], path: Path, format: Format) -> None:
    volumes = list(in_batches(tables, _KEY_VOLUME))
    documents = (
        key(exam, volume, f", part {number} of {len(volumes)}" if len(volumes) > 1 else "")
        for number, volume in enumerate(volumes, 1)
    )
    pieces = (piece_of(document, format) for document in documents)
    write_bound(path, f"{exam.title}: key", exam.paper, pieces)


def _unprintable(exam: Exam) -> list[str]:
    texts = {"the title": exam.title, "the instructions": exam.instructions}
    texts |= {"the course": exam.front.course, "the date": str(exam.front.date)}
    for sheet in filter(exam.is_printed, exam.sheets):
        if student := sheet.student:
            texts[f"the name of student {student.id!r}"] = f"{student.name} {student.id}"
    if can_print("".join(sorted(set("".join(texts.values()))))):
        return []
    places = [place for place, text in texts.items() if not can_print(text)]
    more = f" and {len(places) - 10} more" if len(places) > 10 else ""
    return [
        f"No font on this machine has all the characters in {', '.join(places[:10])}{more}, so "
        "some do not print. Install a font for that script, such as Noto, and generate again."
    ]
