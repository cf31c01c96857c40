"""An instructor's own question: random parameters, and answers by formula."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from ...common.arithmetic import ExpressionError, Tree, names_in
from ...common.errors import suggest
from ...common.files.entries import Entry
from ...common.rounding import to_figures
from ...problem_bank.parameters import Parameter, Rejected, draw_values, read_parameters
from ...problem_bank.seeded_random import SeededRandom
from ...problem_bank.substitution import number
from ...statics.marking_data import MarkingData, MistakenAnswers
from ...statics.names import Phrase
from ..problem import NumberPart, Problem, WrittenPart
from .formulas import mistaken_formulas, numbers_of, tree_of, value_of, with_key
from .trials import trial_values

OWN, WRITTEN = "own", "written"
ANSWER_KEYS = ("name", "formula", "unit", "label", "points", "tolerance", "mistakes")
MAX_ANSWERS = 26
_TRIES = 2000  # at meeting the constraints, for one variant
_FIRST_TRIALS = 20
_MOST_MISTAKES = 24  # of one answer; more would fit by chance
_SIZES = Fraction(1, 10**60), Fraction(10**60)
_UNIT = re.compile(r"[^\x00-\x1f{}\\$]{0,30}")


@dataclass(frozen=True)
class FormulaAnswer:
    place: Entry
    name: str
    formula: str
    unit: str
    mistakes: tuple[tuple[str, str], ...]  # each a formula, and the instructor's words for it


@dataclass(frozen=True)
class OwnQuestion:
    place: Entry
    parameters: Mapping[str, Parameter]
    answers: tuple[FormulaAnswer, ...]  # none for a written question

    @property
    def identity(self) -> list[object]:
        """All that decides its problems. The words, points and tolerances do not."""
        answers = [[a.name, a.formula, a.unit, a.mistakes] for a in self.answers]
        parameters = list((self.place["parameters"].value or {}).items())
        return [OWN, parameters, self.place["constraints"].value, answers]


def read_own_question(entry: Entry) -> OwnQuestion:
    """Read a question, and refuse it if a formula fails for some values of the parameters."""
    if not entry["text"].text("").strip():
        raise entry["text"].error('a question of your own needs its words. Add text = "...".')
    parameters = read_parameters(entry["parameters"])
    if entry["kind"].value == WRITTEN and entry["answers"]:
        raise entry["answers"].error("a person marks a written question. Remove these, or kind.")
    listed = entry["answers"].items()
    if entry["kind"].value != WRITTEN and not 0 < len(listed) <= MAX_ANSWERS:
        raise entry["answers"].error(
            f'give 1 to {MAX_ANSWERS}, as in [{{ name = "A", formula = "b*h", unit = "mm^2" }}].'
        )
    question = OwnQuestion(entry, parameters, ())
    known = list(drawn_values(question, SeededRandom("names")))
    for each in listed:
        question = replace(question, answers=(*question.answers, _answer(each, known)))
        known.append(question.answers[-1].name)
    for trial in range(_FIRST_TRIALS):
        _keys(question, drawn_values(question, SeededRandom("trial", trial)))
    for values in trial_values(parameters, {each.name: each.formula for each in question.answers}):
        with suppress(Rejected):
            _keys(question, _meeting_constraints(question, values))
    return question


def _answer(entry: Entry, known: Sequence[str]) -> FormulaAnswer:
    entry.table(ANSWER_KEYS)
    name, unit = entry["name"].text().strip(), entry["unit"].text("").strip()
    if name in known:
        raise entry["name"].error(f"a parameter or an answer is called {name} already. Rename it.")
    if not _is_name(name):
        raise entry["name"].error(
            "use up to 30 letters, digits and _, and no word of the arithmetic such as sin or pi. "
            "Words for it go in label."
        )
    if not _UNIT.fullmatch(unit):
        raise entry["unit"].error('write a unit in up to 30 plain characters, such as "mm^2".')
    mistakes = []
    for mistake in entry["mistakes"].items():
        mistake.table(("formula", "reason"))
        reason = " ".join(mistake["reason"].text().split()).rstrip(".")[:200]
        mistakes.append((_formula(mistake["formula"], known), reason))
    formula = _formula(entry["formula"], known)
    return FormulaAnswer(entry, name, formula, unit, tuple(mistakes))


def _is_name(name: str) -> bool:
    with suppress(ExpressionError):
        return len(name) <= 30 and names_in(tree_of(name)) == {name}
    return False


def _formula(entry: Entry, known: Sequence[str]) -> str:
    text = entry.arithmetic()
    try:
        unknown = sorted(names_in(tree_of(text)) - set(known))
    except ExpressionError as error:
        raise entry.error(f"in {text[:80]!r}, {error}") from None
    if unknown:
        raise entry.error(
            f"{unknown[0]!r} is no parameter or earlier answer. {suggest(unknown[0], known)}"
        )
    return text


def drawn_values(question: OwnQuestion, rng: SeededRandom) -> dict[str, str]:
    for _ in range(_TRIES):
        try:
            return _meeting_constraints(question, draw_values(question.parameters, {}, rng))
        except Rejected as rejected:
            reason = rejected
    raise question.place.error(
        f"none of {_TRIES} draws will do: {reason}. Widen the parameters or loosen the constraints."
    )


def _meeting_constraints(question: OwnQuestion, values: dict[str, str]) -> dict[str, str]:
    for entry in question.place["constraints"].items():
        if not number(entry.text(), values, entry).value:
            raise Rejected(f"the constraint {entry.value[:120]!r} ({entry.path}) is not met")
    return values


def _keys(question: OwnQuestion, values: Mapping[str, str]) -> dict[str, Fraction]:
    """Return the value of every parameter and answer."""
    try:
        numbers = numbers_of(values)
    except ExpressionError as error:
        raise question.place["parameters"].error(f"each must be a number, but {error}") from None
    for answer in question.answers:
        try:
            key = numbers[answer.name] = value_of(tree_of(answer.formula), numbers)
            if key and not _SIZES[0] < abs(key) < _SIZES[1]:
                raise ExpressionError("it is too large or too small to mark. Use another unit.")
        except ExpressionError as error:
            given = ", ".join(f"{name} = {text[:20]}" for name, text in values.items())
            advice = " Or narrow the parameters, or add constraints." * bool(given)
            fault = f"with {given}, {error}" if given else str(error)
            raise answer.place["formula"].error(fault + advice) from None
    return numbers


def first_problem(question: OwnQuestion) -> Problem:
    return own_problem(question, drawn_values(question, SeededRandom("first")))


def own_problem(question: OwnQuestion, values: Mapping[str, str]) -> Problem:
    """Return the problem that has these values of the parameters."""
    numbers = _keys(question, values)
    parts = tuple(
        with_key(
            NumberPart(each.name, "value", each.unit, "", "", formula=each.formula),
            numbers[each.name],
        )
        for each in question.answers
    )
    mistakes = [
        found
        for index, answer in enumerate(question.answers)
        for found in islice(_mistaken_answers(answer, index, numbers), _MOST_MISTAKES)
    ]
    return Problem(
        family="",
        title="",
        kind=OWN if parts else WRITTEN,
        sentences=(),
        structure={},
        parts=parts or (WrittenPart(),),
        load_scale=1,
        length_scale=1,
        level=1,
        steps=len(parts) or 1,
        marking_data=MarkingData(tuple(range(len(parts))), (), tuple(mistakes)),
        values=values,
    )


def _mistaken_answers(
    answer: FormulaAnswer, index: int, numbers: Mapping[str, Fraction]
) -> Iterator[MistakenAnswers]:
    ways: list[tuple[str, Phrase, Tree]] = [
        (OWN, ("text", reason), tree_of(formula)) for formula, reason in answer.mistakes
    ]
    ways += [(mistake, (), tree) for mistake, tree in mistaken_formulas(tree_of(answer.formula))]
    key = numbers[answer.name]
    for mistake, place, tree in ways:
        with suppress(ExpressionError, OverflowError):  # a mistake may well divide by zero
            if abs((value := value_of(tree, numbers)) - key) > abs(key) / 200:
                yield MistakenAnswers(mistake, place, 1 << index, [to_figures(float(value), 5)])
