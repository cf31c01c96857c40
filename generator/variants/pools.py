"""A random question's families: one, or a pool that the class shares out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...common.errors import suggest
from ...common.files.entries import Entry
from ...common.translation import listed
from ...problem_bank.family import Family, with_parameters
from ...problem_bank.seeded_random import SeededRandom
from ..questions.kind import Request

MAX_FAMILIES = 20


@dataclass(frozen=True)
class RandomQuestion:
    families: tuple[Family, ...]
    request: Request


def pool_entries(entry: Entry) -> list[Entry]:
    """Return each name that an exam file's `family` gives."""
    if not isinstance(entry.value, list):
        return [entry]
    if not 0 < len(entries := entry.items()) <= MAX_FAMILIES:
        raise entry.error(f'list 1 to {MAX_FAMILIES} families, as in ["pratt", "howe"].')
    return entries


def random_question(families: Sequence[Family], changes: Entry, request: Request) -> RandomQuestion:
    """Return the question. Each family takes those of the `changes` that name its parameters."""
    if len(families) == 1:
        return RandomQuestion((with_parameters(families[0], changes),), request)
    place, names = request.place["family"], [family.name for family in families]
    if twice := [name for name in names if names.count(name) > 1]:
        raise place.error(f"two of these are called {twice[0]}. Remove one, or rename its file.")
    if len({family.system for family in families}) > 1:
        raise place.error('some are in SI units and some in US units. Add units = "us".')
    known = [name for family in families for name in family.parameters]
    for name, entry in changes.table().items():
        if name not in known:
            hint = suggest(name, dict.fromkeys(known))
            raise entry.error(f"no family of the pool has such a parameter. {hint}")

    def narrowed(family: Family) -> Family:
        own = {name: e.value for name, e in changes.table().items() if name in family.parameters}
        return with_parameters(family, replace(changes, value=own))

    if not (request.kind or request.method or request.ask or shared_kinds(families)):
        raise place.error(
            f"{listed(names)} have no usual question in common. Say which to ask, as in "
            'kind = "reactions", or set them as separate questions.'
        )
    return RandomQuestion(tuple(map(narrowed, families)), request)


def shared_kinds(families: Sequence[Family]) -> list[str]:
    """Return the kinds of question that suit every family, the first family's usual one first."""
    first = families[0]
    return [
        kind
        for kind in first.questions
        if all(kind in other.questions and other.kind == first.kind for other in families)
    ]


def family_for(question: RandomQuestion, labels: Sequence[str | int], sheet: int) -> Family:
    """Return the family of the sheet with this number, counted from 0 as they are drawn.

    Each round of sheets uses every family once, so even a few versions use them all. Its order is
    random, so that a student's id does not tell their family, nor one pool's family another's.
    """
    turn, place = divmod(sheet, len(question.families))
    rng = SeededRandom(*labels, turn)
    return sorted(question.families, key=lambda _: rng.below(2**32))[place]
