"""The instructor's words for a question: reading them, and putting them on each variant."""

from dataclasses import replace
from pathlib import Path

from ...common.arithmetic import ExpressionError
from ...common.errors import suggest
from ...common.files.entries import Entry
from ..exam import part_label
from ..pictures import question_picture
from ..problem import Part, Problem, Wording
from .text import placeholders, shown_value

MAX_TEXT = 5000
MAX_LABEL = 80
_TEXTS = ("text", "request", "solution")


def read_wording(question: Entry, folder: Path) -> Wording:
    text, request, solution = (_checked(question[key], MAX_TEXT) for key in _TEXTS)
    labels = tuple((key, _checked(entry, MAX_LABEL)) for key, entry in _labels(question).items())
    return Wording(text, request, solution, labels, question_picture(question, folder))


def _labels(question: Entry) -> dict[str, Entry]:
    """Return each label under its key: a letter in brackets, or else what the file gives."""
    given = question["labels"]
    listed = given.items() if isinstance(given.value, list) else []
    labels = {f"({_letter(index)})": entry for index, entry in enumerate(listed)}
    for key, entry in ({} if listed or given.value == [] else given.table()).items():
        # Without quotes, TOML takes A.y for the key y of a table A.
        inner = entry.table() if isinstance(entry.value, dict) else {"": entry}
        labels |= {f"{key}.{end}".rstrip("."): label for end, label in inner.items()}
    for index, answer in enumerate(question["answers"].items()):
        if answer["label"]:
            labels[f"({_letter(index)})"] = answer["label"]
    return labels


def _letter(index: int) -> str:
    return part_label(0, index)[1:]


def _checked(entry: Entry, most: int) -> str:
    if len(text := entry.text("").strip()) > most:
        raise entry.error(f"it is longer than {most} characters. Shorten it.")
    try:
        needed = placeholders(text)
    except ExpressionError as error:
        raise entry.error(str(error)) from None
    if needed and most == MAX_LABEL:
        raise entry.error("a label is the same for all. Move its {placeholder} to the text.")
    return text


def check_wording(question: Entry, problem: Problem) -> None:
    """Refuse a placeholder or a label that does not fit this variant."""
    for entry in (question[key] for key in _TEXTS):
        for expression in placeholders(entry.text("").strip()):
            try:
                shown_value(expression, problem.values)
            except ExpressionError as error:
                fault = str(error).replace(", or is listed too late", "")
                raise entry.error(
                    f"in {{{expression[:60]}}}, {fault} To print a brace, write it twice."
                ) from None
    labelled: set[int] = set()
    for key, entry in _labels(question).items():
        if (index := _labelled_part(key, problem.parts)) is None:
            names = [*map(_letter, range(len(problem.parts))), *(p.quantity for p in problem.parts)]
            advice = " A letter fits every variant." if problem.family else ""
            raise entry.error(f"the question has no part {key[:40]}. {suggest(key, names)}{advice}")
        if index in labelled:
            raise entry.error(f"part {_letter(index)} has a label already. Remove one of them.")
        labelled.add(index)


def _labelled_part(key: str, parts: tuple[Part, ...]) -> int | None:
    for index, part in enumerate(parts):
        if key == part.quantity or (part.kind == "member" and key == part.quantity[::-1]):
            return index
    return next((i for i in range(len(parts)) if key.strip("()") == _letter(i)), None)


def worded(problem: Problem, wording: Wording) -> Problem:
    """Return `problem` with the instructor's words for its question."""
    if wording == problem.wording:
        return problem
    labels = {_labelled_part(key, problem.parts): words for key, words in wording.labels}
    parts = (replace(part, own_label=labels.get(i, "")) for i, part in enumerate(problem.parts))
    return replace(problem, parts=tuple(parts), wording=wording)
