"""Practice problems, from a short code that makes the same set again.

Every draw here is labelled "practice" and every draw of an exam "exam", so no code, whatever
seed it holds, leads to an exam's variants.
"""

import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import get_args

from ..common.errors import InputError
from ..common.translation import N_, tr
from ..problem_bank.catalogue import built_in, family_files
from ..problem_bank.family import Family, UnitSystem, in_units
from ..problem_bank.seeded_random import SeededRandom
from .codes import new_code
from .kinds import all_kinds
from .questions.kind import LEVELS, Request, SolvedProblem
from .variants.random_search import ONE_DRAW, PATIENCE, NothingFits, find_problem

MAX_COUNT = 50

_SEED = re.compile(r"[A-Z0-9]{1,20}")
_DRAWS = 60  # for one level, over all families, so that a student never waits long
# Fewer members make a question easier, and more cuts make one harder.
_COUNTS: dict[tuple[str, int | None], int] = {
    ("joints", 1): 2,
    ("symbolic", 1): 2,
    ("sections", 3): 7,
}


_KIND_OF_TOPIC = {kind.topic.name: kind for kind in all_kinds().values()}
TOPICS = {name: kind.topic for name, kind in _KIND_OF_TOPIC.items()}


@dataclass(frozen=True)
class PracticeSet:
    seed: str  # from `tidy_seed`
    count: int = 1
    family: str | None = None  # a built-in one
    topic: str | None = None
    level: int | None = None
    units: UnitSystem = "si"

    def __post_init__(self) -> None:
        if not _SEED.fullmatch(self.seed):
            raise _refused(N_("{given} is no seed. Use up to 20 letters and digits."), self.seed)
        if not 1 <= self.count <= MAX_COUNT:
            raise _refused(
                N_("a set cannot have {given} problems. Ask for 1 to {most}."), self.count
            )
        if self.family is not None:
            built_in(self.family)
        if self.topic is not None and self.topic not in TOPICS:
            raise _refused(
                N_("there is no topic {given}."), self.topic, _topics_instead(self.topic)
            )
        if self.level not in (None, *LEVELS):
            raise _refused(N_("there is no level {given}. Use 1, 2 or 3."), self.level)
        if self.units not in get_args(UnitSystem):
            raise _refused(N_("there are no units {given}. Use si or us."), self.units)

    @property
    def code(self) -> str:
        """All of the set's settings, safe in a URL.

        >>> PracticeSet("KX42", 5, topic="frames", level=2).code
        'KX42.n5.frames.L2'
        """
        count = self.count > 1 and f"n{self.count}"
        level = self.level and f"L{self.level}"
        words = (self.seed, count, self.family, self.topic, level, self.units == "us" and "us")
        return ".".join(word for word in words if word)


def _refused(text: str, given: object, hint: str = "") -> InputError:
    shown = repr(given[:40] if isinstance(given, str) else given)
    return InputError(f"{tr(text, given=shown, most=MAX_COUNT)} {hint}".rstrip())


def _topics_instead(topic: str) -> str:
    if near := get_close_matches(topic.lower()[:80], TOPICS, n=1, cutoff=0.7):
        return tr("Did you mean {name}?", name=repr(near[0]))
    return tr("Use one of {names}.", names=", ".join(TOPICS))


def tidy_seed(seed: str | None = None) -> str:
    """Return any text as a seed that a code can hold, or a fresh seed if there is none."""
    text = secrets.token_hex() if seed is None else seed.strip().upper()
    return text if _SEED.fullmatch(text) else new_code(SeededRandom("practice seed", text))


def from_code(code: str) -> PracticeSet:
    seed, *words = code.strip()[:200].lower().split(".")
    count, family, topic, level = 1, None, None, None
    for word in words:
        if re.fullmatch(r"n[0-9]+", word):
            count = int(word[1:])
        elif re.fullmatch(r"l[0-9]", word):
            level = int(word[1:])
        elif word in TOPICS:
            topic = word
        elif word in family_files():
            family = word
        elif word != "us":
            raise _refused(N_("{given} is no part of a practice code. Copy the code again."), word)
    return PracticeSet(seed.upper(), count, family, topic, level, "us" if "us" in words else "si")


def practice_problems(wanted: PracticeSet, own: Family | None = None) -> Iterator[SolvedProblem]:
    """Yield the set's problems. A family from a file can stand in for the built-in ones."""
    return (practice_problem(wanted, index, own) for index in range(wanted.count))


def practice_problem(
    wanted: PracticeSet, index: int = 0, own: Family | None = None
) -> SolvedProblem:
    """Return one problem of a set. If its level cannot be had, the nearest is; see its `level`."""
    options = _options(wanted, own)
    # With no level to meet, a set goes round its families in one order, so that none repeats.
    shuffle = ("practice", wanted.seed, index if wanted.level else -1)
    options.sort(key=lambda pair: SeededRandom(*shuffle, pair[0].name, pair[1]).below(2**32))
    start = index % len(options)
    for level in _levels(wanted):
        # One draw from each family in turn: most of those that miss a level never reach it.
        rounds, patience = (max(_DRAWS // len(options), 4), ONE_DRAW) if level else (1, PATIENCE)
        for turn, (family, kind) in enumerate((options[start:] + options[:start]) * rounds):
            request = Request(family.file, kind, count=_COUNTS.get((kind, level)), level=level)
            labels = ("practice", wanted.seed, index, turn)
            try:
                return find_problem(family, request, labels, None, patience)
            except NothingFits as error:
                refusal = error
    raise refusal


def _levels(wanted: PracticeSet) -> list[int | None]:
    if (level := wanted.level) is None:
        return [None]
    reached = TOPICS[wanted.topic].levels if wanted.topic else LEVELS
    return [*sorted(reached, key=lambda other: abs(other - level)), None]


def _options(wanted: PracticeSet, own: Family | None) -> list[tuple[Family, str]]:
    """Return each family that suits the set, with each kind of question to put on it."""
    names = [wanted.family] if wanted.family else family_files()
    families = [own] if own else [built_in(name) for name in names]
    topic = TOPICS.get(wanted.topic or "")
    options = []
    for family in families:
        if topic is None:
            kinds = (
                family.questions if wanted.level and len(families) == 1 else family.questions[:1]
            )
        elif family.kind not in topic.structures and len(families) > 1:
            continue
        elif not topic.usual:
            name = _KIND_OF_TOPIC[topic.name].name
            kinds = (name,) if name in family.questions else ()
        else:
            kinds = family.questions[:1] if family.kind in topic.structures else ()
        options += [(in_units(family, wanted.units), kind) for kind in kinds]
    if not options:
        text = N_(
            "the family {name} has no problems on the topic {topic}. Leave out one of the two."
        )
        raise InputError(tr(text, name=families[0].name, topic=wanted.topic))
    return options
