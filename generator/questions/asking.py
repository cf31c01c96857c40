"""Which of a drawn structure's quantities to ask for."""

from collections.abc import Sequence

from ...common.errors import InputError
from ...problem_bank.expansion import Draw
from ...problem_bank.family import Family
from ...problem_bank.parameters import Rejected
from ...problem_bank.seeded_random import SeededRandom
from ...statics.quantities import resolve_names
from ...statics.solution import Solution
from ...statics.structure import Structure
from .difficulty import PRINTED, TargetDifficulty, printed_loads
from .kind import QuestionKind, Request
from .screening import require

_PICKS = 8  # of a few answers, so that one is likely to be as hard as the class's


def options_to_ask(
    family: Family,
    drawn: Draw,
    request: Request,
    kind: QuestionKind,
    structure: Structure,
    solution: Solution,
    target: TargetDifficulty | None,
    rng: SeededRandom,
) -> Sequence[Sequence[str]]:
    """Return each set of quantities that could be asked for, the best first."""
    listed = family.file["ask"][kind.name]
    if request.ask:
        try:
            options: Sequence[Sequence[str]] = [resolve_names(structure, request.ask, "ask")]
        except InputError as error:
            fault = str(error).partition(". ")[0].removeprefix("ask: ")
            raise Rejected(f"{fault} (ask goes by the letters printed on the figure)") from None
    elif kind.method == "sections" and (request.count or 0) > 3:
        options = [[member.name for member in structure.members]]  # for several cuts
    elif listed:
        place = f"{listed.source}, {listed.path}"
        options = [resolve_names(structure, drawn.quantities(listed), place)]
        require(options[0], f"{listed.path} names nothing")
    else:
        options = kind.options(structure, solution, rng)
    if not request.count:
        return options
    # Only a class that an earlier version set, or a family too small, asks for a printed load.
    gifts = target.allowed.get(PRINTED, [0])[0] if target else 0
    picks = [*options] * (max(_PICKS // len(options), 1) if target else 1)
    few = [_few(names, request.count, gifts, structure, solution, rng) for names in picks]
    require(any(few), f"fewer than {request.count} answers are not zero")
    return [names for names in few if names]


def _few(
    names: Sequence[str],
    count: int,
    gifts: int,
    structure: Structure,
    solution: Solution,
    rng: SeededRandom,
) -> Sequence[str]:
    """Pick `count` of the names, or none if too few will do.

    None is a zero, which can be guessed, and if possible only so many `gifts` are printed loads.
    A machine's output is always among them, since the statement is about it.
    """
    loaded = [name for name in names if solution.quantities[name].exact]
    if len(loaded) < count:
        return ()
    shuffled = sorted(loaded, key=lambda _: rng.below(2**32))
    printed = printed_loads(loaded, structure, solution)
    wanted = [name for name in shuffled if name in printed][:gifts]
    shuffled.sort(key=lambda name: (name != structure.output, name not in wanted, name in printed))
    return [name for name in loaded if name in shuffled[:count]]
