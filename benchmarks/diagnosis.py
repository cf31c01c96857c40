"""How often marking names a planted mistake, and how often it credits or explains mere noise.

Mistakes are planted without the stored clues: by changing the structure's data and solving it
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
from kingpost.generator.questions.solved import SolvedProblem, to_problem
from kingpost.generator.variants.sampling import Sample, draw_sample
from kingpost.grader.marking.problems import mark_problem
from kingpost.grader.results import Mark
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.statics.marking_data.mistakes import MISTAKES
from kingpost.statics.solver import solve
from kingpost.statics.structure_file import from_data

Values = dict[str, float]
Planter = Callable[[SolvedProblem, Random], Values]  # empty where the mistake cannot be made
MARKED_KINDS = ("joints", "sections", "reactions", "pins", "machine", "forces")


def truth(setting: SolvedProblem) -> Values:
    return {name: quantity.value or 0.0 for name, quantity in setting.solution.quantities.items()}


def solved(data: dict[str, Any]) -> Values:
    quantities = solve(from_data(data, "planted")).quantities
    return {name: quantity.value or 0.0 for name, quantity in quantities.items()}


def by_hand(
    setting: SolvedProblem, dice: Random, reactions: Values | None = None, **slip: Any
) -> Values:
    if setting.kind != "joints" or setting.structure.dimension == 3:
        return {}
    return by_joints(setting.structure, reactions or truth(setting), dice, **slip)


def at_one_joint(setting: SolvedProblem, dice: Random, misread: Callable[[Pair], Pair]) -> Values:
    slipped = dice.choice(list(setting.structure.joints))

    def cosines(joint: str, along: Pair) -> Pair:
        if joint != slipped or abs(along[0] * along[1]) < 1e-9:
            return along
        x, y = misread((abs(along[0]), abs(along[1])))
        return x * math.copysign(1, along[0]), y * math.copysign(1, along[1])

    return by_hand(setting, dice, cosines=cosines)


def sense_reversed(setting: SolvedProblem, dice: Random) -> Values:
    name = dice.choice(setting.asked)
    return {name: -truth(setting)[name]}


def sine_cosine_swapped(setting: SolvedProblem, dice: Random) -> Values:
    return at_one_joint(setting, dice, lambda along: (along[1], along[0]))


def radians(setting: SolvedProblem, dice: Random) -> Values:
    def misread(along: Pair) -> Pair:
        degrees = round(math.degrees(math.acos(along[0])), 6)
        return (math.cos(degrees), math.sin(degrees)) if degrees.is_integer() else along

    return at_one_joint(setting, dice, misread)


def component_for_force(setting: SolvedProblem, dice: Random) -> Values:
    joints = setting.structure.joints
    members = [member for member in setting.structure.members if member.name in setting.asked]
    if not members:
        return {}
    member = dice.choice(members)
    span = [
        abs(float(a - b)) for a, b in zip(joints[member.start], joints[member.end], strict=True)
    ]
    share = dice.choice(span) / math.hypot(*span)
    return {member.name: truth(setting)[member.name] * share} if share else {}


def mass_for_weight(setting: SolvedProblem, dice: Random) -> Values:
    data = dict(setting.data)
    for table in ("loads", "cables"):
        if table in data:
            data[table] = [
                entry | {"mass": f"({entry['mass']})/9.81"} if "mass" in entry else entry
                for entry in data[table]
            ]
    return {} if data == setting.data else solved(data)


def factor_of_1000(setting: SolvedProblem, dice: Random) -> Values:
    factor = dice.choice((1000, 0.001))
    names = dice.choice((setting.asked, [dice.choice(setting.asked)]))
    return {name: truth(setting)[name] * factor for name in names}


def load_left_out(setting: SolvedProblem, dice: Random) -> Values:
    loads = list(setting.data.get("loads", ()))
    if len(loads) < 2 or setting.structure.unknowns:
        return {}
    del loads[dice.randrange(len(loads))]
    return solved({**setting.data, "loads": loads})


def reactions_swapped(setting: SolvedProblem, dice: Random) -> Values:
    true, ends = truth(setting), [f"{support.joint}.y" for support in setting.structure.supports]
    if len(ends) != 2 or setting.structure.dimension == 3:
        return {}
    swapped = {ends[0]: true[ends[1]], ends[1]: true[ends[0]]}
    return swapped | by_hand(setting, dice, true | swapped)


def early_rounding(setting: SolvedProblem, dice: Random) -> Values:
    if dice.random() < 0.5:
        return by_hand(setting, dice, written=lambda member, force: float(f"{force:.2g}"))
    return by_hand(setting, dice, cosines=lambda _, along: (round(along[0], 2), round(along[1], 2)))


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
    "0.5 to 1.5 times the key": lambda dice: dice.uniform(0.5, 1.5),
    "0.1 to 10 times the key": lambda dice: 10 ** dice.uniform(-1, 1),
}


def marked(problem: Problem, values: Values, dice: Random) -> tuple[Mark, ...]:
    figures = dice.choice((3, 4))
    answers = [f"{round(values[part.quantity], 9):.{figures}g}" for part in problem.parts]
    return mark_problem(problem, answers, Marking())


def settings(seeds: int) -> Iterator[SolvedProblem]:
    for family in map(built_in, family_files()):
        for kind in (kind for kind in family.questions if kind in MARKED_KINDS):
            yield from (draw_sample(family, Sample(seed, kind)) for seed in range(seeds))


def count_planted(
    setting: SolvedProblem, problem: Problem, dice: Random, tally: Counter[Any]
) -> None:
    for plant in PLANTERS:
        name = plant.__name__
        marks = marked(problem, truth(setting) | plant(setting, dice), dice)
        if any(mark.verdict != "correct" for mark in marks):
            tally[name, "cases"] += 1
            tally[name, "named"] += any(MISTAKES[name] in mark.reason for mark in marks)
            tally[name, "first"] += any(mark.mistake == name for mark in marks)


def count_noise(
    setting: SolvedProblem, problem: Problem, dice: Random, tally: Counter[Any]
) -> None:
    true = truth(setting)
    for noise, factor in NOISES.items():
        for extent, names in (("one", [dice.choice(setting.asked)]), ("all", setting.asked)):
            values = true | {name: true[name] * factor(dice) for name in names}
            for mark in marked(problem, values, dice):
                tally[noise, extent, "cases"] += mark.verdict != "correct"
                tally[noise, extent, "named"] += bool(mark.mistake)
                tally[noise, extent, "credited"] += mark.verdict == "follow_through"


def count_carried(
    setting: SolvedProblem, problem: Problem, dice: Random, tally: Counter[Any]
) -> None:
    """Make one slip and carry it on: every later wrong answer should follow through."""
    slipped, factor = dice.choice(setting.asked), dice.uniform(1.1, 2)
    values = by_hand(
        setting, dice, written=lambda m, force: force * (factor if m == slipped else 1)
    )
    verdicts = Counter(mark.verdict for mark in marked(problem, truth(setting) | values, dice))
    if later := max(verdicts["wrong"] + verdicts["follow_through"] - 1, 0):
        tally["carried", "cases"] += later
        tally["carried", "credited"] += min(verdicts["follow_through"], later)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=8, help="for each family and kind of question")
    dice, tally = Random(1), Counter[Any]()
    for setting in settings(parser.parse_args().seeds):
        problem = to_problem(setting)
        for count in (count_planted, count_noise, count_carried) * 4:
            count(setting, problem, dice, tally)

    def share(*key: str) -> str:
        return f"{tally[key] / max(tally[*key[:-1], 'cases'], 1):.1%}"

    print(f"{'planted mistake':42}{'scripts':>8}{'named':>8}{'first':>8}")
    for name in (*MISTAKES, "all"):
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


if __name__ == "__main__":
    main()
