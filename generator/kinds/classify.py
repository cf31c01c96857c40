"""Is a structure unstable, determinate or indeterminate?"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from ...common.translation import N_, Message, message, tr
from ...problem_bank.seeded_random import SeededRandom
from ...statics.classification import classify
from ...statics.structure import Structure
from ...statics.structure_data import StructureData
from ...statics.worked.steps import Working
from ..problem import ChoicePart, Part
from ..questions.difficulty import JOINTS, Difficulty
from ..questions.kind import Advice, QuestionKind, SolvedProblem, Topic
from ..questions.measures import places

Pair = tuple[str, str]

_STATUSES = N_("determinate"), N_("indeterminate"), N_("unstable")


class Classify(QuestionKind):
    def altered(
        self, data: StructureData, structure: Structure, rng: SeededRandom
    ) -> StructureData:
        """Return a truss that is about as likely to be unstable or indeterminate as neither.

        Some keep the count m + r = 2j and still fold, so that counting alone will not do.
        """
        if structure.dimension == 3 or structure.bodies:
            return data
        panels = _braced_panels(structure)
        supports = data.get("supports", {})
        rollers = [joint for joint, support in supports.items() if support == "roller"]
        sound = [data] + [_rebraced(data, old, new) for old, new in panels[:1]]
        extra = [_rebraced(data, None, new) for _, new in panels]
        loose = [_rebraced(data, old, None) for old, _ in panels]
        loose += [
            _rebraced(data, old, new)
            for (old, gap), (kept, new) in zip(panels, reversed(panels), strict=True)
            if len({*old, *gap} & {*kept, *new}) < 3
        ]
        if rollers:
            extra.append(data | {"supports": supports | {rollers[0]: "pin"}})
            loose.append(data | {"supports": dict.fromkeys(supports, "roller")})
        return rng.choice(rng.choice([group for group in (sound, extra, loose) if group]))

    def work(self, solved: SolvedProblem) -> Working:
        return Working(
            classify(solved.structure, solved.solution, any_loads=True).sentences, (), ()
        )

    def effort(self, solved: SolvedProblem) -> int:
        return 2 * (len(solved.structure.joints) - 4)  # each one more is more to count and inspect

    def difficulty(self, solved: SolvedProblem) -> Difficulty:
        return {JOINTS: len(solved.structure.joints)}

    def difficulty_of_working(self, solved: SolvedProblem) -> Difficulty:
        return {}

    def parts(self, solved: SolvedProblem) -> Sequence[Part]:
        label, if_wrong = N_("The structure is"), N_("The structure is not {choice}.")
        return [ChoicePart("status", label, _STATUSES, solved.solution.status, if_wrong)]

    def sentences(self, solved: SolvedProblem) -> Sequence[Message]:
        return [
            message(
                "Is the structure unstable, stable and statically determinate, or stable and "
                "statically indeterminate?"
            ),
            message("Call it unstable if any part of it is free to move."),
        ]

    def advice(self, solved: SolvedProblem) -> tuple[Advice, Advice]:
        counts = classify(solved.structure, solved.solution)
        m, r, j = counts.members, counts.reactions, counts.joints
        count = tr(
            "Count the members m, the reaction components r and the joints j. Each joint gives two "
            "equations, so compare m + r with 2j."
        )
        beyond = tr(
            "Too few unknowns always means unstable, but enough does not prove stability. Are the "
            "reactions all parallel, or do their lines meet in one point? Can a panel without a "
            "diagonal fold? If nothing can move, it is determinate when the counts are equal."
        )
        sums = tr("The count"), f"m + r = {m} + {r} = {m + r}", f"2j = 2 × {j} = {2 * j}"
        return [(tr("What to count"), count), sums, (tr("Beyond the count"), beyond)], ()


_TOPIC = Topic("classify", 50, N_("Stability and determinacy"))
KINDS = (Classify("classify", _TOPIC, trusses_only=False, needs_forces=False),)


def _rebraced(data: StructureData, old: Pair | None, new: Pair | None) -> StructureData:
    members = [member for member in data.get("members", ()) if tuple(member) != old]
    if new:
        members.append("".join(new) if len("".join(new)) == 2 else list(new))
    return data | {"members": sorted(members, key=list)}


def _braced_panels(structure: Structure) -> list[tuple[Pair, Pair]]:
    """Return each convex panel of two triangles: its diagonal, and the one that it lacks."""
    points = {name: complex(*place) for name, place in places(structure).items()}

    def length(ends: Pair) -> float:
        return abs(points[ends[0]] - points[ends[1]])

    beside = defaultdict(set)
    for member in structure.members:
        beside[member.start].add(member.end)
        beside[member.end].add(member.start)
    panels = []
    for member in structure.members:
        start, span = points[member.start], points[member.end] - points[member.start]
        for one, other in combinations(sorted(beside[member.start] & beside[member.end]), 2):
            # In these coordinates the diagonal runs from 0 to 1.
            a, b = (points[one] - start) / span, (points[other] - start) / span
            if other not in beside[one] and a.imag * b.imag < 0:
                crossing = (a.real * b.imag - b.real * a.imag) / (b.imag - a.imag)
                if 0.17 < round(crossing, 6) < 0.83:
                    panels.append(((member.start, member.end), (one, other)))
    # A long bar across two panels makes slivers, so it is only for trusses with no square ones.
    square = [(old, new) for old, new in panels if length(new) < 1.29 * length(old)]
    return square or panels
