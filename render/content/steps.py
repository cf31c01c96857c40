"""The steps of a worked solution, each whole and in the pieces that hints give one at a time."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...common.translation import tr
from ...statics.free_bodies.equations import Equation, Number
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.steps import Step, Working
from ..document.maths import Maths, Word
from ..document.model import Beside, Block, Derivation, Heading, Paragraph, Text
from ..document.text import plain
from ..drawing.model import Drawing
from ..figures.free_body import step_figures
from .equations import balance, collected, lead, summed
from .quantities import prose
from .values import SolvedValues


@dataclass(frozen=True)
class WrittenStep:
    title: str
    explanation: Text
    drawings: tuple[Drawing, ...]
    equations: tuple[Derivation, ...]  # in symbols only: they give no value away
    working: tuple[Paragraph | Derivation, ...]  # in symbols, with numbers, and the results
    results: tuple[Text, ...]

    def blocks(self, number: int) -> tuple[Block, ...]:
        explanation = [Paragraph(self.explanation)] if self.explanation else []
        heading = Heading(tr("Step {number}. {title}", number=number, title=self.title), 3)
        return heading, Beside(self.drawings, (*explanation, *self.working))


def written_steps(
    structure: Structure, solution: Solution, working: Working, *, figures: bool = True
) -> tuple[WrittenStep, ...]:
    solved, known = SolvedValues(structure, solution), dict[str, Number]()
    drawn = step_figures(structure, working) if figures else [()] * len(working.steps)
    written = []
    for step, drawings in zip(working.steps, drawn, strict=True):
        written.append(_written(step, tuple(drawings), known, solved))
        known |= step.results
    return tuple(written)


def _written(
    step: Step, drawings: tuple[Drawing, ...], earlier: Mapping[str, Number], solved: SolvedValues
) -> WrittenStep:
    results = {name: solved.result(name, value) for name, value in step.results.items()}
    known, body = dict(earlier), ""
    equations: list[Derivation] = []
    working: list[Paragraph | Derivation] = []
    for equation in step.equations:
        if equation.body != body and len(step.free_bodies) > 1:
            body = equation.body
            working.append(Paragraph(tr("For {part}:", part=body)))
        start, lines = lead(equation, step, solved), _lines(equation, known, solved)
        equations.append(Derivation(start, lines[:1]))
        found = tuple(results[name] for name in equation.solves)
        if len(found) > 1:
            working += [Derivation(start, lines), Derivation(tr("Together:"), found)]
        else:
            working.append(Derivation(start, found if _is_bare(equation) else lines + found))
        known |= {name: step.results[name] for name in equation.solves}
    if rest := tuple(line for name, line in results.items() if name not in known):
        working.append(Derivation(tr("So:"), rest))
    return WrittenStep(
        title=step.title,
        explanation=prose(step.explanation),
        drawings=drawings,
        equations=tuple(equations),
        working=tuple(working),
        results=tuple(results.values()),
    )


def _is_bare(equation: Equation) -> bool:
    """Whether it reads A_x = 0, which is its own result."""
    terms = equation.terms
    return bool(equation.solves) and len(terms) == 1 and terms[0].sign > 0 and not terms[0].factors


def _lines(
    equation: Equation, known: Mapping[str, Number], solved: SolvedValues
) -> tuple[Text, ...]:
    names = {term.quantity for term in equation.terms if term.quantity}
    rows = [summed(equation, {}, solved)]
    if not names.isdisjoint(known):
        rows.append(summed(equation, known, solved))
    if len(names.difference(known)) > 1:
        rows.append(collected(equation, known, solved))
    elif names.issubset(known):
        totals = balance(equation, known)
        if totals is None:
            rows[-1] = (*rows[-1], Word("✓"))
        elif plain((Maths(totals),)).startswith(plain((Maths(rows[-1]),))):
            rows[-1] = totals  # the numbers need no adding up
        else:
            rows.append(totals)
    return tuple((Maths(row),) for row in dict.fromkeys(rows))
