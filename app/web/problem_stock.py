"""New practice problems, drawn before they are asked for."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from threading import Lock

from ...common.translation import current_language, in_language
from ...generator.practice import TOPICS, PracticeSet, tidy_seed
from ...grader.progress.mastery import by_topic, weakest
from ...problem_bank.family import UnitSystem
from ...render.site.exercises import Exercise, make_exercise
from .job_cache import JobCache

_USUAL, _MOST = 8, 100  # problems that wait, of one topic, level, language and system of units
_MOST_IN_ALL = 1000

_Drawn = tuple[PracticeSet, Exercise]


@dataclass
class _Shelf:
    size: int = _USUAL
    fresh: deque[_Drawn] = field(default_factory=deque)
    # The last that were given out, each with the students who have had it.
    given: deque[tuple[_Drawn, set[str]]] = field(default_factory=lambda: deque(maxlen=_MOST))


class ProblemStock:
    """Safe to share between threads.

    When a whole class asks at once and the fresh problems run out, a student gets one that a
    classmate has, rather than wait. That shelf then grows, for the next time.
    """

    def __init__(self, jobs: JobCache) -> None:
        self._jobs, self._lock = jobs, Lock()
        self._shelves: dict[tuple[str, PracticeSet], _Shelf] = {}

    def expect(self, units: UnitSystem) -> None:
        """Have `refill` keep problems of every topic and level."""
        with self._lock:
            for name, topic in TOPICS.items():
                for level in topic.levels:
                    self._shelf(PracticeSet("0", topic=name, level=level, units=units))

    def expect_class(self) -> None:
        """Do as `expect`, and keep enough for a whole class of the problem that all start with."""
        self.expect("si")
        first = weakest(by_topic([], {name: topic.levels for name, topic in TOPICS.items()}))
        with self._lock:
            self._shelf(PracticeSet("0", topic=first.topic, level=first.level)).size = _MOST

    def _shelf(self, wanted: PracticeSet) -> _Shelf:
        return self._shelves.setdefault((current_language(), replace(wanted, seed="0")), _Shelf())

    def take(self, wanted: PracticeSet, student: str) -> PracticeSet:
        """Return a problem like `wanted` that is new to the student and ready, or else `wanted`."""
        with self._lock:
            if wanted.topic is None or wanted.level not in TOPICS[wanted.topic].levels:
                return wanted
            shelf = self._shelf(wanted)
            if shelf.fresh:
                shelf.given.appendleft((shelf.fresh.popleft(), set()))
            elif sum(each.size for each in self._shelves.values()) < _MOST_IN_ALL:
                shelf.size = min(shelf.size + 1, _MOST)
            unseen = [each for each in shelf.given if student not in each[1]]
            if not unseen:
                return wanted
            (ready, exercise), had = min(unseen, key=lambda each: len(each[1]))
            had.add(student)
        self._jobs.keep((ready, 1), exercise)
        return ready

    def refill(self) -> Iterator[None]:
        """Draw one at a time, so that a student's own request never waits behind many."""
        while True:
            with self._lock:
                short = [
                    pair for pair in self._shelves.items() if len(pair[1].fresh) < pair[1].size
                ]
            if not short:
                return
            (language, like), shelf = min(short, key=lambda pair: len(pair[1].fresh))
            wanted = replace(like, seed=tidy_seed())
            with in_language(language):
                exercise = self._jobs.make((wanted, 1), partial(make_exercise, wanted, 0))
            with self._lock:
                shelf.fresh.append((wanted, exercise))
            yield
