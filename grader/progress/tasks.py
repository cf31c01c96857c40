"""Which topic a problem counts towards, and how it is known again."""

import hashlib
import json

from ...generator.kinds import all_kinds
from ...generator.problem import Problem
from .store import Task


def task_of(problem: Problem, topic: str | None) -> Task:
    """`topic` is the one that was asked for, if any was."""
    if topic is None:
        symbolic = any(part.symbol for part in problem.numbers)
        topic = all_kinds()["symbolic" if symbolic else problem.kind].topic.name
    # By content, since several codes lead to one problem: each would otherwise be a fresh try.
    content = [problem.structure, problem.limits, [part.quantity for part in problem.parts]]
    key = hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()
    return Task(key[:24], topic, problem.level, len(problem.parts))
