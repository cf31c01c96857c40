"""The few lines that tell a marker how the run went."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from .changes import Change
from .student_results import Grades

_CHANGES_SHOWN = 10
_FATES = ("marked", "replaced by a repeat", "not marked", "not a student's")


def summary(
    grades: Grades, rows: Mapping[str, int], changes: Sequence[Change] | None
) -> Iterator[str]:
    """Yield the lines. `rows` counts the rows read by what became of them."""
    statuses = Counter(each.status for each in grades.students)
    scores = sorted(each.score or 0 for each in grades.students if each.sat)
    others = [
        f", {statuses[status]} {status.replace('_', ' ')}"
        for status in ("absent", "blank", "not_marked")
        if statuses[status]
    ]
    yield f"Marked {len(scores)} of {len(grades.students)} students{''.join(others)}."
    fates = ", ".join(f"{rows[fate]} {fate}" for fate in _FATES if rows.get(fate))
    yield f"Rows read: {sum(rows.values())} ({fates})."
    if scores and grades.max_score:
        mean, middle = sum(scores) / len(scores), len(scores) // 2
        median = (scores[middle] + scores[~middle]) / 2
        yield (
            f"Mean {mean:.1f} of {grades.max_score:g} ({mean / grades.max_score:.0%}), "
            f"median {median:.1f}, from {scores[0]:.1f} to {scores[-1]:.1f}."
        )
        if len(scores) >= 5 and mean < grades.max_score / 5:
            yield "So few answers are right that they may belong to another exam: check the folder."
    count = len(grades.review)
    yield f"To review: {count}, in review.csv." if count else "Nothing to review."
    if changes is not None:
        yield from _changed(changes)


def _changed(changes: Sequence[Change]) -> Iterator[str]:
    if not changes:
        yield "No mark changed since the earlier run."
        return
    yield f"Marks changed since the earlier run: {len(changes)}, in changes.csv."
    for change in changes[:_CHANGES_SHOWN]:
        old, new = ("none" if s is None else f"{s:g}" for s in (change.old_score, change.new_score))
        yield f"  {change.student_id}: {old} -> {new}"
    if len(changes) > _CHANGES_SHOWN:
        yield "  ..."
