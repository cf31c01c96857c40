"""The spreadsheets of an exam: the key, the answers to fill in, and the boxes to scan."""

import csv
import io
import re
import shutil
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from itertools import count
from pathlib import Path

from ..common.files.csv_files import Verbatim, inert, write_csv
from .codes import LENGTH, LETTERS, is_valid
from .exam import Exam, Sheet, part_label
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
    yield _KEY_COLUMNS.split(",") + ["option"] * has_options
    points = [[f"{float(each):.10g}" for each in q.part_points] for q in exam.questions]
    for variant in exam.variants:
        who = variant.student.id if variant.student else "", variant.code
        for number, problem in enumerate(variant.problems):
            for box, part in enumerate(problem.parts):
                where = number + 1, part_label(number, box), part.quantity
                letter = [part.right_letter if isinstance(part, NumberPart) else ""] * has_options
                yield (*who, *where, *_key_cells(part), points[number][box], *letter)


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
        pages = ((v.code, page) for v in exam.variants for page in sheet_pages(exam, v))
        for number, (code, page) in enumerate(pages, 1):
            for box in page.boxes:
                role = f"{box.role}:{box.option}" if box.option else box.role
                yield code, box.part, number, role, *(round(length, 2) for length in box.at)

    write_csv(folder / BOXES, rows())


def write_answers(exam: Exam, added: Collection[str], out: Path, staging: Path) -> list[str]:
    """Give every sheet a row to fill in, keeping all that is typed in `out`. Return what to say.

    This looks only at the files, so it also finishes what a killed run began.
    """
    header = ["student_id", "name", "variant"]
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
        missing = [
            sheet for sheet in exam.sheets if sheet.code in wanted and sheet.code not in found
        ]
        late = [_blank_row(sheet, header) for sheet in missing]
        if late and rows and rows[0] == header:
            (staging / ANSWERS).write_bytes(_appended(content, late))
            return [f"{ANSWERS} keeps what was filled in, and has {len(late)} more rows."]
        if late:
            write_csv(staging / (name := _free_name(out, "answers-late")), [header, *late])
            notes.append(f"The new sheets' rows are in {name}. Give both files to grade.")
        return [f"{ANSWERS} has been filled in, and stays as it is.", *notes]
    write_csv(staging / ANSWERS, [header, *(_blank_row(sheet, header) for sheet in exam.sheets)])
    return notes


def _blank_row(sheet: Sheet, header: list[str]) -> list[str]:
    who = [sheet.student.id, sheet.student.name] if sheet.student else ["", ""]
    return [*who, sheet.code] + [""] * (len(header) - 3)


def _own_rows(content: bytes) -> list[list[str]]:
    """Return the rows if the file is still the kind of CSV that we write, and otherwise none."""
    try:
        rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), strict=True))
    except (UnicodeDecodeError, csv.Error):
        return []
    return rows if rows and rows[0][:3] == ["student_id", "name", "variant"] else []


def _is_blank(rows: list[list[str]], exam: Exam) -> bool:
    """A name written beside a spare sheet's code, or a row added by hand, counts as filled in."""
    spares = {sheet.code for sheet in exam.sheets if sheet.student is None}
    return bool(rows) and all(
        len(row) > 2
        and is_valid(row[2])
        and not any(row[3:])
        and not (row[2] in spares and any(row[:2]))
        for row in rows[1:]
        if any(row)
    )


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
