"""A family's parameters: reading their ranges and choices, and drawing values."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from ..common.arithmetic import FUNCTIONS, LOGIC_FUNCTIONS, ExpressionError
from ..common.errors import suggest
from ..common.files.entries import Entry
from .formulas import JOINT, Bindings, calculate, names_needed, text_of
from .seeded_random import SeededRandom
from .substitution import MAX_REPEATS, names, number, outline, whole_number

_KEYS = ("from", "to", "step", "choices", "count", "distinct")
_RESERVED = {*FUNCTIONS, *LOGIC_FUNCTIONS, "pi", "and", "or", "not", "for", "in", "us"}


class Rejected(Exception):
    """These parameters give no usable problem, for the reason given. Draw again."""


@dataclass(frozen=True)
class Parameter:
    """One of `choices`, or else a value from `start` to `stop`. All of these are arithmetic.

    Choices may instead be joints, each a pattern of names.
    """

    place: Entry
    choices: tuple[str, ...] = ()
    start: str = ""
    stop: str = ""
    step: str = "1"
    count: str = ""  # if given, so many values are drawn: P1, P2, ...
    distinct: bool = False  # they all differ, and come in the order of the range
    joints: tuple[str, ...] = ()  # if it is a joint: the `outline` of each of the family's

    @property
    def texts(self) -> tuple[str, ...]:
        return *self.choices, self.start, self.stop, self.step, self.count


def read_parameters(
    table: Entry, joints: Iterable[str] = (), symbols: Iterable[str] = ()
) -> dict[str, Parameter]:
    """Read a table of parameters. Their choices may name `joints`, which are given as patterns."""
    parameters: dict[str, Parameter] = {}
    outlines, numbers = tuple(map(outline, joints)), ["pi", "us", *symbols]
    for name, entry in table.table().items():
        if not name.isidentifier() or name in _RESERVED:
            raise entry.error(
                "a parameter cannot have this name. Use letters, digits and _, "
                "and no word of the arithmetic such as sin or pi."
            )
        parameter = _read(entry, Parameter(entry))
        # A lone H is the load H, if there is one. Beside a joint that is no number, it is a joint.
        if any(_fits(text, outlines) and not _fits(text, numbers) for text in parameter.choices):
            parameter = _checked(replace(parameter, joints=outlines))
        else:
            numbers.append(f"{name}#" if parameter.count else name)
        parameters[name] = parameter
    return parameters


def _fits(pattern: str, outlines: Iterable[str]) -> bool:
    """Tell whether `pattern` can give a name that one of `outlines` stands for."""
    name = outline(pattern).replace("#", "1")
    return name.isidentifier() and any(
        re.fullmatch(re.escape(each).replace(r"\#", r"\d+"), name)
        or re.fullmatch(re.escape(outline(pattern)).replace(r"\#", r"\d+"), each)
        for each in outlines
    )


def _checked(parameter: Parameter) -> Parameter:
    if not parameter.joints:
        return parameter
    if not parameter.choices:
        raise parameter.place.error('this is a joint, and has no range. List some: ["B", "C"].')
    for text in parameter.choices:
        if not _fits(text, parameter.joints):
            raise parameter.place.error(
                f"its choices are joints, but there is no joint {text[:80]!r}. "
                f"The joints are {', '.join(parameter.joints[:40])}."
            )
    return parameter


def narrowed(parameters: Mapping[str, Parameter], changes: Entry) -> dict[str, Parameter]:
    """Return `parameters` with `changes` on top. What a change leaves unsaid stays as it was."""
    result = dict(parameters)
    for name, entry in changes.table().items():
        if name not in parameters:
            raise entry.error(f"the family has no such parameter. {suggest(name, parameters)}")
        result[name] = _checked(_read(entry, replace(parameters[name], place=entry)))
    return result


def _read(entry: Entry, base: Parameter) -> Parameter:
    if not isinstance(entry.value, dict):
        return replace(base, choices=_choices(entry))
    given = entry.table(_KEYS)
    if ranged := given.keys() & {"from", "to", "step"}:
        if "choices" in given:
            raise entry.error(f"it has both choices and {min(ranged)}. Keep one of them.")
        base = replace(base, choices=())
    elif "choices" in given:
        base = replace(base, choices=_choices(given["choices"]))

    def read(key: str, earlier: str) -> str:
        needed = key in given or (key in ("from", "to") and not earlier and not base.choices)
        return entry[key].arithmetic() if needed else earlier

    return replace(
        base,
        start=read("from", base.start),
        stop=read("to", base.stop),
        step=read("step", base.step),
        count=read("count", base.count),
        distinct=entry["distinct"].flag(base.distinct),
    )


def _choices(entry: Entry) -> tuple[str, ...]:
    if not isinstance(entry.value, list):
        return (entry.arithmetic(),)
    if not entry.value:
        raise entry.error("there is nothing to choose from. List one value or more.")
    return tuple(item.arithmetic() for item in entry.items())


def draw_values(
    parameters: Mapping[str, Parameter], known: Bindings, rng: SeededRandom
) -> dict[str, str]:
    """Draw each parameter in turn, so that it can depend on those before it."""
    values = dict(known)
    for name, parameter in parameters.items():
        count = whole_number(parameter.count, values, parameter.place) if parameter.count else 1
        if not 0 <= count <= MAX_REPEATS:
            raise parameter.place.error(f"count is {count}. Keep it from 0 to {MAX_REPEATS}.")
        if parameter.joints and count:  # so that a condition can name them, as in k == B
            values = {joint: JOINT + joint for joint in _joints(parameter, values)} | values
        for index, value in enumerate(_draw(name, parameter, count, values, rng), 1):
            values[f"{name}{index}" if parameter.count else name] = value
    return values


def _draw(
    name: str, parameter: Parameter, count: int, values: Bindings, rng: SeededRandom
) -> list[str]:
    place = parameter.place
    if parameter.joints:
        joints = _joints(parameter, values) if count else []
        return [JOINT + joints[pick] for pick in _choose(name, parameter, count, len(joints), rng)]
    if parameter.choices:
        picks = _choose(name, parameter, count, len(parameter.choices), rng)
        return [number(parameter.choices[pick], values, place).text for pick in picks]
    texts = parameter.start, parameter.stop, parameter.step
    start, stop, step = (number(text, values, place) for text in texts)
    if step.value <= 0:
        raise place.error(f"the step is {step.text[:40]}. Make it more than 0.")
    # A start that depends on other parameters is seldom tidy, so it moves up to a whole step.
    tidy = "{" not in parameter.start and not names_needed(parameter.start)
    try:
        first, size = _first_and_count(start.text, stop.text, step.text, tidy)
    except ExpressionError:
        raise place.error("a range needs numbers. Keep symbols and unknowns out of it.") from None
    return [
        number("first + k*step", {"first": first, "k": str(k), "step": step.text}, place).text
        for k in _choose(name, parameter, count, size, rng)
    ]


def _joints(parameter: Parameter, values: Bindings) -> list[str]:
    found = [name for text in parameter.choices for name in names(text, values, parameter.place)]
    return list(dict.fromkeys(found)) if parameter.distinct else found


@lru_cache(maxsize=8192)
def _first_and_count(start: str, stop: str, step: str, tidy: bool) -> tuple[str, int]:
    """Return the first value of a range, and how many it holds."""
    low, high, gap = (calculate(text, {}).value for text in (start, stop, step))
    first = low if tidy else math.ceil(low / gap) * gap
    return start if tidy else text_of(first), (high - first) // gap + 1


def _choose(
    name: str, parameter: Parameter, count: int, size: int, rng: SeededRandom
) -> Iterable[int]:
    if size < (count if parameter.distinct else min(count, 1)):
        raise Rejected(f"the range of {name} ({parameter.place.path}) holds too few values")
    if parameter.distinct:
        return rng.distinct(count, size)
    return [rng.below(size) if size > 1 else 0 for _ in range(count)]
