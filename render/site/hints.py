"""A worked solution cut into hints, and the choice of the next one."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from ...common.translation import N_, ngettext, tr
from ...generator.problem import ListPart
from ...generator.questions.kind import SolvedProblem
from ...statics.worked.steps import Step
from ..content.steps import WrittenStep, opening_notes, written_steps
from ..document.model import Block, Figures, Paragraph


@dataclass(frozen=True)
class Hint:
    title: str
    blocks: tuple[Block, ...]
    step: int = -1  # of the worked solution; -1 for general advice
    finds: frozenset[int] = frozenset()  # the parts that its step leads to
    gives: frozenset[int] = frozenset()  # the parts whose answers it shows


def hints_for(solved: SolvedProblem) -> tuple[Hint, ...]:
    before, after = (
        [Hint(title, tuple(map(Paragraph, texts))) for title, *texts in advice]
        for advice in solved.kind.advice(solved)
    )
    hints = list(_of_steps(solved))
    if hints and isinstance(solved.parts[0], ListPart):  # the last step completes the list
        hints[-1] = replace(hints[-1], gives=frozenset({0}))
    return *before, *hints, *after


def next_hint(hints: Sequence[Hint], taken: Collection[int], right: Collection[int]) -> int | None:
    """Return the index of the next hint. Steps that the `right` parts show are done are skipped."""
    done = {hint.step for hint in hints if hint.finds and hint.finds.issubset(right)}
    for index, hint in enumerate(hints):
        passed = hint.step in done if hint.finds else 0 <= hint.step < max(done, default=0)
        if index not in taken and not passed:
            return index
    return None


def _of_steps(solved: SolvedProblem) -> Iterator[Hint]:
    parts, working = {part.quantity: i for i, part in enumerate(solved.parts)}, solved.working
    written = written_steps(solved.structure, solved.solution, working)
    opening = opening_notes(solved.structure, solved.solution, working, written)
    notes: tuple[Block, ...] = (Paragraph(opening, small=True),)
    for number, (step, text) in enumerate(zip(working.steps, written, strict=True)):
        finds = frozenset(parts[name] for name in step.finds if name in parts)
        stages = _stages(step, text, notes if working.notes and not number else ())
        for title, blocks, shown in stages if step.finds else ():
            gives = frozenset(parts[name] for name in shown if name in parts)
            yield Hint(title, blocks, number, finds, gives)


def _stages(
    step: Step, text: WrittenStep, notes: tuple[Block, ...]
) -> Iterator[tuple[str, tuple[Block, ...], Sequence[str]]]:
    """Yield each stage's title, its blocks, and the quantities whose values it shows."""
    explanation, diagram = Paragraph(text.explanation), (Figures(text.drawings), *notes)
    titles = N_("{step}: where to look"), N_("{step}: free-body diagram"), N_("{step}: result")
    where, drawn, result = (tr(title, step=text.title) for title in titles)
    if step.kind == "zero_force":  # its explanation and its equation both are its result
        yield where, (Paragraph(tr("Which forces act on joint {joint}?", joint=step.of)),), ()
        yield drawn, diagram, ()
        yield result, (explanation, *text.working), step.finds
        return
    bare = [name for sum_ in step.equations if len(sum_.terms) == 1 for name in sum_.solves]
    if step.explanation:
        yield where, (explanation,), ()
    if text.drawings:
        yield drawn, diagram, ()
    if count := len(text.equations):
        title = ngettext("{step}: equation", "{step}: equations", count, step=text.title)
        yield title, (*text.geometry, *text.equations), bare
    yield result, text.working, step.finds
