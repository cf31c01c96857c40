"""The spreadsheets of an exam: the key, the answers to fill in, and the boxes to scan."""

import csv
import io
import re
import shutil
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count
from pathlib import Path

from ..common.files.csv_files import Verbatim, inert, write_csv
from .codes import LENGTH, LETTERS, is_valid
from .exam import Exam, Sheet, Variant, part_label
from .problem import NumberPart, Part
from .scan_sheets.layout import sheet_pages

ANSWERS = "answers.csv"
BOXES = "instructor/boxes.csv"

_KEY_COLUMNS = "student_id,variant,question,part,quantity,value,sense,unit,exact,points"
_CODE = re.compile(rf"(?<![A-Z])[{LETTERS}]{{{LENGTH}}}(?![A-Z])")


def write_key(exam: Exam, folder: Path) -> None:
    write_csv(folder / "instructor" / "key.csv", _key_rows(exam))


def _key_rows(exam: Exam) -> Iterator[Iterable[object]]:
    first = exam.variants[0].problems
    has_options = any(part.options for problem in first for part in problem.numbers)
    yield _KEY_COLUMNS.split(",") + ["option"] * has_options + ["version"] * bool(exam.versions)
    points = [[f"{float(each):.10g}" for each in q.part_points] for q in exam.questions]
    for variant in _keyed(exam):
        who = variant.student.id if variant.student else "", variant.code
        version = [variant.version] * bool(variant.version)
        for number, problem in enumerate(variant.problems):
            for box, part in enumerate(problem.parts):
                where = number + 1, part_label(number, box), part.quantity
                letter = [part.right_letter if isinstance(part, NumberPart) else ""] * has_options
                yield (*who, *where, *_key_cells(part), points[number][box], *letter, *version)


def _keyed(exam: Exam) -> Iterator[Variant]:
    """A student who gets an unnamed sheet may write any version, and has the key of each."""
    for variant in exam.variants:
        if not exam.is_printed(variant):
            yield from (replace(each, code="", student=variant.student) for each in exam.versions)
        elif not exam.has_identical_sheets:
            yield variant


def _key_cells(part: Part) -> tuple[str, str, str, str]:
    if not isinstance(part, NumberPart):
        return part.exact, "", "", part.exact
    value = float(Fraction(part.precise))
    sense = "" if part.kind != "member" else "T" if value > 0 else "C" if value < 0 else "0"
    return f"{value:.12g}", sense, part.symbol or part.unit, Verbatim(part.exact)


def write_boxes(exam: Exam, folder: Path) -> None:
    """List every box with its page in the print file, for other programs that read the sheets."""

    def rows() -> Iterator[Iterable[object]]:
        yield "variant", "part", "page", "role", "x", "y", "width", "height"
        printed = filter(exam.is_printed, exam.variants)
        pages = ((v.code, page) for v in printed for page in sheet_pages(exam, v))
        for number, (code, page) in enumerate(pages, 1):
            for box in page.boxes:
                role = f"{box.role}:{box.option}" if box.option else box.role
                yield code, box.part, number, role, *(round(length, 2) for length in box.at)

    write_csv(folder / BOXES, rows())


def write_answers(exam: Exam, added: Collection[str], out: Path, staging: Path) -> list[str]:
    """Give every sheet a row to fill in, keeping all that is typed in `out`. Return what to say.

    This looks only at the files, so it also finishes what a killed run began.
    """
    # Unnamed sheets have no row of their own: each student's says which version they wrote.
    sheets = [sheet for sheet in exam.sheets if exam.named or sheet.student]
    header = ["student_id", "name", *["variant"] * exam.named, *["version"] * bool(exam.versions)]
    header += [part_label(n, box) for n, q in enumerate(exam.questions) for box in range(q.parts)]
    content = (out / ANSWERS).read_bytes() if (out / ANSWERS).is_file() else b""
    rows, notes = _own_rows(content), []
    codes, found = {sheet.code for sheet in exam.sheets}, _codes_in(content)
    is_filled = bool(content) and not _is_blank(rows, exam)
    if is_filled and not found & codes and (found or len(added) == len(codes)):
        name = _free_name(out, "answers-old")
        shutil.copyfile(out / ANSWERS, staging / name)
        notes.append(f"{ANSWERS} held answers to another exam. They are now in {name}.")
    elif is_filled:
        found = found.union(*[_codes_in(f.read_bytes()) for f in out.glob("answers-late-*.csv")])
        wanted = codes if _codes_in(content) else added
        missing = [sheet for sheet in sheets if sheet.code in wanted and sheet.code not in found]
        late = [_blank_row(sheet, header) for sheet in missing]
        if late and rows and rows[0] == header:
            (staging / ANSWERS).write_bytes(_appended(content, late))
            return [f"{ANSWERS} keeps what was filled in, and has {len(late)} more rows."]
        if late:
            write_csv(staging / (name := _free_name(out, "answers-late")), [header, *late])
            notes.append(f"The new sheets' rows are in {name}. Give both files to grade.")
        return [f"{ANSWERS} has been filled in, and stays as it is.", *notes]
    write_csv(staging / ANSWERS, [header, *(_blank_row(sheet, header) for sheet in sheets)])
    return notes


def _blank_row(sheet: Sheet, header: list[str]) -> list[str]:
    who = [sheet.student.id, sheet.student.name] if sheet.student else ["", ""]
    known = [*who, *filter(None, (sheet.code, sheet.version) if "variant" in header else ())]
    return known + [""] * (len(header) - len(known))


def _own_rows(content: bytes) -> list[list[str]]:
    """Return the rows if the file is still the kind of CSV that we write, and otherwise none."""
    try:
        rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), strict=True))
    except (UnicodeDecodeError, csv.Error):
        return []
    ours = (["student_id", "name", third] for third in ("variant", "version"))
    return rows if rows and rows[0][:3] in ours else []


def _is_blank(rows: list[list[str]], exam: Exam) -> bool:
    """A name written beside a spare sheet's code, or a row added by hand, counts as filled in."""
    spares = {sheet.code for sheet in exam.sheets if sheet.student is None}
    versions = {sheet.code: sheet.version for sheet in exam.sheets}
    ids = {inert(sheet.student.id) for sheet in exam.sheets if sheet.student}

    def is_untouched(row: list[str]) -> bool:
        if rows[0][2] == "version":
            return row[0] in ids and not any(row[2:])
        if len(row) < 3 or not is_valid(row[2]) or (row[2] in spares and any(row[:2])):
            return False
        if rows[0][3:4] == ["version"] and row[3:]:
            return versions.get(row[2], row[3]) == row[3] and not any(row[4:])
        return not any(row[3:])

    return bool(rows) and all(map(is_untouched, filter(any, rows[1:])))


def _codes_in(content: bytes) -> set[str]:
    # Codes are ASCII, so this finds them in UTF-16 and in any code page.
    return set(filter(is_valid, _CODE.findall(content.replace(b"\0", b"").decode("latin-1"))))


def _appended(content: bytes, rows: list[list[str]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows([inert(cell) for cell in row] for row in rows)
    added = stream.getvalue().encode("utf-8", "replace")
    # As in `write_csv`, Excel needs the mark once there are accents.
    mark = "\ufeff".encode() if content.isascii() and not added.isascii() else b""
    return mark + content + (b"" if content.endswith((b"\n", b"\r")) else b"\r\n") + added


def _free_name(folder: Path, stem: str) -> str:
    return next(name for n in count(1) if not (folder / (name := f"{stem}-{n}.csv")).exists())
