"""Progress by topic, and the topic and level that the next problem should have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

RECENT = 5  # problems; older ones no longer say what a student can do
_UNKNOWN = 0.7  # the score assumed before there is any, so a topic under it comes before a new one
_MASTERED, _STRUGGLING = 0.9, 0.5


@dataclass(frozen=True)
class ProblemScore:
    """How one problem went."""

    topic: str
    level: int
    score: float  # from 0 to 1, by the first answer to each part
    solved: bool  # all right in the end, and not by copying what was shown
    attempts: int


@dataclass(frozen=True)
class TopicProgress:
    topic: str
    tried: int
    solved: int
    attempts: int
    score: float | None  # the mean over the recent problems
    level: int  # to try next


def by_topic(
    outcomes: Sequence[ProblemScore], levels: Mapping[str, Sequence[int]]
) -> list[TopicProgress]:
    """Sum up `outcomes`, oldest first, for each topic in `levels`, which gives those it has."""
    return [
        _progress(topic, [outcome for outcome in outcomes if outcome.topic == topic], offered)
        for topic, offered in levels.items()
    ]


def weakest(topics: Sequence[TopicProgress]) -> TopicProgress:
    """Return a topic that is going badly, else the first untried, else the least sure."""
    return min(topics, key=_strength)


def _strength(progress: TopicProgress) -> float:
    # One imaginary middling score, so that one lucky problem does not outrank five good ones.
    recent = min(progress.tried, RECENT)
    return ((progress.score or 0) * recent + _UNKNOWN) / (recent + 1)


def _progress(topic: str, outcomes: Sequence[ProblemScore], levels: Sequence[int]) -> TopicProgress:
    aim = _next_level(outcomes)
    return TopicProgress(
        topic=topic,
        tried=len(outcomes),
        solved=sum(outcome.solved for outcome in outcomes),
        attempts=sum(outcome.attempts for outcome in outcomes),
        score=fmean(outcome.score for outcome in outcomes[-RECENT:]) if outcomes else None,
        level=min(levels, key=lambda level: abs(level - aim)),
    )


def _next_level(outcomes: Sequence[ProblemScore]) -> int:
    """Go up after two good problems running at one level, and down after a bad one."""
    if not outcomes:
        return 1
    last = outcomes[-1]
    good = [past for past in outcomes[-2:] if past.score >= _MASTERED and past.level >= last.level]
    return last.level + (len(good) == 2) - (last.score < _STRUGGLING)
