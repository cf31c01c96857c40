"""Normalising typed text: other scripts' digits, look-alike signs, LaTeX and stray spaces."""

import re
import unicodedata

from ...common.translation import tr

MAX_ANSWER_LENGTH = 500


class Unreadable(Exception):
    """An answer has no single clear meaning. The message tells the student why, after a colon."""


_LOOKALIKES = str.maketrans(
    dict.fromkeys("−‐‑‒–—―﹣－➖˗ー", "-")
    | dict.fromkeys("×✕✖⨯∗⁎", "*")
    | dict.fromkeys("⋅∙•・", "·")
    | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("‘’ʼ´`′٬", "'")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("≈≅≃⇒", "=")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("،、", ",")
    | {"٫": ".", "。": ".", "π": " pi ", "➕": "+", "\ufe0f": "", "\ufe0e": ""}
    | {"©": "(C)", "®": "(R)"}  # as word processors and phones correct them
    # Cyrillic and Greek letters that stand for T, C and the units on such keyboards.
    | dict(zip("АВЕКМНРСТксмтΑΒΕΚΜΝΤ", "ABEKMNPCTkcmtABEKMNT", strict=True))
)
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile("([0-9]*) ?([¼½¾⅐-⅞])")
_LATEX = (
    (re.compile(r"\\sqrt *\{([^{}]*)\}"), r" sqrt(\1)"),
    (re.compile(r"\\(?:text|mathrm) *\{([^{}]*)\}"), r" \1 "),
    (re.compile(r"\\d?frac *\{([^{}]*)\} *\{([^{}]*)\}"), r"((\1)/(\2))"),
    (re.compile(r"\\(?:times|cdot)"), "*"),
    (re.compile(r"\\approx"), "="),
    (re.compile(r"\\(?=sin|cos|tan|pi)|\\[,;! ]|\\[()]"), " "),
)
_BRACKETS = str.maketrans("[]{}", "()()")


def tidy(typed: str) -> str:
    """Return `typed` with ASCII digits and signs, single spaces, and no quotes round it.

    >>> tidy("'−３.４６\u00a0×\u00a0١٠¹ kN")
    '-3.46 * 10^(1) kN'
    """
    if len(typed.strip()) > MAX_ANSWER_LENGTH:
        raise Unreadable(tr("it is longer than {most} characters", most=MAX_ANSWER_LENGTH))
    text = typed if typed.isascii() else _to_ascii(typed)
    if "\\" in text:
        for pattern, plain in _LATEX:
            text = pattern.sub(plain, text)
    text = re.sub("<-+", " ← ", re.sub("-+>", " → ", text))
    text = " ".join(text.translate(_BRACKETS).split())
    if text.startswith("$") and text.endswith("$"):
        text = text.strip("$")
    return text.strip("'\" ")


def tidy_answer(typed: str) -> str:
    """Do as `tidy`, and drop mere emphasis. Refuse an answer that is marked as doubtful."""
    text = tidy(typed)
    if text.startswith("?"):  # as the scanner writes it
        raise Unreadable(tr("a question mark in front says that it is in doubt"))
    return re.sub(r"(?<=[^\s!✓✔-]) ?[!✓✔]+$", "", text)


def is_blank(text: str) -> bool:
    """Tell whether nothing was answered. Moodle and many students write a dash for that."""
    return not text.strip("-–—_ ")


def _to_ascii(text: str) -> str:
    # These go first, since NFKC would turn 10² into 102 and 2½ into 21/2.
    text = _SUPERSCRIPTS.sub(lambda match: f"^({match[0]})", text)
    text = _VULGAR_FRACTION.sub(lambda match: f"({match[1] or 0}+{match[2]})", text)
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES)
    return "".join(
        str(unicodedata.decimal(character, character))
        for character in text
        if unicodedata.category(character) != "Cf"  # direction marks and zero-width spaces
        and character != "\u0302"  # the hat of a unit vector
    )
