"""All that may be asked of a scan's output folder, or done to it."""

import io
import json
import sqlite3
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from PIL import Image

from ...common.errors import InputError
from ...common.files.csv_files import csv_bytes
from ...common.files.inputs import AnyPath, read_bytes
from ...common.files.staging import write_file
from ...common.translation import in_language
from ...generator.exam import Exam, Student, part_label
from ...generator.scan_sheets.corner_codes import exam_id
from ...generator.scan_sheets.layout import ID_PART
from ...grader.marking.problems import mark_problem
from ..files import pdf_of
from .answers import (
    PageScans,
    PersonsDecision,
    RepeatedPage,
    ScannedAnswer,
    ScannedFilling,
    answers_of,
    by_page,
)
from .database import DATABASE, ScannedPage, pages_of, picture_name, save_page, transaction
from .outputs import (
    ANSWERS,
    REPORT,
    REPORT_HEADER,
    answer_columns,
    cells_of,
    edits_in,
    other_problems,
    rows_of,
    sheet_problems,
)
from .owners import settled_ids

_SURROUNDINGS = 50  # pixels round an answer's boxes, in its picture
_MOST_BYTES = 10**8


class ScanStore:
    """The scans of one exam. Any thread or process may call any method, and what it changes is on
    disk before it returns. Nothing that it returns holds the key."""

    def __init__(self, exam: Exam, out: AnyPath, *, create: bool = False) -> None:
        self.exam, self.out = exam, Path(out)
        self._places = {sheet.code: place for place, sheet in enumerate(exam.sheets)}
        self._roster = {sheet.student.id for sheet in exam.sheets if sheet.student}
        if create:
            self.out.mkdir(parents=True, exist_ok=True)
        elif not (self.out / DATABASE).is_file():
            raise InputError(f"{out} holds no {DATABASE}. Give the folder that scan wrote.")
        with transaction(self.out) as db:
            was = dict(db.execute("SELECT * FROM settings"))
            now = {"exam": exam_id(exam), "rules": repr([q.marking for q in exam.questions])}
            codes = self._codes(db)
            if codes and (was["exam"] != now["exam"] or not codes <= self._places.keys()):
                raise InputError(f"{out} holds the scans of another exam. Give another folder.")
            if was != now:
                db.executemany("INSERT OR REPLACE INTO settings VALUES (?, ?)", now.items())
                db.execute("DELETE FROM answers")

    def pages_done(self) -> set[str]:
        """Return the ids of the pages that it would be no use to read again."""
        with transaction(self.out) as db:
            done = db.execute("SELECT id FROM pages WHERE kind IN ('sheet', 'blank')")
            return {id for (id,) in done}

    def page_count(self) -> int:
        """Return how many of the exam's pages have been found, each counted once."""
        with transaction(self.out) as db:
            return len(db.execute("SELECT DISTINCT code, page FROM pages WHERE page").fetchall())

    def add_pages(
        self, pages: Iterable[ScannedPage], is_same: Callable[[ScannedPage, ScannedPage], bool]
    ) -> None:
        """Keep pages that were read. `is_same` tells whether two scans show one filling."""
        with transaction(self.out) as db:
            for page in pages:
                if page.code:
                    earlier = [old for old in pages_of(db, page.code) if old.page == page.page]
                    if any(old.id == page.id for old in earlier):
                        continue  # another run has read it meanwhile
                    same = (old.filling for old in earlier if is_same(old, page))
                    page = replace(page, filling=next(same, page.id))
                    db.execute("DELETE FROM answers WHERE code = ?", (page.code,))
                save_page(db, page)

    def forget_faults(self, names: Iterable[str]) -> None:
        """Take files out of the report that could not be read before, and are given again."""
        with transaction(self.out) as db:
            query = "DELETE FROM pages WHERE source = ? AND kind = 'unreadable'"
            db.executemany(query, [(name,) for name in names])

    def doubts(self) -> list[ScannedAnswer]:
        with transaction(self.out) as db:
            return [each for each in self._answers(db, state="doubt") if each.state == "doubt"]

    def answers(self, code: str | None = None) -> list[ScannedAnswer]:
        """Return the answers of one sheet, or of every sheet that has a page, in their order."""
        with transaction(self.out) as db:
            return self._answers(db, code)

    def repeated(self) -> list[RepeatedPage]:
        with transaction(self.out) as db:
            twice = "SELECT code, page FROM pages GROUP BY 1, 2 HAVING COUNT(DISTINCT filling) > 1"
            found = []
            for place, number in sorted((self._places[c], n) for c, n in db.execute(twice)):
                sheet = self.exam.sheets[place]
                page = self._pages(db, sheet.code)[number - 1]
                fillings = [ScannedFilling(id, s[0].source) for id, s in page.fillings.items()]
                found.append(
                    RepeatedPage(sheet.code, sheet.student, number, tuple(fillings), page.chosen)
                )
            return found

    def picture(self, code: str, part: str) -> bytes:
        """Return a JPEG of an answer's boxes and their surroundings, from all of its pages."""
        with transaction(self.out) as db:
            answer = self._answer(db, code, part)
            scans = [scan for page in self._pages(db, code) for scan in page.scans[:1]]
        if not answer.scan:
            raise InputError(f"{part} of sheet {code} has no picture: its page is {answer.state}.")
        strips = [self._surroundings(scan, part) for scan in scans if part in scan.areas]
        whole = Image.new("L", (strips[0].width, sum(strip.height for strip in strips)))
        for place, strip in enumerate(strips):
            whole.paste(strip, (0, sum(above.height for above in strips[:place])))
        whole.save(stream := io.BytesIO(), "JPEG", quality=90)
        return stream.getvalue()

    def _surroundings(self, scan: ScannedPage, part: str) -> Image.Image:
        (_, top, _, bottom), more = scan.areas[part], _SURROUNDINGS
        with Image.open(io.BytesIO(self.page_picture(scan.id))) as page:
            margin = page.width // 14  # so that every label of the row is in the picture
            area = margin, max(top - more, 0), page.width - margin, min(bottom + more, page.height)
            return page.crop(area)

    def page_picture(self, scan: str) -> bytes:
        """Return a JPEG of a whole page, given the id of a filling or an answer's `scan`."""
        with transaction(self.out) as db:
            known = "SELECT 1 FROM pages WHERE id = ? AND kind NOT IN ('blank', 'unreadable')"
            if not db.execute(known, (scan,)).fetchone():
                raise InputError(f"No scanned page has the id {scan!r:.60}.")
        return read_bytes(self.out / picture_name(scan), _MOST_BYTES)

    def confirm(self, code: str, part: str, text: str) -> None:
        """Settle an answer, or a spare sheet's "id". Text that starts with ? is left for review."""
        with transaction(self.out) as db:
            answer, text = self._answer(db, code, part), text.strip()
            if answer.state == "repeated":
                raise InputError(f"Page {answer.page} was filled in twice. Choose a filling first.")
            self._check(code, part, text)
            self._confirm(db, answer, text)

    def choose_filling(self, code: str, page: int, filling: str) -> None:
        with transaction(self.out) as db:
            pages = self._pages(db, code)
            fillings = pages[page - 1].fillings if 1 <= page <= len(pages) else {}
            if filling not in fillings:
                raise InputError(f"Page {page} of sheet {code} has no filling {filling!r:.60}.")
            self._decide(db, code, PersonsDecision(page, "", filling, " ".join(fillings)))

    def undo(self, code: str | None = None, part: str | None = None) -> tuple[str, str] | None:
        """Take back the latest decision, or the latest on one answer. Return its code and part."""
        with transaction(self.out) as db:
            latest = db.execute(
                "SELECT number, code, part FROM decisions WHERE code = IFNULL(?, code) "
                "AND part = IFNULL(?, part) ORDER BY number DESC",
                (code, part),
            ).fetchone()
            if latest:
                db.execute("DELETE FROM decisions WHERE number = ?", latest[:1])
                db.execute("DELETE FROM answers WHERE code = ?", latest[1:2])
            return latest and latest[1:]  # type: ignore[no-any-return]

    def report(self) -> list[list[object]]:
        """Return the rows of report.csv, without its header."""
        with transaction(self.out) as db:
            return self._report(db)

    def write_answers(self, *, report: bool = True) -> list[str]:
        """Write answers.csv, and report.csv too. Return what to say of edits found in the first."""
        with transaction(self.out) as db:  # by itself, so that edits are safe before they go
            notes = self._keep_edits(db)
        with transaction(self.out) as db:
            cells = cells_of(self._answers(db))
            content = csv_bytes(rows_of(cells, answer_columns(self.exam)))
            write_file(self.out / ANSWERS, content)
            _note_written(db, ANSWERS, json.dumps([sha256(content).hexdigest(), cells]))
        if report:
            write_file(self.out / REPORT, csv_bytes([REPORT_HEADER, *self.report()]))
        return notes

    def write_pdfs(self, stems: Mapping[str, str]) -> list[Path]:
        """Bring students/*.pdf up to date. `stems` names each code's file, as `file_stems` does."""
        with transaction(self.out) as db:
            codes = self._codes(db)
            stems = stems if self.exam.named else self._named_for_owners(db, stems)
        paths = []
        for code in sorted(codes):
            with transaction(self.out) as db:
                # Until a person has chosen, a filling may be a classmate's.
                scans = [page.scans[0].id for page in self._pages(db, code) if page.scans]
                name = f"students/{stems[code]}.pdf"
                path, was = self.out / name, _written(db, name)
                if scans and (was != " ".join(scans) or not path.exists()):
                    pictures = [read_bytes(self.out / picture_name(s), _MOST_BYTES) for s in scans]
                    write_file(path, pdf_of(pictures))
                    _note_written(db, name, " ".join(scans))
                elif was and not scans:
                    path.unlink(missing_ok=True)
                paths += [path] * bool(scans)
        return paths

    def _named_for_owners(self, db: sqlite3.Connection, stems: Mapping[str, str]) -> dict[str, str]:
        """Name each unnamed sheet's file for its student, and remove it under any earlier name."""
        by_id = {each.student.id: stems[each.code] for each in self.exam.sheets if each.student}
        named = dict(stems)
        for answer in self._answers(db):
            if answer.part == ID_PART and answer.state != "doubt" and answer.text in by_id:
                named[answer.code] = f"{by_id[answer.text]}__{answer.code}"
        for (name,) in db.execute("SELECT name FROM written WHERE name LIKE 'students/%'"):
            stem = Path(name).stem
            if named.get(stem.rpartition("_")[2], stem) != stem:
                (self.out / name).unlink(missing_ok=True)
        return named

    def _codes(self, db: sqlite3.Connection) -> set[str]:
        return {code for (code,) in db.execute("SELECT DISTINCT code FROM pages WHERE code != ''")}

    def _pages(self, db: sqlite3.Connection, code: str) -> list[PageScans]:
        scans = pages_of(db, code) if code else []
        return by_page(scans, _decisions(db, code)) if scans else []

    def _answers(
        self, db: sqlite3.Connection, only: str | None = None, state: str | None = None
    ) -> list[ScannedAnswer]:
        """A change to a sheet deletes its answers, and they are derived again here."""
        found, every = list[ScannedAnswer](), self._codes(db)
        codes = every & {only} if only else every
        derived = {code for (code,) in db.execute("SELECT DISTINCT code FROM answers")}
        # Whose an unnamed sheet is depends on the ids on all the others.
        for code in (codes if self.exam.named else every) - derived:
            facts = self.exam.variants[self._places[code]], pages_of(db, code), _decisions(db, code)
            new = list(map(_as_row, answers_of(self.exam, *facts)))
            db.executemany("INSERT INTO answers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", new)
        for code in sorted(codes, key=self._place):
            query = (
                "SELECT * FROM answers WHERE code = ? AND state = IFNULL(?, state) ORDER BY rowid"
            )
            student = self.exam.sheets[self._places[code]].student
            found += (_from_row(row, student) for row in db.execute(query, (code, state)))
        if self.exam.named:
            return found
        claims = db.execute("SELECT text FROM answers WHERE part = ?", (ID_PART,))
        return list(settled_ids(found, (text for (text,) in claims), self._roster))

    def _place(self, code: str) -> int:
        return self._places[code]

    def _answer(self, db: sqlite3.Connection, code: str, part: str) -> ScannedAnswer:
        for answer in self._answers(db, code) if code else ():
            if answer.part == part:
                return answer
        raise InputError(f"No sheet {code!r:.20} with a part {part!r:.20} has been scanned.")

    def _check(self, code: str, label: str, text: str) -> None:
        if len(text) > 200 or not text.isprintable():
            raise InputError("Type one line of at most 200 characters.")
        problems = self.exam.variants[self._places[code]].problems
        for number, problem in enumerate(problems if label != ID_PART and text[:1] != "?" else ()):
            texts = [text * (part_label(number, i) == label) for i in range(len(problem.parts))]
            with in_language(self.exam.language):
                marks = mark_problem(problem, texts, self.exam.questions[number].marking)
            for mark in marks:
                if mark.verdict == "unreadable":
                    raise InputError(f"{mark.reason} Start with ? to leave it for review.")

    def _confirm(self, db: sqlite3.Connection, answer: ScannedAnswer, text: str) -> None:
        filling = self._pages(db, answer.code)[answer.page - 1].chosen
        self._decide(db, answer.code, PersonsDecision(answer.page, answer.part, filling, text))

    def _decide(self, db: sqlite3.Connection, code: str, decision: PersonsDecision) -> None:
        db.execute("INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?)", (code, *decision))
        db.execute("DELETE FROM answers WHERE code = ?", (code,))

    def _report(self, db: sqlite3.Connection) -> list[list[object]]:
        printed = filter(self.exam.is_printed, self.exam.sheets)
        rows = [r for s in printed for r in sheet_problems(s, self._pages(db, s.code))]
        if not self.exam.named:
            found = {answer.text for answer in self._answers(db) if answer.part == ID_PART}
            without = (s for s in self.exam.sheets if s.student and s.student.id not in found)
            rows += [row for sheet in without for row in sheet_problems(sheet, ())]
        return [*rows, *other_problems(pages_of(db, ""))]

    def _keep_edits(self, db: sqlite3.Connection) -> list[str]:
        """Take what a person changed in answers.csv as confirmed, and keep their file as well."""
        path = self.out / ANSWERS
        if not path.is_file():
            return []
        content = read_bytes(path, _MOST_BYTES)
        digest, written = json.loads(_written(db, ANSWERS) or '["", {}]')
        if sha256(content).hexdigest() == digest:
            return []
        answers = {(answer.code, answer.part): answer for answer in self._answers(db)}
        now = cells_of(list(answers.values()))
        if content == csv_bytes(rows_of(now, answer_columns(self.exam))):
            return []  # a run was killed just after writing it
        edits = [edit for edit in edits_in(path, written, now) if edit[:2] in answers]
        for code, part, text in edits:
            self._confirm(db, answers[code, part], text)
        copy = next(p for n in count(1) if not (p := self.out / f"answers-edited-{n}.csv").exists())
        write_file(copy, content)
        for code, part, text in edits:
            written[code]["student_id" if part == ID_PART else part] = text
        _note_written(db, ANSWERS, json.dumps([sha256(content).hexdigest(), written]))
        return [
            f"{path} had been edited. Changed cells that now count as confirmed: {len(edits)}. "
            f"The file as it was, with any rows that were added, is {copy.name}."
        ]


@lru_cache(maxsize=1 << 15)  # each confirmed answer has the whole class written out again
def _from_row(row: tuple[Any, ...], student: Student | None) -> ScannedAnswer:
    code, part, page, state, text, rivals, reason, options, scan = row
    read = text, tuple(json.loads(rivals)), reason, tuple(json.loads(options)), scan
    return ScannedAnswer(code, student, part, page, state, *read)


def _as_row(answer: ScannedAnswer) -> Sequence[object]:
    about = answer.code, answer.part, answer.page, answer.state, answer.text
    return *about, json.dumps(answer.rivals), answer.reason, json.dumps(answer.options), answer.scan


def _decisions(db: sqlite3.Connection, code: str) -> list[PersonsDecision]:
    query = "SELECT page, part, filling, text FROM decisions WHERE code = ? ORDER BY number"
    return [PersonsDecision(*row) for row in db.execute(query, (code,))]


def _written(db: sqlite3.Connection, name: str) -> str:
    row = db.execute("SELECT content FROM written WHERE name = ?", (name,)).fetchone()
    return str(row[0]) if row else ""


def _note_written(db: sqlite3.Connection, name: str, content: str) -> None:
    db.execute("INSERT OR REPLACE INTO written VALUES (?, ?)", (name, content))
