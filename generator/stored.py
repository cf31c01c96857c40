"""The stored exam, instructor/exam.json: all that marking needs.

It is JSON, laid out so that a variant can be read without parsing the others:

    {"format":2,"exam":{...},"checksum":"...","variants":[
    {"code":"...","checksum":"...","problems":[...]},
    {"code":"...","checksum":"...","problems":[...]}
    ],"layout":"..."}

With versions there is a line for each of them, and none for each sheet.
`layout` is a checksum of the bytes before it. While it holds, the lines need only be indexed. If
another program has saved the file, it is parsed whole and each `checksum` of content is tested.
"""

import json
import zlib
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import repeat
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO

from ..common.errors import InputError
from .codes import LENGTH
from .exam import (
    VERSION_LETTERS,
    Exam,
    LazyVariants,
    RoomAllowed,
    ScanLayout,
    Sheet,
    Variant,
    variants_of_versions,
)
from .own.wording import worded
from .paper.front_page import PLAIN_FRONT, front_from_data, front_to_data
from .problem import Problem, Wording
from .records import (
    checksum,
    compact,
    from_format_1,
    problem_from_data,
    problem_to_data,
    question_from_data,
    question_to_data,
    sheet_from_data,
    sheet_to_data,
)

FORMAT = 2
EXAM_FILE = Path("instructor", "exam.json")

_OPENING = b',"variants":[\n'
_CODE = slice(len(b'{"code":"'), len(b'{"code":"') + LENGTH)
_BUFFER = 1 << 16


def variant_line(code: str, problems: Iterable[Problem]) -> bytes:
    data = [problem_to_data(problem) for problem in problems]
    return compact({"code": code, "checksum": checksum([code, data]), "problems": data})


def write_exam(exam: Exam, folder: Path, lines: Iterable[bytes] | None = None) -> None:
    """Store `exam` in `folder`. With `lines`, from `variant_line` in any order, its own variants
    are not read, and a class need never be in memory whole."""
    if lines is None:
        lines = (
            variant_line(variant.code, variant.problems)
            for variant in exam.versions or exam.variants
        )
    about = {
        "title": exam.title,
        "instructions": exam.instructions,
        "paper": exam.paper,
        "fingerprint": exam.fingerprint,
        "questions": [question_to_data(question) for question in exam.questions],
        "sheets": [sheet_to_data(sheet) for sheet in exam.sheets],
    } | ({"scan": asdict(exam.scan)} if exam.scan else {})
    about |= {"language": exam.language} if exam.language != "en" else {}
    about |= {"front": front_to_data(exam.front)} if exam.front != PLAIN_FRONT else {}
    about |= {"reprinting": exam.reprinting} if exam.reprinting else {}
    if exam.versions:
        about["versions"] = {
            "codes": [version.code for version in exam.versions],
            "of_sheets": "".join(sheet.version for sheet in exam.sheets),
            "named": exam.named,
        }
    head = compact({"format": FORMAT, "exam": about, "checksum": checksum(about)})[:-1] + _OPENING
    path = folder / EXAM_FILE
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(head)
        total = zlib.crc32(head)
        for index, line in enumerate(lines):
            chunk = b",\n" + line if index else line
            file.write(chunk)
            total = zlib.crc32(chunk, total)
        file.write(b"\n" + _closing(zlib.crc32(b"\n", total)))


def _closing(total: int) -> bytes:
    return b'],"layout":"%08x"}\n' % total


def read_exam(folder: str | PathLike[str]) -> Exam:
    """Open the exam that `generate` wrote in `folder`. Its variants are read when asked for."""
    path = find_exam(Path(folder))
    try:
        with path.open("rb", _BUFFER) as file:
            indexed = _index(file)
        whole, places = indexed or _parse_whole(path)
        _check_format(whole, path)
        about = whole["exam"]
        if "versions" in about:
            sheets = tuple(map(Sheet, about["versions"]["codes"], repeat(None), VERSION_LETTERS))
        else:
            rows = about["seats" if whole["format"] == 1 else "sheets"]
            sheets = tuple([sheet_from_data(row) for row in rows])
        if missing := [sheet.code for sheet in sheets if sheet.code not in places]:
            raise _damaged(path, f"variant {missing[0]} is missing")
        found = [places[sheet.code] for sheet in sheets]
        starts = array("q", found) if indexed else found
        questions = tuple(question_from_data(question) for question in about["questions"])
        wordings = [question.wording for question in questions]
        read = partial(_read_variants, path.absolute(), whole["format"], sheets, starts, wordings)
        exam = Exam(
            title=about["title"],
            instructions=about["instructions"],
            paper=about["paper"],
            questions=questions,
            sheets=sheets,
            variants=LazyVariants(len(sheets), read),
            fingerprint=about["fingerprint"],
            scan=_scan_layout(about["scan"]) if "scan" in about else None,
            language=about.get("language", "en"),
            front=front_from_data(about["front"]) if "front" in about else PLAIN_FRONT,
            reprinting=about.get("reprinting", ""),
        )
        return _shared(exam, about) if "versions" in about else exam
    except InputError:
        raise
    except KeyError as error:
        raise _damaged(path, f"the field {error} is missing") from None
    except (TypeError, ValueError, AttributeError, IndexError, RecursionError):
        raise _damaged(path, "its fields are not those of a stored exam") from None


def _scan_layout(data: dict[str, Any]) -> ScanLayout:
    allowances = tuple(RoomAllowed(*each) for each in data.get("allowances", ()))
    return ScanLayout(data["version"], data["figures"], allowances, data.get("id_top", 0))


def _shared(exam: Exam, about: dict[str, Any]) -> Exam:
    """Return `exam`, whose variants so far are its versions, with the sheets that share them."""
    rows, versions = about["sheets"], tuple(exam.variants)
    letters = zip(rows, about["versions"]["of_sheets"], strict=True)
    sheets = tuple(replace(sheet_from_data(row), version=letter) for row, letter in letters)
    variants, named = variants_of_versions(sheets, versions), about["versions"]["named"]
    return replace(exam, sheets=sheets, variants=variants, versions=versions, named=named)


def find_exam(given: Path) -> Path:
    for path in (given / EXAM_FILE, given / EXAM_FILE.name, given):
        if path.is_file() and path.suffix == ".json":
            return path
    raise InputError(
        f"{given} holds no exam: there is no {EXAM_FILE.as_posix()} in it. "
        "Give the folder that generate wrote."
    )


def _index(file: BinaryIO) -> tuple[Any, dict[str, Any]] | None:
    """Return the first line's data and where each variant starts, if no byte has changed."""
    head = file.readline()
    if not head.endswith(_OPENING):
        return None
    total, offset, offsets = zlib.crc32(head), len(head), dict[str, int]()
    for line in file:
        if line.startswith(b"]"):
            whole = line == _closing(total) and not file.read(1)
            return (json.loads(head + b"]}"), offsets) if whole else None
        offsets[line[_CODE].decode("ascii", "replace")] = offset
        total, offset = zlib.crc32(line, total), offset + len(line)
    return None


def _parse_whole(path: Path) -> tuple[Any, dict[str, Any]]:
    """Return the data and each variant's line, from a file in any layout."""
    try:
        whole = json.loads(path.read_bytes(), object_hook=_shrink)
    except json.JSONDecodeError as error:
        raise _damaged(path, f"it is cut short or is not JSON, at line {error.lineno}") from None
    except UnicodeDecodeError:
        raise _damaged(path, "it is not text") from None
    _check_format(whole, path)
    if checksum(whole["exam"]) != whole["checksum"]:
        raise _damaged(path, "its title, rules or students have been changed")
    lines = {}
    for number, variant in enumerate(whole["variants"], 1):
        if not isinstance(variant, tuple):
            name = variant.get("code", f"number {number}")
            raise _damaged(path, f"variant {name!s:.20} has been changed")
        lines[variant[0]] = variant[1]
    return whole, lines


def _shrink(data: dict[str, Any]) -> Any:
    """Turn a sound variant into its code and line at once: parsed, it takes ten times the room."""
    if "problems" in data and data.get("checksum") == checksum(
        [data.get("code"), data["problems"]]
    ):
        return data["code"], compact({"code": data["code"], "problems": data["problems"]})
    return data


def _check_format(whole: Any, path: Path) -> None:
    version = whole["format"]
    if type(version) is not int or version < 1:
        raise _damaged(path, f"{version!r:.20} is no format number")
    if version > FORMAT:
        raise InputError(
            f"{path} is in format {version}, from a newer Kingpost; this one reads up to format "
            f"{FORMAT}. Upgrade Kingpost."
        )


def _damaged(path: Path, fault: str) -> InputError:
    return InputError(
        f"{path} is damaged: {fault}. Restore it from a copy, or generate the exam again into a "
        "new folder from the same exam file and roster."
    )


def _read_variants(
    path: Path,
    format: int,
    sheets: Sequence[Sheet],
    places: Sequence[int | bytes],
    wordings: Sequence[Wording],
    indices: Iterable[int],
) -> Iterator[Variant]:
    """`places` are where each variant's line starts, or else the line."""
    with path.open("rb") as file:
        for index in indices:
            sheet, line = sheets[index], places[index]
            if isinstance(line, int):
                file.seek(line)
                line = file.readline()
            if line[_CODE] != sheet.code.encode():
                raise InputError(f"{path} changed while in use. Run the command again.")
            problems = json.loads(line.rstrip(b",\n"))["problems"]
            problems = map(from_format_1, problems) if format == 1 else problems
            read = tuple(map(worded, map(problem_from_data, problems), wordings))
            yield Variant(sheet.code, sheet.student, read, sheet.version)
