"""Properties of every printed solution: of each family's questions, and of each published case."""

import math
import re
from functools import cache

import pytest
from figure_cases import built
from published import NAMES, case
from slanting_cases import SLANTING

from kingpost.common.files.entries import Entry
from kingpost.generator.questions.kind import Request
from kingpost.generator.variants.random_search import find_problem
from kingpost.problem_bank.catalogue import built_in, family_files
from kingpost.render.content.solutions import solution_blocks
from kingpost.render.content.steps import written_steps
from kingpost.render.document.maths import EQUALS, Maths
from kingpost.render.document.model import Beside, Derivation
from kingpost.render.document.text import plain, to_text
from kingpost.render.figures.problem import problem_figure
from kingpost.statics import solve, work

_WORKED = ("joints", "sections", "pins", "machine", "forces", "reactions")
QUESTIONS = [
    (name, kind)
    for name in family_files()
    for kind in [kind for kind in built_in(name).questions if kind in _WORKED][:2]
] + [("king-post", "symbolic"), ("a-frame", "symbolic"), ("tripod", "capacity")]
NUMBER = re.compile(r"(?<![\w.^])(?<!\^-)\d+(?:\.\d+)?")
# Counts of equal panels, halves and thirds, and right angles.
PLAIN = {*map(str, range(13)), "90", "180"}


@cache
def drawn(family, kind, seed=1):
    return find_problem(built_in(family), Request(Entry({}, "test"), kind), [seed])


def numbers(text):
    return {f"{float(number):.4g}" for number in NUMBER.findall(text)}


def sides(line):
    """Split a line of mathematics at its equals signs, and type each side."""
    rows = [[]]
    for atom in line[0].row:
        rows.append([]) if atom == EQUALS else rows[-1].append(atom)
    return [plain((Maths(tuple(row)),)) for row in rows]


def worked_out(formula):
    """Evaluate a typed formula of plain numbers, with its angles in degrees."""
    text = re.sub(r"(sin|cos|tan)\^-1", r"a\1", formula).replace("^", "**")
    text = re.sub(r"\b(sin|cos|tan) ([\d.]+)°", r"\1(\2)", text).replace("°", "")
    text = re.sub(r"√(\d+)", r"√(\1)", text).replace("√", "sqrt")
    text = re.sub(r"(?<=[\d)]) ?(?=[(a-z])", "*", text)
    scope = {"sqrt": math.sqrt, "__builtins__": {}}
    for name in ("sin", "cos", "tan"):
        scope[name] = lambda angle, name=name: getattr(math, name)(math.radians(angle))
        scope["a" + name] = lambda size, name=name: math.degrees(getattr(math, "a" + name)(size))
    return eval(text, scope)


def check_numbers(structure, solution, working):
    """Each number is on the problem's figure or the result of a line above, whose sum is right."""
    printed = " ".join(text.text for text in problem_figure(structure).texts())
    have = numbers(printed) | numbers(" ".join(working.notes))
    for step in written_steps(structure, solution, working, figures=False):
        for block in (block for block in step.working if isinstance(block, Derivation)):
            if block in step.geometry:
                for line in block.lines:
                    name, *formulas, value = sides(line)
                    assert numbers(" ".join([name, *formulas])) <= have | PLAIN, plain(line)
                    if structure.dimension == 2 and not name.startswith("tan"):
                        assert formulas or structure.symbols, plain(line)
                    if (
                        structure.dimension == 2
                        and formulas
                        and not re.search("[A-Zθ]", formulas[0])
                        and not structure.symbols
                    ):
                        result = worked_out(re.sub(r" [a-zA-Z]+$", "", value))
                        assert worked_out(formulas[0]) == pytest.approx(result, 4e-3), plain(line)
                    have |= numbers(value)
                continue
            if "Σ" in plain(block.lead) or block.flow == "lines":
                # The first line is the equation. Those below it only do arithmetic.
                first = " ".join(sides(block.lines[0])[:2])
                assert numbers(first) <= have | {"0", "2"}, (step.title, first)
            have |= numbers(" ".join(map(plain, block.lines)))


def check_use(working):
    """Each result is asked for, or stands in an equation that leads to one that is."""
    needed = set(working.wanted)
    for step in reversed([step for step in working.steps if step.results]):
        if step.kind == "zero_force" or step.carried:
            assert needed & set(step.finds), step.title
            needed.update(name for e in step.equations for name in e.coefficients)
            continue
        used = False
        for equation in reversed(step.equations):
            used = not needed.isdisjoint(equation.solves) if equation.solves else used
            assert used, (step.title, equation.name)
            needed.update(equation.coefficients)


@pytest.mark.parametrize(("family", "kind"), QUESTIONS)
def test_every_number_of_a_family_is_given_or_derived(family, kind):
    solved = drawn(family, kind)
    check_numbers(solved.structure, solved.solution, solved.working)


@pytest.mark.parametrize("name", NAMES)
def test_every_number_of_a_published_case_is_given_or_derived(name):
    structure = case(name)
    working = work(structure)
    check_numbers(structure, solve(structure), working)
    check_use(working)


@pytest.mark.parametrize("name", [*SLANTING, "one skew"])
def test_every_number_of_a_slanting_structure_is_given_or_derived(name):
    data = SLANTING.get(name, SLANTING["a point beside a centre line"])[0]
    if name == "one skew":
        wanted = [{"along": ["A", "B"], "at": 60}, {"x": ["A", "B"]}]
        joints = data["joints"] | {"B": [4, "4*sqrt(3)"]}
        data = data | {"joints": joints, "drawing": {"dimensions": wanted}}
    loads = [{"at": "B", "force": [3, -4]}]
    if "supports" not in data:
        loads = [{"at": "D", "force": [0, -4]}, {"at": "E", "force": [0, 4]}]
    structure = built(data, loads=loads)
    check_numbers(structure, solve(structure), work(structure))


@pytest.mark.parametrize(("family", "kind"), QUESTIONS)
def test_no_step_is_unused_and_a_frame_is_checked(family, kind):
    solved = drawn(family, kind)
    check_use(solved.working)
    if solved.structure.bodies and kind != "reactions":
        assert not solved.working.steps[-1].results


@pytest.mark.parametrize(
    "family", sorted(f for f, kind in QUESTIONS if kind in ("pins", "machine"))
)
def test_no_internal_name_is_printed(family):
    blocks = list(solution_blocks(drawn(family, built_in(family).questions[0])))
    figures = [d for block in blocks if isinstance(block, Beside) for d in block.drawings]
    text = to_text(blocks) + " ".join(figure.description for figure in figures)
    assert not re.search(r"@|\b[A-Z]\.[xyzrmn]|\^[A-Z]|(?<!Σ)\b[FM]_[xy]\b", text)


def test_a_compression_in_terms_of_p_has_a_sign_or_a_sense_and_its_figure_a_caption():
    *_, answers = blocks = list(solution_blocks(drawn("king-post", "symbolic")))
    text = to_text(blocks)
    assert re.search(r"[\d.]+ ?P \(C\)", text)
    assert not re.search(r"-[\d.]* ?P \(C\)", text)
    assert answers.caption
    assert len(answers.drawings) == len(answers.blocks) == 1
