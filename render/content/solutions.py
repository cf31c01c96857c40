"""Whole solutions: of a structure file, and of a problem with its labelled parts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from sympy import Add, Expr, S

from ...common.rounding import localised
from ...common.translation import N_, pgettext, tr
from ...generator.exam import part_label
from ...generator.problem import NumberPart, Part, Problem
from ...generator.questions.kind import Cell, SolvedProblem
from ...generator.questions.solved import solution_of
from ...statics.classification import classify
from ...statics.names import sense_letter
from ...statics.quantities import Advantage, mechanical_advantage
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.steps import Step, Working
from ..document.maths import ABOUT, EQUALS, Maths, Word
from ..document.model import Beside, Block, Figures, Heading, Paragraph, Strong, TableBlock, Text
from ..document.text import plain
from ..figures.classification import classification_figures
from ..figures.diagrams.force_polygon import force_polygons
from ..figures.problem import problem_figure, result_figure
from .own_solutions import own_solution
from .own_text import own_paragraphs
from .parts import key_text, part_prompt, prose, with_symbol
from .steps import opening_notes, written_steps
from .values import SolvedValues, exact_row, rounded_row

_NARROW = 330  # points; a wider figure leaves too little room beside it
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
    solved = SolvedValues(structure, solution, working.symbols if working else {})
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
        if figures:
            yield _with_figure(_answers(solved, fixed, all_exact=not working), solved)
        else:
            yield _listing(solved, fixed)
    if solution.holds_loads and (free := [n for n in names if n not in solution.quantities]):
        text = tr("Statics alone does not fix {names}.", names=", ".join(free))
        yield Paragraph(prose(text) if figures else text)
    if advantage := mechanical_advantage(structure, solution):
        yield Paragraph(_advantage(advantage))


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
    yield from solution_blocks(solved or solution_of(problem), question, problem.parts)


def solution_blocks(
    solved: SolvedProblem, question: int | None = 0, as_set: Sequence[Part] = ()
) -> Iterator[Block]:
    """Yield a problem's worked solution, less its statement and figure.

    `question` is its index, which labels the answers 1a, 1b; with None they are a, b. The parts
    `as_set` may have the instructor's labels, and options.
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
        (part_label(question or 0, i)[question is None :], p)
        for i, p in enumerate(as_set or solved.parts)
    ]
    values = SolvedValues(structure, solution, solved.working.symbols)
    if any(part.own_label or (isinstance(part, NumberPart) and part.options) for part in as_set):
        answers = key_rows(parts, "lwl")
    elif solved.kind.one_answer:
        answers = key_rows(parts, "lll" if solved.kind.needs_forces else "llw")
    else:
        labels, names = zip(*((label, part.quantity) for label, part in parts), strict=True)
        answers = _answers(values, names, labels)
    has_figure = solution.fixes_every_force and solved.kind.needs_forces
    yield _with_figure(answers, values) if has_figure else answers


def condensed(question: Sequence[Block]) -> list[Block]:
    """Return a worked question with its figures small, and its words beside a narrow one."""
    blocks = [replace(each, small=True) if isinstance(each, Figures) else each for each in question]
    at = next(
        (index for index, each in enumerate(blocks) if not isinstance(each, Heading | Paragraph)), 0
    )
    figure, notes = blocks[at], blocks[at + 1 : at + 2]
    if not isinstance(figure, Figures) or sum(each.width for each in figure.drawings) > _NARROW:
        return blocks
    notes = [each for each in notes if isinstance(each, Paragraph) and each.small]
    words = tuple(each for each in (*blocks[:at], *notes) if isinstance(each, Paragraph))
    headings = [each for each in blocks[:at] if isinstance(each, Heading)]
    return [*headings, Beside(figure.drawings, words), *blocks[at + 1 + len(notes) :]]


def key_rows(parts: Sequence[tuple[str, Part]], columns: str) -> TableBlock:
    """Return a table of labelled parts and their answers."""
    rows = tuple((label, part_prompt(part), key_text(part)) for label, part in parts)
    return TableBlock((tr("Part"), tr("Asked"), tr("Answer")), rows, columns)


def _cell(cell: Cell) -> Text:
    return cell if isinstance(cell, str) else (Maths(rounded_row(cell[0])), cell[1])


def working_blocks(
    structure: Structure, solution: Solution, working: Working, *, figures: bool = True
) -> Iterator[Block]:
    steps = written_steps(structure, solution, working, figures=figures)
    if any(notes := opening_notes(structure, solution, working, steps)):
        yield Paragraph(notes, small=bool(steps))
    # One force triangle shows the idea; one at every joint would only lengthen the solution.
    first = next((i for i, step in enumerate(working.steps) if _is_triangle(step)), None)
    polygon = None
    if figures and first is not None:
        polygon = force_polygons(structure, replace(working, steps=working.steps[: first + 1]))[-1]
    for index, step in enumerate(steps):
        yield from step.blocks(index + 1, polygon if index == first else None)


def _is_triangle(step: Step) -> bool:
    return step.kind == "joint" and len(step.results) == 2 and len(step.free_bodies[0].forces) == 3


def _with_figure(answers: TableBlock, solved: SolvedValues) -> Beside:
    structure = solved.structure
    caption = N_("The force in each member, with the loads.")
    if structure.bodies:
        caption = N_("The forces on the structure, as they act.")
    return Beside((result_figure(structure, solved.solution),), (answers,), tr(caption))


def _answers(
    solved: SolvedValues, names: Sequence[str], labels: Sequence[str] = (), all_exact: bool = False
) -> TableBlock:
    """Return a table of answers. Exact forms are given if all are neat, or with `all_exact`."""
    sizes = [
        solved.solution.quantities[name].exact * (solved.sign(name) if solved.sense(name) else 1)
        for name in names
    ]
    shown = all_exact or (all(map(_is_neat, sizes)) and not all(map(_is_decimal, sizes)))
    forms = [_exact(size) if shown else "" for size in sizes]
    columns: list[tuple[str, Sequence[Text]]] = [
        (tr("Part"), labels),
        (tr("Quantity"), [(Maths(solved.named(name)),) for name in names]),
        (tr("Answer"), [solved.answer(name) for name in names]),
        (tr("Exact"), forms),
    ]
    header, cells = zip(*(column for column in columns if any(column[1])), strict=True)
    return TableBlock(
        header, tuple(zip(*cells, strict=True)), "l" * (len(header) - 1) + _last(forms)
    )


def _is_neat(expr: Expr) -> bool:
    """Whether it is one short term, such as 12.5, 25/3 or 20√3 P."""
    number, rest = expr.as_independent(*expr.free_symbols, as_Add=False)
    fraction, root = number.as_coeff_Mul()
    if _is_decimal(expr):
        return True
    if not fraction.is_Rational or rest.has(Add) or abs(fraction.p) > 120 or fraction.q > 12:
        return False
    return root == 1 or bool(root.is_Pow and root.exp == S.Half and root.base in range(20))


def _is_decimal(expr: Expr) -> bool:
    """Whether an exact form would say no more than its decimals do."""
    number = expr.as_independent(*expr.free_symbols, as_Add=False)[0]
    return bool(number.is_Rational and 10_000 % number.q == 0)


def _last(forms: Iterable[Text]) -> str:
    return "w" if any(isinstance(form, str) and len(form) > _LONGEST_SET for form in forms) else "l"


def _listing(solved: SolvedValues, names: Sequence[str]) -> TableBlock:
    """Return the terminal's table, which has the names that --find takes and signed values."""
    senses = {
        "T": sense_letter(1),
        "C": sense_letter(-1),
        "0": pgettext("a member's force", "zero"),
    }
    rows = [
        (
            name,
            solved.amount(solved.value(name), each.unit),
            senses.get(each.sense or "", ""),
            _exact(each.exact),
        )
        for name in names
        for each in [solved.solution.quantities[name]]
    ]
    header = tr("Quantity"), tr("Value"), tr("Sense"), tr("Exact")
    if any(row[2] for row in rows):
        return TableBlock(header, tuple(rows), "lrll")
    return TableBlock((*header[:2], header[3]), tuple((*row[:2], row[3]) for row in rows), "lrl")


def _exact(expr: Expr) -> Text:
    if expr.is_Rational and 10_000 % expr.q == 0:  # a short decimal is as exact as a fraction
        whole, part = divmod(abs(expr.p) * 10_000 // expr.q, 10_000)
        return localised("−" * (expr.p < 0) + f"{whole}.{part:04}".rstrip("0").rstrip("."))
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
