"""Changing points and rules, and seeing whose marks change before that is kept."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from statistics import fmean

from flask import request, url_for
from werkzeug.wrappers import Response

from ....common.errors import InputError
from ....generator.exam import RULE_NAMES, Exam
from ....generator.rules import MAX_POINTS
from ....grader.decisions.model import RuleChange
from ....grader.decisions.rules import DROP, POINTS, changed_rules, rule_change
from ....grader.outputs.student_results import Grades, StudentResult
from ....grader.overrides import share
from ....jobs.marks.current import MarkingState
from ....jobs.marks.deciding import change_rules, tried_rules
from .shared import decided, figure, marking, opened, shown, state, written_parts

_LABELS = {
    POINTS: "Points",
    "tolerance": "Tolerance",
    "wrong_sense": "Wrong sense",
    "follow_through": "Follow-through",
    "near_tolerance": "Wider band",
    "near_credit": "Credit in it",
    "list_credit": "Partly right list",
}
_RULES = (POINTS, *RULE_NAMES)
_MOST_LISTED = 300  # students whose marks change


@marking.route("/rules", methods=["GET", "POST"])
def rules() -> Response | tuple[str, int]:
    now, form = state(), request.form if request.method == "POST" else request.args
    kept, fault, preview = _as_form(now), "", None
    values = {name: form.get(name, "").strip() for name in kept} if "try" in form else kept
    try:
        changes = dict(_changes(now.stored, kept, values))
        if changes and request.method == "POST":
            change_rules(opened().marks, changes)
            return decided(url_for(".rules"))
        if changes:
            preview = _preview(now, tried_rules(opened().marks, list(changes)), changes)
        elif "try" in form:
            fault = "Nothing differs from the rules in force. Change a box first."
    except InputError as error:
        fault = str(error)
    written = {index for _, index in written_parts(now.stored)}
    text = shown(
        "rules",
        "review",
        "rules",
        labels={rule: _label(rule) for rule in _RULES},
        questions=[
            (index + 1, {rule: _own(now.stored, index, rule) for rule in rules})
            for index in range(len(now.stored.questions))
            for rules in [(POINTS,) if index in written else _RULES]
        ],
        values=values,
        lapsed=[line for line in now.warnings if " of question " in line],
        preview=preview,
        fault=fault,
    )
    return text, 422 if fault else 200


def _label(rule: str) -> str:
    return _LABELS.get(rule, rule.replace("_", " ").capitalize())


def _text(rule: str, value: Fraction | None) -> str:
    """Write points as they are, and a share as a percentage with no sign."""
    return "" if value is None else f"{float(value * (1 if rule == POINTS else 100)):.10g}"


def _own(stored: Exam, index: int, rule: str) -> str:
    question = stored.questions[index]
    if rule == "tolerance" and len(set(question.marking.tolerances)) > 1:
        return "varies"
    value = question.points if rule == POINTS else getattr(question.marking, rule)
    return _text(rule, question.marking.tightest if rule == "tolerance" else value) or "none"


def _as_form(now: MarkingState) -> dict[str, str]:
    """Return each box's name and content under the rules in force. Empty is the exam's own."""
    numbers = range(1, len(now.stored.questions) + 1)
    form = {f"{number}-{rule}": "" for number in numbers for rule in (*_RULES, DROP)}
    form |= {f"all-{rule}": "" for rule in RULE_NAMES}
    for change, lapsed in changed_rules(now.stored, now.decisions):
        if not lapsed:
            text = "on" if change.rule == DROP else _text(change.rule, Fraction(change.value))
            form[f"{change.question}-{change.rule}"] = text
    return form


def _changes(
    stored: Exam, kept: Mapping[str, str], values: Mapping[str, str]
) -> Iterator[tuple[RuleChange, str]]:
    """Yield each change with words for it. A question's box that was changed beats one for all."""
    written = {index + 1 for _, index in written_parts(stored)}
    for number in range(1, len(stored.questions) + 1):
        for rule in (POINTS, DROP) if number in written else (*_RULES, DROP):
            name, where = f"{number}-{rule}", f"question {number}"
            text = values[name]
            if text == kept[name] and values.get(f"all-{rule}"):
                text, where = values[f"all-{rule}"], "every question"
            if text == kept[name]:
                continue
            value = _value(rule, text, where) if text else None
            if rule == DROP:
                said = f"Dropped {where}" if value else f"Counted {where} again"
            else:
                new = _text(rule, value) + "%" * (rule != POINTS) if text else "the exam's own"
                said = f"{_label(rule)} of {where}: {new}"
            yield rule_change(stored, number, rule, value), said


def _value(rule: str, text: str, where: str) -> Fraction:
    if rule == DROP:
        return Fraction(1)
    if rule == POINTS:
        is_number = re.fullmatch(r"[0-9]{1,5}(?:[.,][0-9]{1,6})?", text)
        if is_number and (points := Fraction(text.replace(",", "."))) <= MAX_POINTS:
            return points
        wanted = f"points from 0 to {MAX_POINTS:,}"
    else:
        value = share(f"{text.removesuffix('%').strip()}%")
        if value is not None and not (value == 1 and rule.endswith("tolerance")):
            return value
        wanted = f"a percentage from 0 to {'below ' * rule.endswith('tolerance')}100, such as 2"
    raise InputError(f"{_label(rule)} of {where} cannot be “{text[:40]}”. Give {wanted}.")


def _preview(
    now: MarkingState, tried: MarkingState, changes: Mapping[RuleChange, str]
) -> dict[str, object]:
    before, after = now.marks.grades, tried.marks.grades
    # Out of another total, only shares can be compared: a dropped question costs nobody marks.
    in_shares = before.max_score != after.max_score

    def counted(score: float, grades: Grades) -> float:
        return 100 * score / (grades.max_score or 1) if in_shares else score

    def mean(grades: Grades) -> str:
        scores = [each.score or 0 for each in grades.students if each.sat]
        return f"{figure(fmean(scores) if scores else None)} of {figure(grades.max_score)}"

    moved = [
        (old.student, counted(old.score, before), counted(new.score, after), _questions(old, new))
        for old, new in zip(before.students, after.students, strict=True)
        if old.score is not None and new.score is not None
    ]
    moved = [(who, old, new, where) for who, old, new, where in moved if abs(new - old) > 1e-6]
    return {
        "said": list(dict.fromkeys(changes.values())),
        "changes": moved[:_MOST_LISTED],
        "unlisted": len(moved[_MOST_LISTED:]),
        "up": sum(new > old for _, old, new, _ in moved),
        "down": sum(new < old for _, old, new, _ in moved),
        "means": (mean(before), mean(after)),
        "sign": "%" * in_shares,
    }


def _questions(old: StudentResult, new: StudentResult) -> str:
    pairs = enumerate(zip(old.points, new.points, strict=True), 1)
    return " ".join(f"Q{number}" for number, (was, now) in pairs if was != now)
