"""Whole solutions: of a structure file, and of a problem with its labelled parts."""

from collections.abc import Iterator, Sequence

from sympy import Expr

from ...generator.exam import part_label
from ...generator.explain import Explained, explain
from ...generator.problem import Problem
from ...statics.classification import classify
from ...statics.machines import Advantage, mechanical_advantage
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.steps import Working
from ..document.maths import ABOUT, EQUALS, Maths, Word
from ..document.model import Block, Figures, Heading, Paragraph, Strong, TableBlock, Text, inlines
from ..document.text import plain
from ..figures.problem import problem_figure
from .expressions import exact_row, rounded_row
from .parts import part_prompt, printed_key
from .quantities import figure, prose
from .steps import written_steps
from .values import Solved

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
    solved = Solved(structure, solution)
    yield Heading(structure.title or structure.source, 1)
    if figures:
        yield Figures((problem_figure(structure),))
    yield Paragraph(" ".join(classify(structure, solution).sentences))
    yield from (Paragraph((Strong("Warning: "), warning)) for warning in solution.warnings)
    if working:
        yield from working_blocks(structure, solution, working, figures=figures)
        yield Heading("Answers", 3)
    if fixed := [name for name in names if name in solution.quantities]:
        yield _table(("Quantity", "Value", "Sense", "Exact"), [_row(n, solved) for n in fixed])
    if solution.holds_loads and (free := [n for n in names if n not in solution.quantities]):
        yield Paragraph(prose(f"Statics alone does not fix {', '.join(free)}."))
    if advantage := mechanical_advantage(structure, solution):
        yield Paragraph(_advantage(advantage))
    if figures and fixed:
        yield Figures((problem_figure(structure, solution),))


def solution_blocks(
    problem: Problem, question: int | None = 0, explained: Explained | None = None
) -> Iterator[Block]:
    """Yield a problem's worked solution, less its statement and figure.

    `question` is its index, which labels the answers 1a, 1b; with None they are a, b.
    """
    explained = explained or explain(problem)
    structure, solution = explained.structure, explained.solution
    if explained.classification:
        yield Paragraph(" ".join(explained.classification.sentences))
    if explained.working:
        yield from working_blocks(structure, solution, explained.working)
    yield Heading("Answers", 3)
    if explained.member_limits:
        yield _limits(explained)
    if explained.conclusion:
        yield Paragraph(prose(" ".join(explained.conclusion)))
    yield _answers(problem, question, Solved(structure, solution))
    if solution.status == "determinate" and problem.kind != "classify":
        yield Figures((problem_figure(structure, solution),))


def working_blocks(
    structure: Structure, solution: Solution, working: Working, *, figures: bool = True
) -> Iterator[Block]:
    if working.notes:
        yield Paragraph(prose(" ".join(working.notes)))
    for number, step in enumerate(written_steps(structure, solution, working, figures=figures), 1):
        yield from step.blocks(number)


def _table(header: tuple[str, ...], rows: Sequence[tuple[Text, ...]]) -> TableBlock:
    """The last three columns are a value, a sense and an exact form."""
    wraps = any(isinstance(row[-1], str) and len(row[-1]) > _LONGEST_SET for row in rows)
    columns = "l" * (len(header) - 3) + "rl" + ("w" if wraps else "l")
    if any(row[-2] for row in rows):
        return TableBlock(header, tuple(rows), columns)
    without_sense = tuple((*row[:-2], row[-1]) for row in rows)
    return TableBlock((*header[:-2], header[-1]), without_sense, columns[:-2] + columns[-1])


def _row(name: str, solved: Solved) -> tuple[Text, ...]:
    quantity = solved.solution.quantities[name]
    value = quantity.exact if quantity.value is None else quantity.value
    return (
        (Maths((solved.symbol(name),)),),
        solved.amount(value, quantity.unit),
        "zero" if quantity.sense == "0" else quantity.sense or "",
        _exact(quantity.exact),
    )


def _exact(expr: Expr) -> Text:
    if expr.is_Rational and 10_000 % expr.q == 0:  # a short decimal is as exact as a fraction
        whole, part = divmod(abs(expr.p) * 10_000 // expr.q, 10_000)
        return ("−" if expr.p < 0 else "") + f"{whole}.{part:04}".rstrip("0").rstrip(".")
    text = (Maths(exact_row(expr)),)
    return text if len(typed := plain(text)) <= _LONGEST_SET else typed


def _answers(problem: Problem, question: int | None, solved: Solved) -> TableBlock:
    labels = [part_label(question or 0, i)[question is None :] for i in range(len(problem.parts))]
    parts = list(zip(labels, problem.parts, strict=True))
    if all(part.quantity in solved.solution.quantities for part in problem.parts):
        rows = [(label, *_row(part.quantity, solved)) for label, part in parts]
        return _table(("Part", "Quantity", "Value", "Sense", "Exact"), rows)
    keys = tuple((label, part_prompt(part), printed_key(part)) for label, part in parts)
    return TableBlock(("Part", "Asked", "Answer"), keys, "llw")


def _limits(explained: Explained) -> TableBlock:
    unit = explained.structure.units.force
    solved = Solved(explained.structure, explained.solution)
    rows: list[tuple[Text, ...]] = []
    for limit in explained.member_limits:
        quantity = explained.solution.quantities[limit.member]
        force = solved.amount(-quantity.exact if limit.per_load < 0 else quantity.exact, unit)
        loads = (f"{figure(size)} {unit}" for size in (limit.allowed, limit.load))
        rows.append((limit.member, (*inlines(force), f" ({quantity.sense})"), *loads))
    return TableBlock(("Member", "Force", "Limit", "Load that reaches it"), tuple(rows), "lrrr")


def _advantage(advantage: Advantage) -> Text:
    exact, value = exact_row(advantage.exact), rounded_row(advantage.exact)
    row = value if exact == value else (*exact, EQUALS if _is_exact(advantage) else ABOUT, *value)
    unit = [Word(advantage.unit)] if advantage.unit else []
    ratio = prose(f"Mechanical advantage, {advantage.output} over {advantage.effort}: ")
    return (*inlines(ratio), Maths((*row, *unit)), ".")


def _is_exact(advantage: Advantage) -> bool:
    return advantage.value is not None and float(f"{advantage.value:.4g}") == advantage.value
