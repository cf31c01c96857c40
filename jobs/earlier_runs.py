"""The exam that a folder holds already: whether a run may add to it, and what is kept of it."""

import filecmp
import itertools
import shutil
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from ..common.errors import InputError, option
from ..common.files.staging import link_or_copy
from ..common.translation import listed
from ..generator.exam import Exam
from ..generator.exam_file import Plan, read_plan
from ..generator.records import STORED_IN_ENGLISH
from ..generator.scan_sheets.corner_codes import exam_id
from ..generator.stored import EXAM_FILE, read_exam
from ..generator.variants.corrections import changed_questions, outdated_keys, relabelled_boxes
from ..generator.variants.issuing import same_wording_and_rules
from .shared import Notify


def issued_exam(plan: Plan, out: Path, update: bool, correct: Collection[int]) -> Exam | None:
    """Return the exam that `out` holds, if this run may add to it."""
    choices = f"Give another {option('out')}, or add {option('force', True)} to replace it."
    if not (out / EXAM_FILE).exists():
        if (out / "instructor" / "key.csv").exists():
            raise InputError(f"{out} holds an exam that has lost its {EXAM_FILE.name}. {choices}")
        if correct:
            raise InputError(f"{out} holds no exam to correct. Give {option('out')} its folder.")
        return None
    exam = read_exam(out)
    if plan.versions != len(exam.versions):
        has = f"{len(exam.versions)} versions" if exam.versions else "a variant for each student"
        raise InputError(f"{out} holds an exam with {has}, and its problems stay. {choices}")
    changed = changed_questions(plan, exam)
    unasked = [number for number in changed or () if number not in correct]
    if changed is None or any(exam.variants[0].problems[number - 1].family for number in unasked):
        raise InputError(f"{out} holds an exam with another seed or other questions. {choices}")
    if unasked:
        raise InputError(
            f"{out} holds an exam with another seed or other questions: {_differ(unasked)}. To "
            f"mend a slip and keep every code, add {option('correct', unasked)}. Otherwise: "
            f"{choices}"
        )
    if not update and not same_wording_and_rules(plan, exam):
        raise InputError(
            f"{out} holds this exam with another title, wording, language, layout, points or "
            f"marking. Add {option('update', True)} to take the new ones; "
            "every student keeps their problems."
        )
    return exam


def _differ(numbers: list[int]) -> str:
    names = listed(list(map(str, numbers)))
    return f"questions {names} differ" if numbers[1:] else f"question {names} differs"


def unused_changes(file: Path, exam: Exam, note: Notify) -> list[str]:
    """Return a warning if an exam file that is read for its rules also sets other problems."""
    try:
        changed = changed_questions(read_plan(file), exam)
    except InputError as error:  # a marker may have neither the seed nor the structure files
        note(f"only points and marking are taken from {file}; its problems were not read. {error}")
        return []
    if changed == []:
        return []
    what = _differ(changed) if changed else "its seed or its questions differ"
    return [
        f"{file} gave only its points and marking, but {what} from the exam that was issued, "
        f"whose keys were used. To mark against a mended structure, run generate with "
        f"{option('correct')} first."
    ]


def keep_replaced(before: Exam | None, exam: Exam, out: Path, folder: Path) -> list[str]:
    """Sheets of a replaced exam may be out already, and only its stored exam can mark them.

    `before` is the exam in `out`, unless `exam` is a new one.
    """
    old = out / EXAM_FILE
    other_boxes = before and before.scan and exam_id(before) != exam_id(exam)
    if before and not other_boxes and _corrections(before) == _corrections(exam):
        return []
    if not old.is_file() or filecmp.cmp(old, folder / EXAM_FILE, shallow=False):
        return []
    names = (EXAM_FILE.with_stem(f"exam-old-{number}") for number in itertools.count(1))
    name = next(name for name in names if not (out / name).exists())
    shutil.copyfile(old, folder / name)
    advice = " Sheets that were printed before have other boxes: give scan that file."
    return [f"The exam that was replaced is kept as {out / name}.{advice * bool(other_boxes)}"]


def _corrections(exam: Exam) -> list[int]:
    return [len(question.earlier) for question in exam.questions]


def said_of_keys(
    plan: Plan, before: Exam, exam: Exam, correct: Collection[int]
) -> tuple[list[str], list[str]]:
    """Return lines on each correction, and warnings of boxes and keys that need a look."""
    lines, warnings = [], list(relabelled_boxes(before, exam))
    for number in sorted(set(correct)):
        question = exam.questions[number - 1]
        if not question.earlier:
            warnings.append(f"question {number} is as it was issued. Is the mended file saved?")
        elif question.accepts_earlier:
            lines.append(f"Question {number} is corrected, and its earlier key earns marks too.")
        else:
            lines.append(f"Question {number} is corrected, and only its new key earns marks.")
    if lines:
        lines.append("Grade again into the same folder: changes.csv lists whose marks change.")
    warnings += [
        f"question {number} keeps a key or a unit that this Kingpost would give otherwise. "
        f"To take the new one, add {option('correct', [number])}."
        for number in outdated_keys(plan, exam)
    ]
    stored = (sentence for each in exam.variants[0].problems for sentence in each.sentences)
    if exam.language != "en" and any(sentence[""] == STORED_IN_ENGLISH for sentence in stored):
        warnings.append(
            "the first release stored this exam's statements in English, and they stay so. "
            f"If no sheet is out yet, draw it anew with {option('force', True)}."
        )
    return lines, warnings


def keep_solutions(exam: Exam, out: Path, folder: Path) -> None:
    """Carry over the worked solutions in `out` that are as true of `exam` as of the one there."""
    from ..render.papers import solutions_in_common

    with suppress(InputError):  # with no sound exam there, none is known to be true
        for name in solutions_in_common(read_exam(out), exam):
            if (out / name).is_file():
                link_or_copy(out / name, folder / name)
