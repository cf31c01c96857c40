import pytest

from kingpost.grader.progress.mastery import ProblemScore, by_topic, weakest

LEVELS = {"joints": (1, 2, 3), "sections": (1, 2, 3), "capacity": (2, 3)}


def standing(*history):
    return by_topic([ProblemScore(*entry, solved=False, attempts=1) for entry in history], LEVELS)


@pytest.mark.parametrize(
    ("history", "topic"),
    [
        ([], "joints"),
        ([("joints", 1, 1)], "sections"),
        ([("joints", 1, 1), ("capacity", 2, 0.5)], "capacity"),
        ([("joints", 1, 1), ("sections", 1, 0.8), ("capacity", 2, 0.9)], "sections"),
        ([("joints", 1, 0)] * 20 + [("joints", 1, 1)] * 5 + [("sections", 1, 0.4)], "sections"),
    ],
)
def test_the_next_topic_is_the_weakest(history, topic):
    assert weakest(standing(*history)).topic == topic


@pytest.mark.parametrize(
    ("history", "level"),
    [
        ([], 1),
        ([(1, 1)], 1),
        ([(1, 1), (1, 1)], 2),
        ([(1, 1), (1, 1), (2, 1)], 2),
        ([(2, 1), (2, 0.6)], 2),
        ([(3, 0.2)], 2),
        ([(1, 0)], 1),
        ([(3, 1), (3, 1)], 3),
    ],
)
def test_the_level_follows_the_last_problems(history, level):
    assert standing(*[("joints", *entry) for entry in history])[0].level == level


def test_only_levels_that_a_topic_has_are_aimed_at():
    assert standing()[2].level == standing(("capacity", 2, 0))[2].level == 2
