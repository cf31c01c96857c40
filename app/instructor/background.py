"""Jobs that run while the pages go on answering: one at a time for each exam."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event, Lock, Thread

from ...common.errors import InputError
from ...common.progress import Progress
from ...jobs.shared import Notify, Outcome

JobWork = Callable[[Progress, Notify], Outcome | None]


class _StoppedError(Exception):
    pass


@dataclass
class BackgroundJob:
    title: str
    then: str  # the address to go to when it has worked
    back: str  # and when it has not
    stage: str = "Starting"
    done: int = 0
    total: int = 0
    notes: list[str] = field(default_factory=list)
    outcome: Outcome | None = None
    fault: str = ""
    stopping: bool = False
    ended: Event = field(default_factory=Event)

    @property
    def is_running(self) -> bool:
        return not self.ended.is_set()

    def run(self, work: JobWork) -> None:
        try:
            self.outcome = work(self._progress, self.notes.append)
        except _StoppedError:
            self.fault = "You stopped it. It can be run again."
        except InputError as error:
            self.fault = str(error)
        except OSError as error:
            self.fault = said_of_disk(error)
        except Exception:
            logging.getLogger(__name__).exception("%s failed", self.title)
            self.fault = "The fault is Kingpost's, and the window that runs it has the details."
        finally:
            self.ended.set()

    def _progress(self, stage: str, done: int, total: int) -> None:
        if self.stopping:
            raise _StoppedError
        self.stage, self.done, self.total = stage, done, total


class Jobs:
    """Kept only in memory, so that a killed job leaves nothing in the next one's way."""

    def __init__(self) -> None:
        self._jobs: dict[str, BackgroundJob] = {}
        self._lock = Lock()

    def of(self, exam: str) -> BackgroundJob | None:
        """Return the job that is running, or that has ended and has not been reported yet."""
        return self._jobs.get(exam)

    def check_idle(self, exam: str) -> None:
        if (job := self.of(exam)) and job.is_running:
            raise InputError(f"“{job.title}” is still running. Let it finish, then try again.")

    def start(self, exam: str, job: BackgroundJob, work: JobWork) -> None:
        with self._lock:
            self.check_idle(exam)
            self._jobs[exam] = job
        Thread(target=job.run, args=[work], daemon=True).start()

    def take_ended(self, exam: str) -> BackgroundJob | None:
        with self._lock:
            job = self.of(exam)
            return self._jobs.pop(exam) if job and not job.is_running else None

    def stop_all(self) -> None:
        jobs = list(self._jobs.values())
        for job in jobs:
            job.stopping = True
        for job in jobs:
            job.ended.wait(5)  # to clear its unfinished files away


def said_of_disk(error: OSError) -> str:
    return (
        f"{error.filename or 'A file'}: {error.strerror or error}. Check the free space and that "
        "no other program has it open, then try again."
    )
