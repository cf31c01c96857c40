"""Which members of a truss carry no force?"""

from collections import Counter
from collections.abc import Sequence

from ...common.translation import N_, Message, listed, message, ngettext, tr
from ...statics.worked.planner import zero_force_working
from ...statics.worked.steps import Working
from ..problem import ListPart, Part
from ..questions.difficulty import CHAINED, LISTED, SIZE, Difficulty
from ..questions.kind import Advice, Conclusion, QuestionKind, SolvedProblem, Topic
from ..questions.measures import places
from ..questions.screening import require

_TITLE = N_("Zero-force members")


class ZeroForceMembers(QuestionKind):
    def work(self, solved: SolvedProblem) -> Working:
        return zero_force_working(solved.structure)

    def check_answers(self, solved: SolvedProblem) -> None:
        require(_zeros(solved), "every member carries force")

    def check_working(self, solved: SolvedProblem) -> None:
        seen = solved.working.results.keys() >= set(_zeros(solved))
        require(seen, "a zero force cannot be seen by inspection")

    def effort(self, solved: SolvedProblem) -> int:
        return 3 * len(solved.working.results)  # the work is in spotting them, not in equations

    def difficulty(self, solved: SolvedProblem) -> Difficulty:
        zeros, structure = set(_zeros(solved)), solved.structure
        meeting = Counter(end for each in structure.members for end in (each.start, each.end))
        # The rules apply at once only where no more than three members meet.
        chained = [
            member
            for member in structure.members
            if member.name in zeros and min(meeting[member.start], meeting[member.end]) > 3
        ]
        return {SIZE: len(structure.members), LISTED: len(zeros), CHAINED: len(chained)}

    def difficulty_of_working(self, solved: SolvedProblem) -> Difficulty:
        return {}

    def worth(self, measures: Difficulty) -> float:
        return 2.0 if measures[LISTED] > 1 else 1.0  # one member alone is too easily guessed

    def distinct(self, problems: Sequence[SolvedProblem]) -> Sequence[SolvedProblem]:
        return list({_in_figure(solved): solved for solved in problems}.values())

    def parts(self, solved: SolvedProblem) -> Sequence[Part]:
        return [ListPart(self.name, _TITLE, tuple(solved.asked), _zeros(solved))]

    def sentences(self, solved: SolvedProblem) -> Sequence[Message]:
        return [
            message("Which members of the truss carry no force under the loads shown?"),
            message("List them all, or write “none”."),
        ]

    def conclusion(self, solved: SolvedProblem) -> Conclusion:
        if not (zeros := _zeros(solved)):
            return Conclusion([tr("Every member carries force.")])
        sentences = []
        if hidden := [name for name in zeros if name not in solved.working.results]:
            text = N_("No rule shows it, but the full solution gives zero in {members}.")
            sentences.append(tr(text, members=listed(hidden)))
        count, idle = len(zeros), listed(zeros)
        so = ngettext("So {idle} carries no force.", "So {idle} carry no force.", count, idle=idle)
        return Conclusion([*sentences, so])

    def advice(self, solved: SolvedProblem) -> tuple[Advice, Advice]:
        rules = tr(
            "Look for joints with no load and no support. If just two members meet at one, and "
            "they are not in line, both carry nothing. If three meet and two are in line, the "
            "third carries nothing. Leave out each member that you find, and look again."
        )
        beyond = tr(
            "The rules show nothing more. A member can also carry nothing because of these "
            "particular loads: find the reactions, then try a section or a joint."
        )
        return [(tr("The rules"), rules)], [(tr("Beyond the rules"), beyond)]


KINDS = (ZeroForceMembers("zero_force", Topic("zero-force", 40, _TITLE), more_variety=True),)


def _in_figure(solved: SolvedProblem) -> tuple[int, frozenset[frozenset[int]]]:
    """Return where the zero-force members lie, whatever the letters and the lengths are."""
    at, zeros = places(solved.structure), _zeros(solved)
    rank = {joint: index for index, joint in enumerate(sorted(at, key=at.__getitem__))}
    ends = [(rank[m.start], rank[m.end]) for m in solved.structure.members if m.name in zeros]
    return len(rank), frozenset(map(frozenset, ends))


def _zeros(solved: SolvedProblem) -> tuple[str, ...]:
    return tuple(name for name in solved.asked if solved.solution.quantities[name].sense == "0")
