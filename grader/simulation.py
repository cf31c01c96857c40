"""An invented class's answers, with typical mistakes and spellings, for the demo and benchmarks."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from ..common.rounding import rounded_with_point
from ..common.units import printed_unit
from ..generator.exam import Exam
from ..generator.problem import OPTION_LETTERS, ChoicePart, NumberPart, Problem, WrittenPart
from ..statics.marking_data import MarkingData, parts_in
from .marking.problems import keys_of
from .results import Script

_MEMBER_FORMS = (
    "{size} {letter}",
    "{size} {letter}",
    "{size}{letter}",
    "{signed}",
    "{size} {unit} ({letter})",
    "{size} {unit} {word}",
    "{signed} {unit} {letter}",
    "F_{name} = {size} {unit} ({letter})",
)
_OTHER_FORMS = ("{signed}", "{signed}", "{signed} {unit}", "{size} {unit} {word}")
_ZEROS = ("0", "0", "0", "zero", "0 {unit}")
_UNREADABLE_ANSWERS = ("see my paper", "ran out of time", "?", "about 20 or 30")
_WORDS: dict[str | float | None, tuple[str, str]] = {
    "member": ("tension", "compression"),
    "moment": ("ccw", "cw"),
    0: ("right", "left"),
    90: ("↑", "↓"),
}
_LEFT_BLANK, _UNREADABLE = 0.03, 0.01  # of the answers of the weakest student
_MIXED_UP = 0.01  # of students, who answer the sheet of the one before them


class _Habits(NamedTuple):
    weakness: float  # the chance of a mistake in a question
    figures: int
    member_form: str
    other_form: str
    zero: str
    decimal: str


def simulate_class(exam: Exam, seed: int | str) -> Iterator[Script]:
    """Yield a script for each student on the roster, the same again from the same seed."""
    neighbour = None
    for sheet, variant in enumerate(exam.variants):
        if variant.student is not None:
            rng = Random(f"{seed} {variant.code}")
            habits = _habits(rng)
            answered = neighbour if neighbour and rng.random() < _MIXED_UP else variant
            yield Script(sheet, tuple(_answers(p, habits, rng) for p in answered.problems))
            neighbour = variant


def _habits(rng: Random) -> _Habits:
    weakness, figures = rng.betavariate(1.5, 1), rng.choice((3, 3, 4))
    member, other, zero = (rng.choice(forms) for forms in (_MEMBER_FORMS, _OTHER_FORMS, _ZEROS))
    return _Habits(weakness, figures, member, other, zero, "," if rng.random() < 0.1 else ".")


def _answers(problem: Problem, habits: _Habits, rng: Random) -> tuple[str, ...]:
    errs = rng.random() < habits.weakness
    keys = keys_of(problem)
    values = _with_mistake(problem.marking_data, keys, rng) if errs and any(keys) else keys
    answers = []
    for part, value in zip(problem.parts, values, strict=True):
        luck = rng.random() / habits.weakness
        if luck < _LEFT_BLANK + _UNREADABLE:
            answers.append("" if luck < _LEFT_BLANK else rng.choice(_UNREADABLE_ANSWERS))
        elif isinstance(part, WrittenPart):
            answers.append(f"{rng.choice((0, 50, 100)) if errs else 100}%")  # as a marker gave it
        elif isinstance(part, NumberPart) and part.options:
            letters = OPTION_LETTERS[: len(part.options)]
            answers.append(rng.choice(letters) if errs else part.right_letter)
        elif isinstance(part, NumberPart):
            answers.append(_typed(value, part, habits))
        elif isinstance(part, ChoicePart):
            answers.append(rng.choice(part.options) if errs else part.exact)
        else:
            members = set(part.right) ^ ({rng.choice(part.options)} if errs else set())
            answers.append(", ".join(rng.sample(sorted(members), len(members))) or "none")
    return tuple(answers)


def _with_mistake(marking_data: MarkingData, keys: Sequence[float], rng: Random) -> list[float]:
    values = list(keys)
    slipped = rng.choice([part for part, key in enumerate(keys) if key])
    luck = rng.random()
    if luck < 0.45 and marking_data.mistakes:
        mistake = rng.choice(sorted({each.mistake for each in marking_data.mistakes}))
        mistaken = rng.choice([each for each in marking_data.mistakes if each.mistake == mistake])
        for part, value in zip(parts_in(mistaken.parts), mistaken.values, strict=True):
            values[part] = value
    elif luck < 0.6:
        values[slipped] *= -1
    elif luck < 0.63:
        values = [key * 1000 for key in keys]
    else:
        values[slipped] *= rng.choice((rng.uniform(0.4, 0.9), rng.uniform(1.1, 2)))
        _carry_on(marking_data, keys, values, slipped)
    return values


def _carry_on(
    marking_data: MarkingData, keys: Sequence[float], values: list[float], slipped: int
) -> None:
    """Work out each later answer from the earlier ones, as a student would."""
    done, started = 0, False
    for part in marking_data.order:
        done |= 1 << part
        usable = (r for r in marking_data.relations if r.parts >> part & 1 and not r.parts & ~done)
        if started and (relation := next(usable, None)):
            terms = dict(zip(parts_in(relation.parts), relation.coefficients, strict=True))
            values[part] -= sum(c * (values[p] - keys[p]) for p, c in terms.items()) / terms[part]
        started |= part == slipped


def _typed(value: float, part: NumberPart, habits: _Habits) -> str:
    unit = printed_unit(part.unit)
    if abs(value) < 1e-6:
        return habits.zero.format(unit=unit).strip()
    size = rounded_with_point(abs(value), habits.figures).replace(".", habits.decimal) + part.symbol
    signed = "-" * (value < 0) + size
    words = _WORDS.get(part.kind) or _WORDS.get(part.angle)
    if part.quantity.endswith((".mx", ".my")) or not words:
        return signed
    form = habits.member_form if part.kind == "member" else habits.other_form
    letter, word, name = "TC"[value < 0], words[value < 0], part.quantity
    text = form.format(size=size, signed=signed, unit=unit, letter=letter, word=word, name=name)
    return " ".join(text.split())
