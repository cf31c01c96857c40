"""What a heading or a cell means when it names a part, a question or a quantity."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...generator.exam import Question, part_label
from ...generator.problem import Part

PartIndex = tuple[int, int]  # a question and one of its parts, both counted from 0


class Named(NamedTuple):
    """A quantity by name. Which part it is depends on the student's variant."""

    question: int | None
    key: str  # from `quantity_key`

    def fits(self, slot: PartIndex, part: Part) -> bool:
        return self.question in (None, slot[0]) and quantity_key(part.quantity) == self.key


Target = PartIndex | Named  # what a column or a row answers


_QUESTION = (
    r"(?:(?:q|qu|qn|question|problem|p|part|answer|ans|response|frage|aufgabe|antwort|réponse"
    r"|pregunta|respuesta|questão|pergunta|resposta|domanda|risposta|vraag|antwoord)[\s._#-]*)*"
)
_NUMBER = rf"{_QUESTION}0*(\d{{1,2}})(?!\d)"
_LABEL = re.compile(
    rf"{_NUMBER}(?:[\s._,-]*(?:part\s*)?[(\[]?([a-z]{{1,2}})[)\]]?(?![a-z])|[._](\d\d?)(?!\d))",
    re.IGNORECASE,
)
_QUESTION_ALONE = re.compile(rf"{_NUMBER}[\s._:)-]*", re.IGNORECASE)
_LABEL_WITHIN = re.compile(r"(?<![^\W_])q?(\d{1,2}[a-z])(?![^\W_])", re.IGNORECASE)


class Labels:
    """The parts of one exam, by their labels."""

    def __init__(self, questions: Sequence[Question]) -> None:
        self.parts = [question.parts for question in questions]
        self.slots = {
            part_label(question, part): (question, part)
            for question, parts in enumerate(self.parts)
            for part in range(parts)
        }

    def __str__(self) -> str:
        ends = ((part_label(q, 0), part_label(q, n - 1)) for q, n in enumerate(self.parts))
        return ", ".join(first if first == last else f"{first} to {last}" for first, last in ends)

    def find(self, text: str) -> tuple[PartIndex, str] | None:
        """Return the part that `text` names, and the words that stand beside its label."""
        text = _narrow(text)
        label, rest = written_label(text) or ("", "")
        # In "2. A truss carries ..." the A is no part.
        sentence = re.match(rf"(?i){_NUMBER}\.?\s+(?-i:A)\s+[a-z\d]", text)
        if label in self.slots and not sentence:
            return self.slots[label], rest
        within = [m for m in _LABEL_WITHIN.finditer(text) if m[1].lower() in self.slots]
        if len(within) == 1:
            return self.slots[within[0][1].lower()], text.replace(within[0][0], "", 1)
        question, rest = split_question(text)
        if question is not None and self.parts[question : question + 1] == [1]:
            stray_label = label and label[-2].isdigit() and not sentence
            return None if stray_label else ((question, 0), rest)
        return None


def written_label(text: str) -> tuple[str, str] | None:
    """Return the label at the start of `text` as a sheet prints it, and what follows.

    >>> written_label("Q1 (b): force in AB"), written_label("Question 2.3")
    (('1b', ': force in AB'), ('2c', ''))
    """
    text = _narrow(text)
    found = _LABEL.match(text)
    if not found or int(found[1]) == 0 or (found[3] and int(found[3]) == 0):
        return None
    if found[3]:
        return part_label(int(found[1]) - 1, int(found[3]) - 1), text[found.end() :]
    return found[1] + found[2].lower(), text[found.end() :]


def split_question(text: str) -> tuple[int | None, str]:
    """Return the question, counted from 0, whose number starts `text`, and the rest.

    >>> split_question("Q2: AB"), split_question("AB")
    ((1, 'AB'), (None, 'AB'))
    """
    text = _narrow(text)
    found = _QUESTION_ALONE.match(text)
    return (int(found[1]) - 1, text[found.end() :]) if found and int(found[1]) else (None, text)


@lru_cache(maxsize=4096)
def quantity_key(name: str) -> str:
    """Return what all the ways of writing a quantity's name share.

    >>> quantity_key("F_BA (kN)") == quantity_key("AB"), quantity_key("Ay") == quantity_key("A.y")
    (True, True)
    """
    name = re.sub(r"\s*[(\[].*", "", _narrow(name))
    name = re.sub(r"(?i)^(the )?(force in )?(member |reaction )?|^[FN][_ ](?=\{?\w\w)", "", name)
    name = re.sub(r"^F(?=[A-Z]{2}$|_\{?[A-Z]{2})", "", name)
    name = re.sub(r"^([MR])_\{?([A-Z])([xyz]?)\}?$", lambda m: f"{m[2]}.{m[1]}{m[3]}", name)
    joints = name.split("-")
    if len(joints) == 1 and re.fullmatch(r"[A-Z]{2}|[a-z][a-ln-qs-w]", bare := name.strip("_{}")):
        joints = list(bare)
    if len(joints) == 2:
        return "-".join(sorted(joint.strip().casefold() for joint in joints))
    return re.sub(r"[^\w@]|_", "", name.casefold())


def _narrow(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:300]).strip()
