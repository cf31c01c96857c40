"""What is the largest load, for given limits of tension and compression?"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from sympy import Rational

from ...common.rounding import rounded, to_figures
from ...common.translation import N_, Message, message, tr
from ...common.units import MASS_UNIT
from ...problem_bank.formulas import text_of
from ...problem_bank.seeded_random import SeededRandom
from ...statics.exact.numbers import approximate, at_one, precise
from ...statics.marking_data.slips import Slip
from ...statics.names import sense_letter
from ...statics.structure import Structure
from ...statics.structure_data import StructureData
from ...statics.symbol_units import symbol_units
from ..problem import NumberPart, Part
from ..questions.kind import Advice, Allowed, Cell, Conclusion, QuestionKind, SolvedProblem, Topic
from ..questions.measures import largest_load, split_symbols
from ..questions.screening import check_answers, check_working, require
from ..sentences import with_role
from .symbolic import in_terms_of_p

_LARGEST = "largest_load"
_GREATEST = {
    1: N_("The greatest tension is {force}, in {member}. It reaches {limit} at {load}."),
    -1: N_("The greatest compression is {force}, in {member}. It reaches {limit} at {load}."),
}


class _MemberLimit(NamedTuple):
    member: str
    sign: int  # of its force
    per_load: float  # the size of its force, as a multiple of the load
    allowed: Fraction  # the limit for its sense

    @property
    def load(self) -> float:
        return float(self.allowed) / self.per_load


class Capacity(QuestionKind):
    def altered(
        self, data: StructureData, structure: Structure, rng: SeededRandom
    ) -> StructureData:
        return in_terms_of_p(data, structure)

    def random_limits(self, structure: Structure, rng: SeededRandom) -> Allowed:
        """Return a tidy tension, and a lower compression, that suit the loads as drawn."""
        step = Fraction(10) ** (int(f"{2 * largest_load(structure):e}".partition("e")[2]) - 1)
        tension = 20 + rng.below(61)
        return step * tension, step * (tension // 2 + rng.below(tension * 2 // 5))

    def check_answers(self, solved: SolvedProblem) -> None:
        check_answers([_member_limits(solved)[0].member], solved.solution)

    def check_working(self, solved: SolvedProblem) -> None:
        governs = [_member_limits(solved)[0].member]
        check_working(governs, solved.structure, solved.solution, solved.working, None)

    def parts(self, solved: SolvedProblem) -> Sequence[Part]:
        member, sign, _, allowed = _member_limits(solved)[0]
        load = Rational(sign * allowed) / at_one(solved.solution.quantities[member].exact)
        unit = _load(solved)[1]
        label = N_("Largest mass") if unit == MASS_UNIT else N_("Largest load")
        return [NumberPart(_LARGEST, "size", unit, str(load), precise(load), label=label)]

    def sentences(self, solved: SolvedProblem) -> Sequence[Message]:
        unit, load = solved.structure.units.force, _load(solved)[0]
        tension, compression = (f"{text_of(limit)} {unit}" for limit in solved.limits or ())
        limits = message(
            "Each member can carry at most {tension} in tension or {compression} in compression.",
            tension=tension,
            compression=compression,
        )
        return [
            with_role("given", limits),
            message("Find the largest value of {load} that the truss can support.", load=load),
        ]

    def slips(self, solved: SolvedProblem) -> Iterator[Slip]:
        assert solved.limits
        first, *others = limits = _member_limits(solved)
        swapped = min(float(solved.limits[each.sign > 0]) / each.per_load for each in limits)
        yield "limits_swapped", (), {_LARGEST: swapped / first.load}
        for other in others:
            yield "other_member", ("text", other.member), {_LARGEST: other.load / first.load}
        for mistake, place, ratios in super().slips(solved):
            if (ratio := ratios.get(first.member, 0)) > 0:
                yield mistake, place, {_LARGEST: 1 / ratio}

    def conclusion(self, solved: SolvedProblem) -> Conclusion:
        limits, (load, load_unit) = _member_limits(solved), _load(solved)
        unit, sentences = solved.structure.units.force, []
        # A multiple of a force is a force, but a multiple of a mass needs its unit.
        own_unit = "" if load_unit == unit else f" {unit}"

        def most(limit: _MemberLimit) -> str:
            return f"{rounded(limit.load)} {load_unit}"

        for sign, text in _GREATEST.items():
            if worst := next((limit for limit in limits if limit.sign == sign), None):
                values = {
                    "force": f"{rounded(worst.per_load)}{load}{own_unit}",
                    "limit": f"{rounded(float(worst.allowed), 6)} {unit}",
                    "load": f"{load} = {most(worst)}",
                }
                sentences.append(tr(text, member=worst.member, **values))
        first, text = limits[0], N_("{member} governs: {load} can be at most {most}.")
        sentences.append(tr(text, member=first.member, load=load, most=most(first)))
        rows: list[tuple[Cell, ...]] = [
            (
                each.member,
                (
                    each.sign * solved.solution.quantities[each.member].exact,
                    f"{own_unit} ({sense_letter(each.sign)})",
                ),
                f"{rounded(float(each.allowed))} {unit}",
                most(each),
            )
            for each in limits
        ]
        header = tr("Member"), tr("Force"), tr("Limit"), tr("Load that reaches it")
        return Conclusion(sentences, [header, *rows])

    def advice(self, solved: SolvedProblem) -> tuple[Advice, Advice]:
        plan = tr(
            "Every member's force is a multiple of the load. Find the greatest tension and the "
            "greatest compression, and the load at which each reaches its limit. The smaller load "
            "is the answer."
        )
        return [(tr("The plan"), plan)], ()


_TOPIC = Topic("capacity", 70, N_("The largest safe load"), (2, 3))
KINDS = (Capacity("capacity", _TOPIC, needs_symbol=True, takes_limits=True),)


def _load(solved: SolvedProblem) -> tuple[str, str]:
    """Return the symbol whose largest value is sought, and its unit."""
    units = symbol_units(solved.structure)
    forces = [solved.solution.quantities[member].exact for member in solved.asked]
    held = {symbol.name for force in forces for symbol in force.free_symbols}
    name = next((name for name in units if name in held), solved.structure.symbols[0].name)
    return name, units[name]


def _member_limits(solved: SolvedProblem) -> list[_MemberLimit]:
    """Return each member that carries force, the one that reaches its limit first at the front."""
    assert solved.limits
    load, found = _load(solved)[0], []
    for member in solved.asked:
        number, symbol = split_symbols(solved.solution.quantities[member].exact, member)
        if per_load := approximate(number):
            require(symbol == load, f"{member} is no multiple of the load {load}")
            sign, allowed = 1 if per_load > 0 else -1, solved.limits[per_load < 0]
            found.append(_MemberLimit(member, sign, abs(per_load), allowed))
    require(found, "no member carries any force")
    return sorted(found, key=lambda limit: to_figures(limit.load, 10))
