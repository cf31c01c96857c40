from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
from own_exam import fixed, issued
from small_exam import read_rows

from kingpost.common.errors import InputError
from kingpost.generator.exam import Marking
from kingpost.generator.own.choices import with_options
from kingpost.generator.problem import Option
from kingpost.grader import mark_problem
from kingpost.jobs import grade
from kingpost.problem_bank.seeded_random import SeededRandom
from kingpost.render.content.parts import option_texts

# By joint B, the tie BC has 6 / (3/5) = 10 kN in tension.
BRACKET = """
joints = { A = [0, 0], B = [4, 0], C = [0, 3] }
members = ["AB", "BC"]
supports = { A = "pin", C = "pin" }
loads = [{ at = "B", force = [0, -6] }]
"""
QUESTIONS = [
    'family = "cantilever"',
    'family = "pratt"\nmethod = "sections"\nask = 3',
    'family = "pliers"',
    'family = "a-frame"',
    'family = "tripod"',
    'family = "king-post"\nkind = "capacity"',
    'family = "warren"\nkind = "symbolic"',
    'text = "{a}"\nparameters.a = [3, 4]\nanswers = [{ name = "x", formula = "a^2 + 7*cos(25)" }]',
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("choices")


@pytest.fixture(scope="module")
def exam(folder):
    return issued(folder, "".join(f"[[questions]]\nchoices = 5\n{q}\n" for q in QUESTIONS), 3)


def each_part(exam):
    for variant in exam.variants:
        for problem in variant.problems:
            yield from ((problem, index, part) for index, part in enumerate(problem.parts))


def mark_of(problem, index, typed):
    answers = [typed if place == index else "" for place in range(len(problem.parts))]
    return mark_problem(problem, answers, Marking())[index]


def test_one_option_is_right_and_all_are_well_apart(exam):
    assert [question.parts for question in exam.questions] == [1, 3, 1, 1, 1, 1, 1, 1]
    for _, _, part in each_part(exam):
        key, values = float(Fraction(part.precise)), [float(each.value) for each in part.options]
        right = ["ABCDE"[i] for i, value in enumerate(values) if abs(value / key - 1) <= 0.005]
        assert (len(values), right) == (5, [part.right_letter])
        assert all(abs(a - b) > 0.08 * max(abs(a), abs(b)) for a, b in combinations(values, 2))


def test_a_letter_or_its_value_earns_the_same_and_every_wrong_one_is_diagnosed(exam):
    for problem, index, part in each_part(exam):
        for letter, shown in zip("ABCDE", option_texts(part), strict=True):
            for typed in (
                letter,
                letter.lower(),
                f"({letter})",
                shown,
                shown[4:],
                frozenset(letter),
            ):
                mark = mark_of(problem, index, typed)
                assert mark.credit == (letter == part.right_letter), typed
                assert not mark.review, typed
                assert mark.credit or (mark.mistake and "consistent with" in mark.reason)


def test_a_class_of_letters_is_read_from_the_blank_table(exam, folder):
    key = read_rows(folder / "exam/instructor/key.csv")
    lines = [",".join(["student_id", *dict.fromkeys(row["part"] for row in key)])]
    for student, column in (("S001", "option"), ("S002", "option"), ("S003", "value")):
        lines.append(",".join([student, *(r[column] for r in key if r["student_id"] == student)]))
    (folder / "letters.csv").write_text("\n".join(lines))
    marked = grade(folder / "exam", [folder / "letters.csv"], folder / "marks", feedback="html")
    assert [each.score for each in marked.students] == [80, 80, 80]
    assert not marked.review


@pytest.mark.parametrize("letter", "CDT")
def test_a_column_of_one_letter_is_no_column_of_senses(tmp_path, letter):
    fixed(tmp_path, '{ name = "x", formula = "7 + 2" }', "choices = 4")
    (tmp_path / "a.csv").write_text(f"student_id,1a\nS001,{letter}\n")
    marked = grade(tmp_path / "exam", [tmp_path / "a.csv"], tmp_path / "marks")
    [[mark]] = marked.students[0].result.marks
    assert (mark.given, mark.verdict == "unreadable") == (letter, letter == "T")


def test_no_place_or_size_or_pair_gives_the_key_away(exam):
    problems = [variant.problems[index] for variant in exam.variants for index in (1, 3, 4)]
    letters, ranks, in_pair = Counter(), Counter(), 0
    for seed in range(15):
        for problem in problems:
            for part in with_options(
                problem, 5, Marking(), SeededRandom(seed, problem.parts[0].exact)
            ).parts:
                sizes = [abs(float(option.value)) for option in part.options]
                key = sizes["ABCDE".index(part.right_letter)]
                letters[part.right_letter] += 1
                ranks[sorted(set(sizes)).index(key)] += 1
                in_pair += sizes.count(key) == 2
    count = letters.total()
    assert all(0.1 < letters[letter] / count < 0.3 for letter in "ABCDE")
    assert max(ranks.values()) / count < 0.4  # of four sizes
    assert 0.3 < in_pair / count < 0.5  # two options in five


@pytest.fixture
def bracket(tmp_path):
    (tmp_path / "bracket.toml").write_text(BRACKET)
    question = '[[questions]]\nstructure = "bracket.toml"\nask = ["BC"]\nchoices = 8'
    return issued(tmp_path, question).variants[0].problems[0]


def test_the_options_are_what_the_mistakes_give(bracket):
    by_mistake = {
        (option.causes[0][0], abs(float(option.value)))
        for option in bracket.parts[0].options
        if len(option.causes) == 1
    }
    assert ("load_counted_twice", 12 / (3 / 5)) in by_mistake
    assert by_mistake & {("component_for_force", 6), ("component_for_force", 8)}


def test_what_has_two_readings_goes_to_a_person(bracket):
    other = next(letter for letter in "AB" if letter != bracket.parts[0].right_letter)
    for typed in ("A, B", "AB", frozenset("AB"), "A or B", f"({other}) 10 T", "Z", "1"):
        mark = mark_of(bracket, 0, typed)
        assert (mark.credit, bool(mark.review)) == (0, True), typed
    assert mark_of(bracket, 0, "10000 N").credit == mark_of(bracket, 0, "T 10").credit == 1
    assert mark_of(bracket, 0, "10 C").credit == 0
    assert mark_of(bracket, 0, "").verdict == "blank"


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        ("choices = 2", "give the number of options, from 3 to 8"),
        ('choices = ["a", "b"]', "give the number of options"),
        ('choices = 4\nkind = "classify"', "this question has no number"),
    ],
)
def test_choices_that_cannot_be_made_are_refused(tmp_path, lines, fault):
    with pytest.raises(InputError, match=rf"questions\[1\].choices: {fault}"):
        issued(tmp_path, f'[[questions]]\nfamily = "pratt"\n{lines}')


def test_a_value_is_its_option_whatever_the_tolerance_and_a_stray_letter_is_reviewed(tmp_path):
    question = '[[questions]]\ntext = "x"\nchoices = 5\nanswers = [{ name = "x", formula = "8" }]'
    [problem] = issued(tmp_path, question).variants[0].problems
    options = (Option("8.00"), *(Option(v, (("radians", ()),)) for v in ("9.00", "3", "4", "5")))
    problem = replace(problem, parts=(replace(problem.parts[0], options=options),))

    def marked(typed):
        [mark] = mark_problem(problem, [typed], Marking(tolerance=Fraction(1, 5)))
        return mark.verdict, bool(mark.review)

    assert [marked("9"), marked("8.4")] == [("wrong", False), ("correct", False)]
    assert [marked("8 (A)"), marked("9 (A)")] == [("correct", False), ("wrong", True)]
    assert marked("2a A")[1]


def test_a_machines_one_question_is_its_output_for_everyone(tmp_path):
    exam = issued(tmp_path, '[[questions]]\nfamily = "pliers"\nchoices = 4', 8)
    assert {part.quantity for each in exam.variants for part in each.problems[0].parts} == {"Q"}


def test_issued_options_stay_for_late_students_and_new_rules(tmp_path):
    question = '[[questions]]\nfamily = "cantilever"\nchoices = 4\n'
    [before] = issued(tmp_path, question).variants
    assert issued(tmp_path, question + "tolerance = 0.05", 2, update=True).variants[0] == before
    with pytest.raises(InputError, match="other questions"):
        issued(tmp_path, question.replace("4", "5"), update=True)
