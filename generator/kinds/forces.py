"""Questions that ask for forces, a box for each: of members, supports, pins or a machine."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...common.rounding import rounded, to_figures
from ...common.translation import N_, Message, tr
from ...problem_bank.seeded_random import SeededRandom
from ...statics.exact.numbers import approximate
from ...statics.forces import reaction_names
from ...statics.names import split_name
from ...statics.quantities import main_quantities, mechanical_advantage
from ...statics.solution import Solution
from ...statics.structure import PointLoad, Structure
from ..problem import Part
from ..questions.cut_classes import cuts_of
from ..questions.difficulty import CUT, PARTS, Difficulty, printed_loads
from ..questions.kind import Conclusion, QuestionKind, SolvedProblem, Topic
from ..questions.measures import answer
from ..questions.quantities import find_statement, quantity_parts
from ..questions.screening import is_large_enough, require


def _members(structure: Structure, solution: Solution) -> Sequence[str]:
    return [member.name for member in structure.members]


def _reactions(structure: Structure, solution: Solution) -> Sequence[str]:
    return [name for support in structure.supports for name in reaction_names(support)]


def _pins(structure: Structure, solution: Solution) -> Sequence[str]:
    """Return the links, and the pin forces that do not simply repeat another answer."""
    bodies_at = Counter(joint for body in structure.bodies for joint in body.joints)
    links_at = Counter(joint for link in structure.members for joint in (link.start, link.end))
    pushed = {support.joint for support in structure.supports}
    pushed |= {load.at for load in structure.loads if isinstance(load, PointLoad) and not load.on}
    names, first_body = list(_members(structure, solution)), dict[str, str]()
    for name in main_quantities(structure, solution):
        joint, _, body = split_name(name)
        if body:
            plain_pin = bodies_at[joint] + links_at[joint] <= 2 and joint not in pushed
            repeats = first_body.setdefault(joint, body) != body or links_at[joint]
            if not (plain_pin and repeats):
                names.append(name)
    return names


def _output(structure: Structure, solution: Solution) -> Sequence[str]:
    return [structure.output] if structure.output else [size.name for size in structure.unknowns]


def _any(structure: Structure, solution: Solution) -> Sequence[str]:
    ties = [cable.name for cable in structure.cables if cable.tension is None]
    groups = (_output, _pins, _reactions) if structure.bodies else (_output, _members)
    names = ties + [name for group in groups for name in group(structure, solution)]
    fixed = [name for name in dict.fromkeys(names) if name in solution.quantities]
    return fixed or _reactions(structure, solution)


@dataclass(frozen=True)
class Forces(QuestionKind):
    one_answer: bool = False
    trusses_only: bool = False
    usual: Callable[[Structure, Solution], Sequence[str]] = _members

    def quantities(
        self, structure: Structure, solution: Solution, rng: SeededRandom
    ) -> Sequence[str]:
        names = [name for name in self.usual(structure, solution) if name in solution.quantities]
        require(names, f"it has nothing that a question of the kind {self.name} could ask for")
        return names

    def parts(self, solved: SolvedProblem) -> Sequence[Part]:
        return quantity_parts(solved.asked, solved.structure, solved.solution)

    def sentences(self, solved: SolvedProblem) -> Sequence[Message]:
        return list(find_statement(solved))


class Section(Forces):
    def quantities(
        self, structure: Structure, solution: Solution, rng: SeededRandom
    ) -> Sequence[str]:
        cuts = _cuts_of_three(structure, solution)
        return rng.choice([cut for cut in cuts if _all_count(cut, solution)] or cuts)

    def options(
        self, structure: Structure, solution: Solution, rng: SeededRandom
    ) -> Sequence[Sequence[str]]:
        """Prefer whole cuts. Where each has a force that is just a load, that one is not asked."""
        cuts = _cuts_of_three(structure, solution)
        printed = printed_loads(set().union(*cuts), structure, solution)
        rests = [tuple(name for name in cut if name not in printed) for cut in cuts]

        def rank(names: Sequence[str]) -> tuple[int, ...]:
            has_gift, is_poor = not printed.isdisjoint(names), not _all_count(names, solution)
            # Two chords that only balance each other give one answer twice.
            sizes = {to_figures(abs(answer(solution, name)), 6) for name in names}
            return has_gift, is_poor, -len(names), -len(sizes), rng.below(2**32)

        return sorted(filter(None, dict.fromkeys(cuts + rests)), key=rank)

    def worth(self, measures: Difficulty) -> float:
        parts: int = measures[PARTS]
        # With only a reaction beside the cut, the answers are alike on too many sheets.
        is_bare = (cut := measures.get(CUT)) and cut.outside_forces < 2
        return super().worth(measures) * 20.0 ** min(parts, 3) / (8 if is_bare else 1)


def _cuts_of_three(structure: Structure, solution: Solution) -> list[tuple[str, ...]]:
    cuts = [cut for cut in cuts_of(structure).of_three() if set(cut) <= solution.quantities.keys()]
    require(cuts, "no section cuts just three members, so name those to ask for")
    return cuts


def _all_count(names: Sequence[str], solution: Solution) -> bool:
    """A member that carries little or nothing would waste one of only three answers."""
    loaded = all(solution.quantities[name].exact for name in names)
    return loaded and is_large_enough(names, solution)


class Machine(Forces):
    def conclusion(self, solved: SolvedProblem) -> Conclusion:
        advantage = mechanical_advantage(solved.structure, solved.solution)
        if advantage is None or advantage.value is None:
            return Conclusion()
        value = f"{rounded(advantage.value)} {advantage.unit}".strip()
        if not any(size.free_symbols for size in advantage.sizes):
            value = "/".join(rounded(approximate(size)) for size in advantage.sizes) + f" = {value}"
        text = N_("The mechanical advantage, {output} over {effort}, is {value}.")
        return Conclusion([tr(text, output=advantage.output, effort=advantage.effort, value=value)])


KINDS = (
    Forces(
        "reactions",
        Topic("reactions", 10, N_("Support reactions"), (1, 2), ("truss", "frame")),
        usual=_reactions,
    ),
    Forces("joints", Topic("joints", 20, N_("Method of joints")), "joints", trusses_only=True),
    Section(
        "sections", Topic("sections", 30, N_("Method of sections")), "sections", trusses_only=True
    ),
    Forces("pins", Topic("frames", 80, N_("Frames"), (1, 2), ("frame",), True), usual=_pins),
    Machine(
        "machine",
        Topic("machines", 90, N_("Machines"), (1, 2), ("machine",), True),
        small_answers=True,  # a machine multiplies its effort
        usual=_output,
    ),
    Forces(
        "forces", Topic("space", 100, N_("Structures in space"), (2,), ("space",), True), usual=_any
    ),
)
