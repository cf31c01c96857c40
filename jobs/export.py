"""From a generated exam to a file of its variants for Moodle or Canvas."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeVar

from ..common.errors import InputError, option
from ..common.files.inputs import AnyPath
from ..common.files.staging import write_file
from ..common.progress import Progress, counted
from ..common.translation import in_language
from ..generator.stored import read_exam
from .shared import Outcome, as_path, check_options

Made = TypeVar("Made")
ExportTarget = Literal["moodle", "canvas"]

_LARGE_UPLOAD = 20_000_000
_ADVICE = {
    "moodle": "Import it into the question bank as Moodle XML, with the categories from the file. "
    "Moodle gives no follow-through.",
    "canvas": "Import it as a QTI .zip file. Canvas has one box a question, so each variant asks "
    "for one of its answers, with no credit for a wrong sense and no follow-through.",
}


@dataclass(frozen=True)
class Exported(Outcome):
    variants: tuple[int, ...]  # how many there are of each question


def export(
    exam: AnyPath,
    out: AnyPath,
    *,
    to: ExportTarget,
    count: int | None = None,
    progress: Progress | None = None,
) -> Exported:
    """Write the file `out`, with at most `count` variants of each question in the folder `exam`."""
    out = as_path("out", out)
    check_options(export, locals())
    if count is not None and (type(count) is not int or count < 1):
        raise InputError(f"{option('count')} {count!r}: give 1 or more variants.")
    if out.is_dir():
        raise InputError(
            f"{out} is a folder. Give {option('out')} a file's name, such as bank.xml."
        )
    stored = read_exam(as_path("exam", exam))
    if out.exists() and out.suffix.lower() in (".json", ".csv", ".pdf", ".toml"):
        raise InputError(
            f"{out} is no earlier export, and would be lost. Give {option('out')} another name."
        )
    # These bring in sympy, which a mistyped command should not wait for.
    from ..common.pool import in_parallel
    from ..render.lms.canvas import canvas_item, canvas_quiz
    from ..render.lms.items import Item, items_of
    from ..render.lms.moodle import moodle_bank, moodle_question

    questions = [list(items_of(stored, index, count)) for index in range(len(stored.questions))]
    items = [item for question in questions for item in question]

    def each(make: Callable[[Item], Made]) -> Iterator[tuple[int, Made]]:
        made = counted(in_parallel(make, items), len(items), "Exporting", progress)
        return zip((item.index for item in items), made, strict=True)

    with in_language(stored.language):
        if to == "moodle":
            content = moodle_bank(stored, each(moodle_question))
        else:
            content = canvas_quiz(stored, each(canvas_item))
    write_file(out, content)
    variants = tuple(map(len, questions))
    counts = ", ".join(f"{size} of Q{number}" for number, size in enumerate(variants, 1))
    fewer = f"If the site refuses a file this large, export fewer variants with {option('count')}."
    return Exported(
        summary=(f"Wrote {out} ({len(content) / 1e6:.1f} MB). Variants: {counts}.", _ADVICE[to]),
        notes=(),
        warnings=(fewer,) if len(content) > _LARGE_UPLOAD else (),
        files=(out,),
        variants=variants,
    )
