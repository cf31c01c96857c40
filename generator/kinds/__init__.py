"""The kinds of question. Every file here lists its own in `KINDS`, so a new file adds a kind."""

import pkgutil
from functools import cache
from importlib import import_module

from ...problem_bank.family import Family
from ..questions.kind import QuestionKind


@cache
def all_kinds() -> dict[str, QuestionKind]:
    """Return every kind by its name, in the order of their topics."""
    modules = (import_module(f".{file.name}", __name__) for file in pkgutil.iter_modules(__path__))
    kinds = [kind for module in modules for kind in module.KINDS]
    return {kind.name: kind for kind in sorted(kinds, key=lambda kind: kind.topic.rank)}


def check_kinds(family: Family) -> None:
    """Refuse a family file that names a kind of question which there is not."""
    for entry in family.file["questions"].items():
        entry.choice(all_kinds(), "kind of question")
    family.file["ask"].table([k.name for k in all_kinds().values() if not k.one_answer])
