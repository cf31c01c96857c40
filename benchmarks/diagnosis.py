"""How often marking names a planted mistake, and how often it credits or explains mere noise.

Mistakes are planted without the marking data: by changing the structure's data and solving it
exactly, or by a separate method of joints that picks its own order. Answers have 3 or 4 figures.
"""

import argparse
import math
from collections import Counter
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from by_hand import Pair, by_joints

from kingpost.generator.exam import Marking
from kingpost.generator.problem import Problem
from kingpost.generator.questions.kind import SolvedProblem
from kingpost.generator.questions.solved import to_problem
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.grader.marking.problems import keys_of, mark_problem
from kingpost.grader.results import Mark
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.statics.marking_data import MISTAKES
from kingpost.statics.reading.structure_file import from_data
from kingpost.statics.solver import solve

Values = dict[str, float]
Planter = Callable[[SolvedProblem, Random], Values]  # empty where the mistake cannot be made
MARKED_KINDS = ("joints", "sections", "reactions", "pins", "machine", "forces")


def truth(solved: SolvedProblem) -> Values:
    return {name: quantity.value or 0.0 for name, quantity in solved.solution.quantities.items()}


def forces_in(data: dict[str, Any]) -> Values:
    quantities = solve(from_data(data, "planted")).quantities
    return {name: quantity.value or 0.0 for name, quantity in quantities.items()}


def by_hand(
    solved: SolvedProblem, rng: Random, reactions: Values | None = None, **slip: Any
) -> Values:
    if solved.kind.name != "joints" or solved.structure.dimension == 3:
        return {}
    return by_joints(solved.structure, reactions or truth(solved), rng, **slip)


def at_one_joint(solved: SolvedProblem, rng: Random, misread: Callable[[Pair], Pair]) -> Values:
    slipped = rng.choice(list(solved.structure.joints))

    def cosines(joint: str, along: Pair) -> Pair:
        if joint != slipped or abs(along[0] * along[1]) < 1e-9:
            return along
        x, y = misread((abs(along[0]), abs(along[1])))
        return x * math.copysign(1, along[0]), y * math.copysign(1, along[1])

    return by_hand(solved, rng, cosines=cosines)


def sense_reversed(solved: SolvedProblem, rng: Random) -> Values:
    name = rng.choice(solved.asked)
    return {name: -truth(solved)[name]}


def sine_cosine_swapped(solved: SolvedProblem, rng: Random) -> Values:
    return at_one_joint(solved, rng, lambda along: (along[1], along[0]))


def radians(solved: SolvedProblem, rng: Random) -> Values:
    def misread(along: Pair) -> Pair:
        degrees = round(math.degrees(math.acos(along[0])), 6)
        return (math.cos(degrees), math.sin(degrees)) if degrees.is_integer() else along

    return at_one_joint(solved, rng, misread)


def component_for_force(solved: SolvedProblem, rng: Random) -> Values:
    joints = solved.structure.joints
    members = [member for member in solved.structure.members if member.name in solved.asked]
    if not members:
        return {}
    member = rng.choice(members)
    span = [
        abs(float(a - b)) for a, b in zip(joints[member.start], joints[member.end], strict=True)
    ]
    share = rng.choice(span) / math.hypot(*span)
    return {member.name: truth(solved)[member.name] * share} if share else {}


def mass_for_weight(solved: SolvedProblem, rng: Random) -> Values:
    data = dict(solved.data)
    for table in ("loads", "cables"):
        if table in data:
            data[table] = [
                entry | {"mass": f"({entry['mass']})/9.81"} if "mass" in entry else entry
                for entry in data[table]
            ]
    return {} if data == solved.data else forces_in(data)


def factor_of_1000(solved: SolvedProblem, rng: Random) -> Values:
    factor = rng.choice((1000, 0.001))
    names = rng.choice((solved.asked, [rng.choice(solved.asked)]))
    return {name: truth(solved)[name] * factor for name in names}


def load_left_out(solved: SolvedProblem, rng: Random) -> Values:
    loads = list(solved.data.get("loads", ()))
    if len(loads) < 2 or solved.structure.unknowns:
        return {}
    del loads[rng.randrange(len(loads))]
    return forces_in({**solved.data, "loads": loads})


def reactions_swapped(solved: SolvedProblem, rng: Random) -> Values:
    true, ends = truth(solved), [f"{support.joint}.y" for support in solved.structure.supports]
    if len(ends) != 2 or solved.structure.dimension == 3:
        return {}
    swapped = {ends[0]: true[ends[1]], ends[1]: true[ends[0]]}
    return swapped | by_hand(solved, rng, true | swapped)


def early_rounding(solved: SolvedProblem, rng: Random) -> Values:
    if rng.random() < 0.5:
        return by_hand(solved, rng, written=lambda member, force: float(f"{force:.2g}"))
    return by_hand(solved, rng, cosines=lambda _, along: (round(along[0], 2), round(along[1], 2)))


PLANTERS: tuple[Planter, ...] = (
    sense_reversed,
    sine_cosine_swapped,
    component_for_force,
    mass_for_weight,
    factor_of_1000,
    load_left_out,
    reactions_swapped,
    radians,
    early_rounding,
)
# What a wrong answer is, as a multiple of the key.
NOISES: dict[str, Callable[[Random], float]] = {
    "0.5 to 1.5 times the key": lambda rng: rng.uniform(0.5, 1.5),
    "0.1 to 10 times the key": lambda rng: 10 ** rng.uniform(-1, 1),
}


def marked(problem: Problem, values: Values, rng: Random) -> tuple[Mark, ...]:
    figures = rng.choice((3, 4))
    answers = [f"{round(values[part.quantity], 9):.{figures}g}" for part in problem.parts]
    return mark_problem(problem, answers, Marking())


def sample_problems(seeds: int) -> Iterator[SolvedProblem]:
    for family in map(built_in, family_files()):
        for kind in (kind for kind in family.questions if kind in MARKED_KINDS):
            yield from (draw_sample(family, Sample(seed, kind)) for seed in range(seeds))


def count_planted(
    solved: SolvedProblem, problem: Problem, rng: Random, tally: Counter[Any]
) -> None:
    for plant in PLANTERS:
        name = plant.__name__
        marks = marked(problem, truth(solved) | plant(solved, rng), rng)
        if any(mark.verdict != "correct" for mark in marks):
            tally[name, "cases"] += 1
            tally[name, "named"] += any(MISTAKES[name] in mark.reason for mark in marks)
            tally[name, "first"] += any(mark.mistake == name for mark in marks)


def count_noise(solved: SolvedProblem, problem: Problem, rng: Random, tally: Counter[Any]) -> None:
    true = truth(solved)
    for noise, factor in NOISES.items():
        for extent, names in (("one", [rng.choice(solved.asked)]), ("all", solved.asked)):
            values = true | {name: true[name] * factor(rng) for name in names}
            for mark in marked(problem, values, rng):
                tally[noise, extent, "cases"] += mark.verdict != "correct"
                tally[noise, extent, "named"] += bool(mark.mistake)
                tally[noise, extent, "credited"] += mark.verdict == "follow_through"


def count_carried(
    solved: SolvedProblem, problem: Problem, rng: Random, tally: Counter[Any]
) -> None:
    """Make one slip and carry it on: every later wrong answer should follow through."""
    slipped, factor = rng.choice(solved.asked), rng.uniform(1.1, 2)
    values = by_hand(solved, rng, written=lambda m, force: force * (factor if m == slipped else 1))
    verdicts = Counter(mark.verdict for mark in marked(problem, truth(solved) | values, rng))
    if later := max(verdicts["wrong"] + verdicts["follow_through"] - 1, 0):
        tally["carried", "cases"] += later
        tally["carried", "credited"] += min(verdicts["follow_through"], later)


def count_guessed(problem: Problem, rng: Random, tally: Counter[Any]) -> None:
    """Put one number in every box, with the signs and the number that earn most follow-through."""
    keys = keys_of(problem)
    own = [-1 if key < 0 else 1 for key in keys]
    patterns = [own, [-sign for sign in own], [1] * len(keys), [-1] * len(keys)]
    patterns += [[rng.choice((1, -1)) for _ in keys] for _ in range(12)]

    def earned(size: float, signs: list[int]) -> tuple[float, float]:
        marks = mark_problem(problem, [f"{sign * size:.4g}" for sign in signs], Marking())
        followed = sum(mark.credit for mark in marks if mark.verdict == "follow_through")
        return followed / len(marks), sum(mark.credit for mark in marks) / len(marks)

    sizes = (12.5, 1, 1000, *(abs(key) * rng.choice((1, 1.3)) for key in rng.choices(keys, k=3)))
    most = max(earned(size, signs)[0] for size in sizes for signs in patterns)
    tally["guessed", "most"] = max(tally["guessed", "most"], most)
    tally["guessed", "cases"] += 1
    tally["guessed", "in all"] += float(earned(12.5, own)[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=8, help="for each family and kind of question")
    rng, tally = Random(1), Counter[Any]()
    for solved in sample_problems(parser.parse_args().seeds):
        problem = to_problem(solved)
        for count in (count_planted, count_noise, count_carried) * 4:
            count(solved, problem, rng, tally)
        if not solved.structure.bodies:
            count_guessed(problem, Random(1), tally)

    def share(*key: str) -> str:
        return f"{tally[key] / max(tally[*key[:-1], 'cases'], 1):.1%}"

    print(f"{'planted mistake':42}{'scripts':>8}{'named':>8}{'first':>8}")
    for name in (*(each for each in MISTAKES if tally[each, "cases"]), "all"):
        for column in ("cases", "named", "first") if name != "all" else ():
            tally["all", column] += tally[name, column]
        print(
            f"{name:42}{tally[name, 'cases']:8}{share(name, 'named'):>8}{share(name, 'first'):>8}"
        )
    print(f"\n{'random wrong numbers':42}{'answers':>8}{'named':>8}{'follow':>8}")
    for key in ((noise, extent) for noise in NOISES for extent in ("one", "all")):
        shares = f"{share(*key, 'named'):>8}{share(*key, 'credited'):>8}"
        print(f"{f'{key[1]} of a problem, {key[0]}':42}{tally[*key, 'cases']:8}{shares}")
    print(f"\nOf {tally['carried', 'cases']} answers carried on from one slip, ", end="")
    print(f"{share('carried', 'credited')} earned follow-through.")
    print(
        f"One number in every box of {tally['guessed', 'cases']} trusses earned at most "
        f"{float(tally['guessed', 'most']):.1%} of one as follow-through. "
        f"With the key's signs, 12.5 earned {share('guessed', 'in all')} on average in all."
    )


if __name__ == "__main__":
    main()
