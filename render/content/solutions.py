"""Whole solutions: of a structure file, and of a problem with its labelled parts."""

from collections.abc import Iterator, Sequence
from itertools import count

from sympy import Expr

from ...common.translation import N_, pgettext, tr
from ...generator.exam import part_label
from ...generator.problem import Part, Problem
from ...generator.questions.kind import Cell, SolvedProblem
from ...generator.questions.solved import solution_of
from ...statics.classification import classify
from ...statics.names import sense_letter
from ...statics.quantities import Advantage, mechanical_advantage
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.steps import Working
from ..document.maths import ABOUT, EQUALS, Maths, Word
from ..document.model import Block, Figures, Heading, Paragraph, Strong, TableBlock, Text
from ..document.text import plain
from ..figures.classification import classification_figures
from ..figures.problem import problem_figure
from .own_solutions import own_solution
from .own_text import own_paragraphs
from .parts import key_text, part_prompt, prose, with_symbol
from .steps import written_steps
from .values import SolvedValues, exact_row, rounded_row

_LONGEST_SET = 60  # characters; a longer exact form is typed out, so that it can wrap


def structure_blocks(
    structure: Structure,
    solution: Solution,
    names: Sequence[str],
    working: Working | None = None,
    *,
    figures: bool = True,
) -> Iterator[Block]:
    """Yield what `kingpost solve` says: the class of the structure, any steps, and `names`."""
    solved = SolvedValues(structure, solution)
    yield Heading(structure.title or structure.source, 1)
    if figures:
        yield Figures((problem_figure(structure),))
    found = classify(structure, solution)
    yield Paragraph(" ".join(found.sentences))
    if figures and (drawings := classification_figures(structure, found)):
        yield Figures(drawings)
    yield from (Paragraph((Strong(tr("Warning:") + " "), warning)) for warning in solution.warnings)
    if working:
        yield from working_blocks(structure, solution, working, figures=figures)
        yield Heading(tr("Answers"), 3)
    if fixed := [name for name in names if name in solution.quantities]:
        yield _table((), [_row(n, solved) for n in fixed])
    if solution.holds_loads and (free := [n for n in names if n not in solution.quantities]):
        yield Paragraph(prose(tr("Statics alone does not fix {names}.", names=", ".join(free))))
    if advantage := mechanical_advantage(structure, solution):
        yield Paragraph(_advantage(advantage))
    if figures and fixed:
        yield Figures((problem_figure(structure, solution),))


def worked_blocks(
    problem: Problem, question: int | None = 0, solved: SolvedProblem | None = None
) -> Iterator[Block]:
    """Do as `solution_blocks` for a problem of any kind, with the instructor's own words.

    Pass `solved` if its structure has been solved already.
    """
    if problem.wording.solution:
        yield Heading(tr("Worked solution"), 3)
    yield from own_paragraphs(problem.wording.solution, problem.values)
    if not problem.structure:
        yield from own_solution(problem, question)
        return
    yield from solution_blocks(solved or solution_of(problem), question)
    if any(part.options or part.own_label for part in problem.numbers):
        labels = (part_label(question or 0, i)[question is None :] for i in count())
        yield key_rows(list(zip(labels, problem.parts, strict=False)), "lwl")


def solution_blocks(solved: SolvedProblem, question: int | None = 0) -> Iterator[Block]:
    """Yield a problem's worked solution, less its statement and figure.

    `question` is its index, which labels the answers 1a, 1b; with None they are a, b.
    """
    structure, solution = solved.structure, solved.solution
    yield from working_blocks(structure, solution, solved.working)
    if not solved.kind.needs_forces:
        found = classify(structure, solution, any_loads=True)
        if drawings := classification_figures(structure, found):
            yield Figures(drawings)
    yield Heading(tr("Answers"), 3)
    sentences, table = solved.kind.conclusion(solved)
    if table:
        rows = tuple(tuple(map(_cell, row)) for row in table[1:])
        yield TableBlock(tuple(map(str, table[0])), rows, "l".ljust(len(table[0]), "r"))
    if sentences:
        yield Paragraph(prose(" ".join(sentences)))
    parts = [
        (part_label(question or 0, i)[question is None :], p) for i, p in enumerate(solved.parts)
    ]
    if solved.kind.one_answer:
        yield key_rows(parts, "llw")
    else:
        values = SolvedValues(structure, solution)
        yield _table(
            (tr("Part"),), [(label, *_row(part.quantity, values)) for label, part in parts]
        )
    if solution.fixes_every_force and solved.kind.needs_forces:
        yield Figures((problem_figure(structure, solution),))


def key_rows(parts: Sequence[tuple[str, Part]], columns: str) -> TableBlock:
    """Return a table of labelled parts and their answers."""
    rows = tuple((label, part_prompt(part), key_text(part)) for label, part in parts)
    return TableBlock((tr("Part"), tr("Asked"), tr("Answer")), rows, columns)


def _cell(cell: Cell) -> Text:
    return cell if isinstance(cell, str) else (Maths(rounded_row(cell[0])), cell[1])


def working_blocks(
    structure: Structure, solution: Solution, working: Working, *, figures: bool = True
) -> Iterator[Block]:
    if working.notes:
        yield Paragraph(prose(" ".join(working.notes)))
    for number, step in enumerate(written_steps(structure, solution, working, figures=figures), 1):
        yield from step.blocks(number)


def _table(first: tuple[str, ...], rows: Sequence[tuple[Text, ...]]) -> TableBlock:
    """Return a table whose rows hold any `first` columns, and then those of `_row`."""
    header = (*first, tr("Quantity"), tr("Value"), tr("Sense"), tr("Exact"))
    wraps = any(isinstance(row[-1], str) and len(row[-1]) > _LONGEST_SET for row in rows)
    columns = "l" * (len(header) - 3) + "rl" + ("w" if wraps else "l")
    if any(row[-2] for row in rows):
        return TableBlock(header, tuple(rows), columns)
    without_sense = tuple((*row[:-2], row[-1]) for row in rows)
    return TableBlock((*header[:-2], header[-1]), without_sense, columns[:-2] + columns[-1])


def _row(name: str, solved: SolvedValues) -> tuple[Text, ...]:
    quantity = solved.solution.quantities[name]
    value = quantity.exact if quantity.value is None else quantity.value
    senses = {
        "T": sense_letter(1),
        "C": sense_letter(-1),
        "0": pgettext("a member's force", "zero"),
    }
    return (
        (Maths((solved.symbol(name),)),),
        solved.amount(value, quantity.unit),
        senses.get(quantity.sense or "", ""),
        _exact(quantity.exact),
    )


def _exact(expr: Expr) -> Text:
    if expr.is_Rational and 10_000 % expr.q == 0:  # a short decimal is as exact as a fraction
        whole, part = divmod(abs(expr.p) * 10_000 // expr.q, 10_000)
        return ("−" if expr.p < 0 else "") + f"{whole}.{part:04}".rstrip("0").rstrip(".")
    text = (Maths(exact_row(expr)),)
    return text if len(typed := plain(text)) <= _LONGEST_SET else typed


def _advantage(advantage: Advantage) -> Text:
    exact, value = exact_row(advantage.exact), rounded_row(advantage.exact)
    row = value if exact == value else (*exact, EQUALS if _is_exact(advantage) else ABOUT, *value)
    unit = [Word(advantage.unit)] if advantage.unit else []
    text = N_("Mechanical advantage, {output} over {effort}: {symbol}.")
    return with_symbol(
        text, (Maths((*row, *unit)),), output=advantage.output, effort=advantage.effort
    )


def _is_exact(advantage: Advantage) -> bool:
    return advantage.value is not None and float(f"{advantage.value:.4g}") == advantage.value
