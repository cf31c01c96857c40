"""An instructor's own question: random parameters, and answers by formula."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from ...common.arithmetic import Call, ExpressionError, Tree, names_in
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

OWN, WRITTEN = "own", "written"
ANSWER_KEYS = ("name", "formula", "unit", "label", "points", "tolerance", "mistakes")
MAX_ANSWERS = 26
_TRIES = 2000  # at meeting the constraints, for one variant
_CHECKED = 10_000  # draws that are tried beforehand, where a formula could fail
_MOST_MISTAKES = 24  # of one answer; more would fit by chance
_SIZES = Fraction(1, 10**60), Fraction(10**60)
_CAN_FAIL = {
    "/": 1,
    "%": 1,
    "sqrt": 0,
    "tan": 0,
    "ln": 0,
    "log10": 0,
    "asin": 0,
    "acos": 0,
    "exp": 0,
}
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
    for values in _trial_values(question):
        _keys(question, values)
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


class _EveryDraw(SeededRandom):
    """Makes every series of choices in turn, as an odometer counts."""

    def __init__(self) -> None:
        self._digits: list[list[int]] = []  # each choice, and its bound
        self._made = 0

    def below(self, bound: int) -> int:
        if self._made == len(self._digits):
            self._digits.append([0, bound])
        self._made += 1
        return self._digits[self._made - 1][0]

    def advance(self) -> bool:
        while self._digits and self._digits[-1][0] + 1 == self._digits[-1][1]:
            self._digits.pop()
        if self._digits:
            self._digits[-1][0] += 1
        self._made = 0
        return bool(self._digits)

    @property
    def series(self) -> int:
        """How many there are, if all are as long as the present one."""
        count = 1
        for _, bound in self._digits:
            count *= bound
        return count


def _trial_values(question: OwnQuestion) -> Iterator[dict[str, str]]:
    """Yield every combination of the parameters that could make a formula fail, or else a sample.

    The variants that are issued are each worked out too, so none can have a failing formula.
    """
    rng, every = SeededRandom("trial"), _EveryDraw()
    yield from (drawn_values(question, rng) for _ in range(20))
    risky = _risky_parameters(question)
    sampled = False
    for _ in range(_CHECKED if risky else 0):
        values: dict[str, str] = {}
        with suppress(Rejected):
            for name, parameter in question.parameters.items():
                chooser = every if name in risky and not sampled else rng
                values = draw_values({name: parameter}, values, chooser)
            yield _meeting_constraints(question, values)
        sampled = sampled or every.series > _CHECKED
        if not sampled and not every.advance():
            return


def _risky_parameters(question: OwnQuestion) -> set[str]:
    """Return those that stand under a root, in a divisor or the like, and what they depend on."""

    def at_risk(tree: Tree) -> Iterator[str]:
        if not isinstance(tree, Call):
            return
        exponent = tree.arguments[-1]
        is_plain_power = isinstance(exponent, Fraction) and exponent.denominator == 1
        if tree.name == "^" and not is_plain_power:
            yield from names_in(tree)
        elif tree.name in _CAN_FAIL:
            yield from names_in(tree.arguments[_CAN_FAIL[tree.name]])
        yield from (name for each in tree.arguments for name in at_risk(each))

    names = {name for answer in question.answers for name in at_risk(tree_of(answer.formula))}
    for answer in reversed(question.answers):
        names |= names_in(tree_of(answer.formula)) if answer.name in names else set()
    names |= {name.rstrip("0123456789") for name in names}  # P2 is one of a counted P
    for name, each in reversed(list(question.parameters.items())):
        texts = (*each.choices, each.start, each.stop, each.step, each.count)
        names |= set(re.findall(r"\w+", " ".join(texts))) if name in names else set()
    return names & question.parameters.keys()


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
