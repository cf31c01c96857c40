"""Who may answer when. Nothing is ever closed by an action: it follows from the clock."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from ...generator.online_settings import OnlineSettings

GRACE = timedelta(seconds=3)  # for a save that was on its way at the deadline

Phase = Literal["early", "ready", "open", "handed_in", "closed"]  # "ready": the clock awaits Start


@dataclass(frozen=True)
class Extension:
    """How one student's terms differ from the class's."""

    minutes: int = 0  # added to the time limit, and to the class's closing time
    opens: datetime | None = None
    closes: datetime | None = None
    checks: int = 0  # added to those of each question


@dataclass(frozen=True)
class Release:
    """What students see once their own time is over."""

    marks: bool = False
    reasons: bool = False
    solutions: bool = False
    at_once: bool = False  # solutions do not wait for the last student's closing time
    marks_from: str = ""  # a folder that grade wrote, from the exam's; or the exam's own marks
    since: datetime | None = None  # None while nothing is released

    @property
    def names(self) -> list[str]:
        return [name for name in ("marks", "reasons", "solutions") if getattr(self, name)]


@dataclass(frozen=True)
class Sitting:
    """What one student has done, and has been granted."""

    extension: Extension = Extension()
    opened: datetime | None = None
    started: datetime | None = None
    handed_in: datetime | None = None
    saw_results: datetime | None = None  # after which nothing opens the exam to them again
    checked: Mapping[int, tuple[tuple[str, ...], ...]] = field(default_factory=dict)  # by question


@dataclass(frozen=True)
class Timetable:
    """One student's times."""

    settings: OnlineSettings
    release: Release
    sitting: Sitting

    @property
    def opens(self) -> datetime | None:
        return self.sitting.extension.opens or self.settings.opens

    @property
    def closes(self) -> datetime | None:
        extension = self.sitting.extension
        if extension.closes or not self.settings.closes:
            return extension.closes
        return self.settings.closes + timedelta(minutes=extension.minutes)

    @property
    def minutes(self) -> int | None:
        return self.settings.minutes and self.settings.minutes + self.sitting.extension.minutes

    @property
    def checks(self) -> int:
        return self.settings.checks and self.settings.checks + self.sitting.extension.checks

    @property
    def deadline(self) -> datetime | None:
        """With no closing time and no clock running, it is when results were released."""
        started = self.sitting.started
        limit = started + timedelta(minutes=self.minutes) if started and self.minutes else None
        return min(filter(None, (limit, self.closes)), default=self.release.since)

    def phase(self, now: datetime, grace: timedelta = timedelta()) -> Phase:
        if self.sitting.handed_in:
            return "handed_in"
        # No student's page counts down to a release, so no last save is on its way then.
        by_release = self.deadline == self.release.since
        end = self.deadline and self.deadline + grace * (not by_release)
        is_early = self.opens and now < self.opens
        # A release must not show the questions of an exam that has yet to open.
        if self.sitting.saw_results or (end and now >= end and not (is_early and by_release)):
            return "closed"
        if is_early:
            return "early"
        return "ready" if self.minutes and not self.sitting.started else "open"

    def ended(self, now: datetime) -> datetime:
        """Return when a sitting that is over came to its end."""
        ends = self.deadline, self.sitting.saw_results, now
        return self.sitting.handed_in or min(filter(None, ends))

    def is_over(self, now: datetime) -> bool:
        """Whether no save can count any more."""
        return self.phase(now, GRACE) in ("handed_in", "closed")


def last_deadline(timetables: Iterable[Timetable], now: datetime) -> datetime | None:
    """Return when the last of those who can still answer must stop, or None if none can."""
    ends = (each.deadline for each in timetables if not each.is_over(now))
    return max(filter(None, ends), default=None)
