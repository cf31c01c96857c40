"""A worked solution cut into hints, and the choice of the next one."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from ...generator.explain import Explained
from ...generator.problem import Problem
from ...statics.classification import Classification
from ...statics.worked.steps import Step, Working
from ..content.quantities import prose
from ..content.steps import WrittenStep, written_steps
from ..document.model import Block, Figures, Paragraph

_ZERO_FORCE_RULES = (
    "Look for joints with no load and no support. If just two members meet at one, and they are "
    "not in line, both carry nothing. If three meet and two are in line, the third carries "
    "nothing. Leave out each member that you find, and look again."
)
_BEYOND_INSPECTION = (
    "The rules show nothing more. A member can also carry nothing because of these particular "
    "loads: find the reactions, then try a section or a joint."
)
_COUNT = (
    "Count the members m, the reaction components r and the joints j. Each joint gives two "
    "equations, so compare m + r with 2j."
)
_BEYOND_THE_COUNT = (
    "Too few unknowns always means unstable, but enough does not prove stability. Are the "
    "reactions all parallel, or do their lines meet in one point? Can a panel without a diagonal "
    "fold? If nothing can move, it is determinate when the counts are equal."
)
_CAPACITY = (
    "Every member's force is a multiple of the load. Find the greatest tension and the greatest "
    "compression, and the load at which each reaches its limit. The smaller load is the answer."
)


@dataclass(frozen=True)
class Hint:
    title: str
    blocks: tuple[Block, ...]
    step: int = -1  # of the worked solution; -1 for general advice
    finds: frozenset[int] = frozenset()  # the parts that its step leads to
    gives: frozenset[int] = frozenset()  # the parts whose answers it shows


def hints_for(problem: Problem, explained: Explained) -> tuple[Hint, ...]:
    if explained.classification:
        return tuple(_classifying(explained.classification))
    assert explained.working
    hints = list(_working(problem, explained, explained.working))
    if problem.kind == "zero_force":
        if hints:
            hints[-1] = replace(hints[-1], gives=frozenset({0}))
        rules = _advice("The rules", _ZERO_FORCE_RULES)
        return rules, *hints, _advice("Beyond the rules", _BEYOND_INSPECTION)
    return (_advice("The plan", _CAPACITY), *hints) if problem.limits else tuple(hints)


def next_hint(hints: Sequence[Hint], taken: Collection[int], right: Collection[int]) -> int | None:
    """Return the index of the next hint. Steps that the `right` parts show are done are skipped."""
    done = {hint.step for hint in hints if hint.finds and hint.finds.issubset(right)}
    for index, hint in enumerate(hints):
        passed = hint.step in done if hint.finds else 0 <= hint.step < max(done, default=0)
        if index not in taken and not passed:
            return index
    return None


def _advice(title: str, text: str) -> Hint:
    return Hint(title, (Paragraph(text),))


def _classifying(counts: Classification) -> Iterator[Hint]:
    m, r, j = counts.members, counts.reactions, counts.joints
    yield _advice("What to count", _COUNT)
    sums = f"m + r = {m} + {r} = {m + r}", f"2j = 2 × {j} = {2 * j}"
    yield Hint("The count", tuple(map(Paragraph, sums)))
    yield _advice("Beyond the count", _BEYOND_THE_COUNT)


def _working(problem: Problem, explained: Explained, working: Working) -> Iterator[Hint]:
    parts = {part.quantity: index for index, part in enumerate(problem.parts)}
    written = written_steps(explained.structure, explained.solution, working)
    notes: tuple[Block, ...] = (Paragraph(prose(" ".join(working.notes)), small=True),)
    for number, (step, text) in enumerate(zip(working.steps, written, strict=True)):
        finds = frozenset(parts[name] for name in step.finds if name in parts)
        stages = _stages(step, text, notes if working.notes and not number else ())
        for title, blocks, shown in stages if step.finds else ():
            gives = frozenset(parts[name] for name in shown if name in parts)
            yield Hint(f"{text.title}: {title}", blocks, number, finds, gives)


def _stages(
    step: Step, text: WrittenStep, notes: tuple[Block, ...]
) -> Iterator[tuple[str, tuple[Block, ...], Sequence[str]]]:
    """Yield each stage's title, its blocks, and the quantities whose values it shows."""
    explanation, diagram = Paragraph(text.explanation), (Figures(text.drawings), *notes)
    if step.kind == "zero_force":  # its explanation and its equation both are its result
        yield "where to look", (Paragraph(f"Which forces act on joint {step.of}?"),), ()
        yield "free-body diagram", diagram, ()
        yield "result", (explanation, *text.working), step.finds
        return
    bare = [name for sum_ in step.equations if len(sum_.terms) == 1 for name in sum_.solves]
    yield "where to look", (explanation,), ()
    if text.drawings:
        yield "free-body diagram", diagram, ()
    yield "equations" if len(text.equations) > 1 else "equation", text.equations, bare
    yield "result", text.working, step.finds
