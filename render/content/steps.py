"""The steps of a worked solution, whole and in the pieces that hints give one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, groupby

from ...common.translation import N_, tr
from ...statics.free_bodies.equations import Equation, Number
from ...statics.free_bodies.geometry import Geometry
from ...statics.names import as_heading, member_name, split_name
from ...statics.solution import Solution
from ...statics.structure import Structure
from ...statics.worked.steps import Diagram, Step, Working
from ..document.maths import EQUALS, Atoms, Brackets, Maths, Ratio, Symbol
from ..document.model import Beside, Block, Derivation, Heading, Paragraph, Strong, Text, inlines
from ..drawing.model import Drawing
from ..figures.free_body import step_figures
from .carrying import Carrying
from .equations import is_bare, lead, lines_of, term_row
from .geometry.facts import DEGREES, Known, PrintedFacts
from .geometry.plane_terms import PlaneTerms
from .geometry.space_terms import SpaceTerms
from .parts import with_symbol
from .values import SolvedValues, added, rounded_row

Lines = tuple[Paragraph | Derivation, ...]


@dataclass(frozen=True)
class WrittenStep:
    title: str
    explanation: Text
    drawings: tuple[Drawing, ...]
    # Each free body's working, with its diagram unless an earlier step has drawn that.
    sections: tuple[tuple[Drawing | None, Lines], ...]
    geometry: tuple[Derivation, ...]  # those of the lines that derive lengths, angles and vectors
    equations: tuple[Derivation, ...]  # in symbols only: they give no value away
    results: tuple[Text, ...]

    @property
    def working(self) -> Lines:
        return tuple(line for _, lines in self.sections for line in lines)

    def blocks(self, number: int, polygon: Drawing | None = None) -> Iterator[Block]:
        yield Heading(tr("Step {number}. {title}", number=number, title=self.title), 3)
        opening = (Paragraph(self.explanation),) if self.explanation else ()
        if len(self.sections) > 1:
            yield from opening
            opening = ()
        for drawing, lines in self.sections:
            yield Beside(tuple(filter(None, (drawing, polygon))), (*opening, *lines))


def written_steps(
    structure: Structure, solution: Solution, working: Working, *, figures: bool = True
) -> tuple[WrittenStep, ...]:
    if not working.steps:
        return ()
    writer = _Writer(SolvedValues(structure, solution, working.symbols))
    drawn = _drawings(structure, working) if figures else [()] * len(working.steps)
    return tuple(map(writer.step, working.steps, drawn))


def _drawings(structure: Structure, working: Working) -> list[tuple[Drawing, ...]]:
    """Draw each free body once, for the first step that takes it. A passing pin is too plain."""
    taken = [() if step.passes_on else step.free_bodies for step in working.steps]
    seen: list[Diagram] = []
    fresh = []
    for step, bodies in zip(working.steps, taken, strict=True):
        fresh.append(replace(step, free_bodies=tuple(b for b in bodies if b not in seen)))
        seen += fresh[-1].free_bodies
    drawings = [*chain(*step_figures(structure, replace(working, steps=tuple(fresh))))]
    return [tuple(drawings[seen.index(body)] for body in bodies) for bodies in taken]


def opening_notes(
    structure: Structure, solution: Solution, working: Working, steps: Sequence[WrittenStep]
) -> Text:
    """Return the working's notes, and what the letters in the steps' geometry stand for."""
    notes = SolvedValues(structure, solution, working.symbols).prose(" ".join(working.notes))
    letters = {
        atom.letter
        for step in steps
        for derivation in step.geometry
        for line in chain.from_iterable(map(inlines, derivation.lines))
        if isinstance(line, Maths)
        for atom in line.row[:2]
        if isinstance(atom, Symbol)
    }
    meanings = _IN_SPACE if structure.dimension == 3 else _IN_THE_PLANE
    return inlines(notes) + tuple(
        piece
        for symbol, text in meanings
        if symbol.letter in letters
        for piece in (" ", *with_symbol(text, (Maths((symbol,)),)))
    )


_IN_THE_PLANE = (
    (Symbol("x", "AB"), N_("{symbol} means the horizontal distance from A to B.")),
    (Symbol("y", "AB"), N_("{symbol} means the vertical distance from A to B.")),
    (Symbol("R", "1"), N_("{symbol} is a distributed load's resultant, which acts at G1.")),
    (Symbol("θ"), N_("{symbol} is an angle to the horizontal.")),
    (Symbol("α"), N_("{symbol} is the angle between two lines.")),
    (Symbol("β"), N_("{symbol} is a cable's angle to the horizontal.")),
)
_IN_SPACE = (
    (Symbol("r", "AB", vector=True), N_("{symbol} means the position vector from A to B.")),
    (Symbol("u", vector=True), N_("{symbol} is a unit vector.")),
)


class _Writer:
    """Writes steps in order, and remembers what those before have found, derived and drawn."""

    def __init__(self, solved: SolvedValues) -> None:
        self.solved, self.derived = solved, PrintedFacts()
        self.known: dict[str, Number] = {}
        self.idle: set[str] = set()
        self.drawn: list[Diagram] = []
        geometry = Geometry(solved.structure)
        in_space = solved.structure.dimension == 3
        self.terms = SpaceTerms(geometry, solved) if in_space else PlaneTerms(geometry)

    def step(self, step: Step, drawings: Sequence[Drawing]) -> WrittenStep:
        results = tuple(self.solved.result(name, value) for name, value in step.results.items())
        carrying = Carrying(step, dict(self.known), self.solved) if step.carried else None
        apart = () if step.passes_on else step.free_bodies
        bodies = {body.name: index for index, body in enumerate(apart)}
        sections: list[tuple[Drawing | None, Lines]] = []
        geometry, equations = list[Derivation](), list[Derivation]()
        for index, group in groupby(step.equations, lambda each: bodies.get(each.body, 0)):
            body = apart[index] if apart else None
            prepared = [self._prepared(equation, step) for equation in group]
            lines: list[Paragraph | Derivation] = []
            if body and len(bodies) > 1:
                lines.append(Paragraph((Strong(as_heading(body.name)),)))
            needed = [fact for _, each in prepared for fact in each]
            if isinstance(self.terms, PlaneTerms):  # angles first, and then lever arms
                needed.sort(key=lambda fact: fact.unit not in ("", DEGREES))
            if facts := self.derived.lines(needed):
                start = tr("Vectors:") if isinstance(self.terms, SpaceTerms) else tr("Geometry:")
                geometry.append(Derivation(start, tuple(facts), "list"))
                lines.append(geometry[-1])
            if step.kind == "zero_force":  # the rule is the whole argument
                lines.append(Derivation(tr("So:"), results, "list"))
            for equation, _ in prepared if step.kind != "zero_force" else ():
                written = carrying.written(equation) if carrying else self._written(equation, step)
                plain = equation.form in ("sum", "along")
                equations += [Derivation(written[0].lead, self._symbolic(equation))] * plain
                last = lines[-1] if lines and not plain else None
                if isinstance(last, Derivation) and last.lead == written[0].lead:
                    lines[-1] = replace(last, lines=last.lines + written[0].lines)
                else:
                    lines += written
                if not carrying:
                    self.known |= self._found(equation, step)
            is_new = body is not None and body not in self.drawn
            sections.append((drawings[index] if drawings and is_new else None, tuple(lines)))
            self.drawn += [body] if body and is_new else []
        self.known |= step.results
        self.idle.update(step.results if step.kind == "zero_force" else ())
        return WrittenStep(
            step.title,
            self.solved.prose(step.explanation),
            tuple(drawings),
            tuple(sections),
            tuple(geometry),
            tuple(equations),
            results,
        )

    def _prepared(self, equation: Equation, step: Step) -> tuple[Equation, list[Known]]:
        terms = tuple(term for term in equation.terms if term.quantity not in self.idle)
        if step.kind == "zero_force" or equation.form == "symmetry":
            return equation, []
        equation = replace(equation, terms=terms)
        if equation.form == "equal":
            return equation, []
        return self.terms.prepared(equation, step, step.forces_in(equation))

    def _found(self, equation: Equation, step: Step) -> dict[str, Number]:
        """Return its results, or those that a check finds on its way."""
        found = {name: step.results[name] for name in equation.solves}
        return found | {name: self.solved.value(name) for name in equation.interim}

    def _symbolic(self, equation: Equation) -> tuple[Text, ...]:
        if equation.form == "along":
            return ((Maths(self._ratio(equation)),),)
        return lines_of(equation, {}, self.solved)[:1]

    def _written(self, equation: Equation, step: Step) -> list[Derivation]:
        solved, start = self.solved, lead(equation, self.solved)
        if equation.form == "along":
            [body] = [body for body in step.free_bodies if body.name == equation.body]
            ends = sorted({force.at for force in body.forces})
            start = tr("Along {line}:", line=member_name(*ends))
            return [Derivation(start, self._symbolic(equation))]
        if equation.form in ("equal", "symmetry", "passed", "resolved"):
            [name] = equation.solves
            if equation.form == "symmetry":
                start = tr("Symmetry:")
            elif equation.form == "resolved":
                start = tr("Resolving:")
            elif equation.form == "passed":
                start = tr("Pin {joint}:", joint=split_name(name).subject)
            line = solved.result(
                name, step.results[name], self._others(equation), equation.form == "passed"
            )
            return [Derivation(start, (line,), "list")]
        lines = lines_of(equation, self.known, solved)
        found = tuple(solved.result(*each) for each in self._found(equation, step).items())
        if len(found) > 1:
            return [Derivation(start, lines), Derivation(tr("Together:"), found, "list")]
        if found and is_bare(equation):
            return [Derivation(start, found)]
        closes = found or (not step.results and len(lines) > 1)
        return [Derivation(start, lines + found, "result" if closes else "lines")]

    def _ratio(self, equation: Equation) -> Atoms:
        """Return a two-force member's components, in the ratio of its rise to its run."""
        across, up = sorted(equation.terms, key=lambda term: split_name(term.quantity or "")[1])
        symbols = [(self.solved.symbol(term.quantity or ""),) for term in (up, across)]
        arms = [rounded_row(term.factors[-1].value) for term in (across, up)]
        return (Ratio(*symbols), EQUALS, *added([(-across.sign * up.sign, (Ratio(*arms),))]))

    def _others(self, equation: Equation) -> Atoms:
        """Return what the one unknown of a short equation equals, in symbols."""
        own = next(term for term in equation.terms if term.quantity in equation.solves)
        terms = []
        for term in (term for term in equation.terms if term is not own):
            name = term.quantity or ""
            if equation.form in ("equal", "symmetry"):
                row: Atoms = (self.solved.symbol(name),)
            elif split_name(name).body and not term.factors:
                row = (Brackets(self.solved.named(name)),)
            else:
                row = term_row(term, {}, self.solved, leads=False)
            terms.append((1 if equation.form == "equal" else -term.sign * own.sign, row))
        return added(terms) if terms else ()
