"""Putting parameters into the text of a family file: {braces} in it, and `for` and `if` after."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ..common.arithmetic import MAX_LENGTH, ExpressionError
from ..common.files.entries import Entry
from .formulas import JOINT, Bindings, Calculated, calculate, no_number

MAX_REPEATS = 200

_BRACES = re.compile(r"\{([^{}]*)\}")
# After an operator, `if` is the function of that name.
_CLAUSES = re.compile(r"(.*?)(?:\s+for\s+(.*?))?(?:(?<=[\w})])\s+if\s+(.*))?", re.DOTALL)
_WORD = re.compile(r"[^\W\d]\w*")
_LOOP = re.compile(r"\s*([^\W\d]\w*)\s+in\s+(.+?)\.\.(.+)", re.DOTALL)


def fill(text: str, values: Bindings, place: Entry) -> str:
    """Replace each {expression} by its value, the innermost first.

    >>> fill("L{k{j} + 1}", {"j": "2", "k2": "4"}, Entry(None, "a.toml"))
    'L5'
    """
    filled = text
    try:
        while _BRACES.search(filled):
            filled = _BRACES.sub(lambda match: _shown(match[1], values), filled)
    except ExpressionError as error:
        raise place.error(f"in {text[:80]!r}, {error}") from None
    if "{" in filled or "}" in filled:
        raise place.error(f"the {{braces}} in {text[:80]!r} do not pair up. Close each one.")
    return filled


def _shown(expression: str, values: Bindings) -> str:
    return calculate(expression, values).text.removeprefix(JOINT)


def number(text: str, values: Bindings, place: Entry) -> Calculated:
    try:
        result = calculate(fill(text, values, place) if "{" in text else text, values)
        if result.text.startswith(JOINT):
            raise no_number(result.text)
    except ExpressionError as error:
        raise place.error(f"in {text[:80]!r}, {error}") from None
    return result


def whole_number(text: str, values: Bindings, place: Entry) -> int:
    result = number(text, values, place)
    if not isinstance(result.written, int):
        raise place.error(f"{text[:80]!r} comes to {result.text[:40]}. Make it a whole number.")
    return result.written


def names(pattern: str, values: Bindings, place: Entry) -> tuple[str, ...]:
    """Return every name that `pattern` stands for.

    >>> names("L{i}-U{i+1} for i in 1..n if i != 2", {"n": "3"}, Entry(None, "a.toml"))
    ('L1-U2', 'L3-U4')
    """
    # Most patterns use only the number of panels, so most draws find theirs in the cache.
    used = tuple([(name, values[name]) for name in _names_used(pattern, tuple(values))])
    return _names(pattern, used, place.source, place.path)


@lru_cache(maxsize=2048)
def _names_used(pattern: str, known: tuple[str, ...]) -> tuple[str, ...]:
    """Return the names that `pattern` could use: k{j} could be any that starts with k."""
    words = set(_WORD.findall(pattern))
    stems = tuple(word for word in words if word + "{" in pattern)
    return tuple(name for name in known if name in words or name.startswith(stems))


@lru_cache(maxsize=8192)
def _names(
    pattern: str, values: tuple[tuple[str, str], ...], source: str, path: str
) -> tuple[str, ...]:
    place = Entry(pattern, source, path)
    return tuple(
        fill(text, inner, place) for text, inner in instances(pattern, dict(values), place)
    )


def outline(pattern: str) -> str:
    """Return a pattern without its `for` and `if`, and with # for each number that is put in.

    >>> outline("L{k{j} + 1} for j in 1..2")
    'L#'
    """
    text = _split(pattern[:MAX_LENGTH])[0]
    while _BRACES.search(text):
        text = _BRACES.sub("#", text)
    return text


def instances(pattern: str, values: Bindings, place: Entry) -> Iterator[tuple[str, Bindings]]:
    """Yield the text before any `for` or `if`, with the values for each repetition."""
    if len(pattern) > MAX_LENGTH:
        raise place.error(f"it is longer than {MAX_LENGTH} characters. Split it.")
    text, loop, condition = _split(pattern)
    for inner in repeats(loop, condition, values, place):
        yield text, inner


def repeats(loop: str, condition: str, values: Bindings, place: Entry) -> Iterator[Bindings]:
    """Yield the values for each turn of `loop` that meets `condition`. Either may be empty."""
    for inner in _loop_values(loop, values, place) if loop else [values]:
        if not condition or number(condition, inner, place).value:
            yield inner


@lru_cache(maxsize=2048)
def _split(pattern: str) -> tuple[str, ...]:
    match = _CLAUSES.fullmatch(pattern.strip())
    assert match
    return match.groups("")


def _loop_values(loop: str, values: Bindings, place: Entry) -> list[Bindings]:
    match = _LOOP.fullmatch(loop[:MAX_LENGTH])
    if not match:
        raise place.error(f"{loop[:80]!r} is no repeat. Write it like: i in 1..n-1")
    first, last = (whole_number(end, values, place) for end in match.group(2, 3))
    if last - first >= MAX_REPEATS:
        raise place.error(f"it repeats more than {MAX_REPEATS} times. Narrow {loop[:80]!r}.")
    return [{**values, match[1]: str(turn)} for turn in range(first, last + 1)]
