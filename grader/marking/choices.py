"""Marking multiple choice, which is answered by an option's letter or by its value."""

import re
from fractions import Fraction

from ...common.translation import listed, tr
from ...generator.problem import OPTION_LETTERS, NumberPart
from ...statics.marking_data import MISTAKES
from ...statics.names import sense_letter
from ..answers.quantities import Reading
from ..answers.senses import two_meanings
from ..answers.text import Unreadable, tidy
from ..results import Answer, Mark, as_text
from .parts import FULL, NOTHING, MarkingContext, mark_number, meanings_of, unreadable
from .wording import consistent_with, printed_key, printed_option

_WORD = r"(?:option|choice|answer|letter|antwort|opci[oó]n|respuesta|r[eé]ponse|choix)"
_LETTER = re.compile(
    rf"(?:{_WORD}[ :]*)?[(\[]?(?P<letter>[a-z])(?:[)\].:]+ ?|$| ?[-=] | )(?P<rest>.*)",
    re.IGNORECASE,
)
_SAME = 0.005  # a value that is this near an option's is that option, rounded


def chosen_option(answer: Answer, part: NumberPart, index: int = 0) -> int | None:
    """Return the option that an answer names by its letter, or None if it gives no letter.

    >>> from ...generator.problem import Option
    >>> part = NumberPart("AB", "member", "kN", "", "", options=(Option("2"), Option("-5")))
    >>> [chosen_option(typed, part) for typed in ("b", "(A)", "B) 5 kN C", "5 C")]
    [1, 0, 1, None]
    """
    letters = OPTION_LETTERS[: len(part.options)]
    text = tidy(as_text(answer))
    if not (found := _LETTER.fullmatch(text)):
        if re.fullmatch(rf"[{letters}](?:[ ,;/&+]*[{letters}])+", text.upper()):
            raise _not_one(letters)
        return None
    letter, rest = found["letter"].upper(), found["rest"].strip(" .")
    if not re.search(r"\d", rest):
        if rest or letter not in letters:
            raise _not_one(letters)
        return letters.index(letter)
    if letter not in letters or (letter == part.quantity.upper() and "=" in text):
        return None  # as in "T 34.6", or "A = 34.6"
    option = letters.index(letter)
    if any(_is_option(each, part, option) for each in meanings_of(rest, part, "", index)):
        # In German, "D 34,6" is a compression too. With a bracket, it is as the sheet prints it.
        if text[1] == " " and _gives_another(text, part, option, index):
            raise two_meanings(letter)
        return option
    # "C 34.6" is a compression, but it may also be option C with a slip in its value.
    raise Unreadable(tr("its value is not that of option {letter}", letter=letter))


def _gives_another(text: str, part: NumberPart, option: int, index: int) -> bool:
    try:
        likelier = meanings_of(text, part, "", index)[0]
    except Unreadable:
        return False
    return any(_is_option(likelier, part, i) for i in range(len(part.options)) if i != option)


def _not_one(letters: str) -> Unreadable:
    return Unreadable(tr("it is not just one of {choices}", choices=listed(letters)))


def _is_option(reading: Reading, part: NumberPart, option: int, near: float = _SAME) -> bool:
    value = float(Fraction(part.options[option].value))
    return not reading.contradictory and abs(reading.value - value) <= near * abs(value)


def _option_of_value(
    reading: Reading | None, part: NumberPart, is_right: bool, tolerance: float
) -> int | None:
    """A printed value is that option, also if the tolerance was widened until it fits the key."""

    def first(near: float) -> int | None:
        options = range(len(part.options))
        return next((i for i in options if reading and _is_option(reading, part, i, near)), None)

    if (printed := first(_SAME)) is not None:
        return printed
    return OPTION_LETTERS.index(part.right_letter) if is_right else first(tolerance)


def _stray_letter(typed: str, part: NumberPart, option: int | None) -> str:
    """Return a doubt if a value has another option's letter beside it, as in "61.7 (E)"."""
    explained = f"{part.quantity} {part.unit} {part.symbol}"
    explained += (sense_letter(1) + sense_letter(-1) + "TC") * (part.kind == "member")
    for letter in re.findall(rf"\b[{OPTION_LETTERS[: len(part.options)]}]\b", typed):
        if letter not in explained and OPTION_LETTERS.index(letter) != option:
            return f"“{typed.strip()}” was read as a value, but may mean option {letter}."
    return ""


def mark_choice(
    answer: Answer, part: NumberPart, index: int, key: float, context: MarkingContext
) -> Mark:
    """A choice is right or wrong. Part credit would pay for a guess."""
    typed, expected = as_text(answer), printed_key(part)
    try:
        option = chosen_option(answer, part, index)
    except Unreadable as fault:
        return unreadable(typed, part, expected, fault)
    review = ""
    if option is None:
        mark, reading = mark_number(answer, part, index, key, context)
        mark = mark._replace(expected=expected)
        if mark.verdict in ("blank", "unreadable"):
            return mark
        option = _option_of_value(reading, part, mark.verdict == "correct", context.tolerance)
        mark = mark._replace(review=mark.review or _stray_letter(typed, part, option))
        if mark.verdict == "correct" and option == OPTION_LETTERS.index(part.right_letter):
            return mark
        if option is None:
            if typed.strip() in map(str, range(1, len(part.options) + 1)):
                review = f"“{typed.strip()}” was read as a value, but may count the options."
            return mark._replace(
                verdict="wrong",
                credit=NOTHING,
                reason=tr("It is none of the options."),
                mistake="",
                review=mark.review or review,
            )
        review = mark.review
    read_as, causes = printed_option(part, option), part.options[option].causes
    if not causes:
        return Mark(
            part.quantity, typed, expected, read_as, "correct", FULL, tr("Correct."), "", review
        )
    reason = tr("That is not the right option.") + " " + consistent_with(causes[:1])
    for cause in causes[1:]:
        reason += " " + tr(
            "A second slip would be this: {mistake}.", mistake=tr(MISTAKES[cause[0]])
        )
    return Mark(
        part.quantity, typed, expected, read_as, "wrong", NOTHING, reason, causes[0][0], review
    )
