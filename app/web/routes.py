"""The site's addresses. A problem's address is its practice code, so it can be shared."""

from collections.abc import Sequence
from functools import partial
from typing import Any, cast, get_args

from flask import Blueprint, abort, make_response, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply
from werkzeug.exceptions import BadRequest

from ...common.translation import N_, tr
from ...generator.exam import Marking, Paper
from ...generator.practice import TOPICS, PracticeSet, from_code, tidy_seed
from ...grader.marking.problems import mark_problem
from ...grader.progress.database import by_box
from ...grader.progress.mastery import TopicProgress, by_topic, weakest
from ...grader.progress.store import Work
from ...problem_bank.family import UnitSystem
from ...render.site.answer_fields import readings
from ...render.site.exercises import Exercise, Help, make_exercise, make_help, make_pdf
from ...render.site.hints import Hint, next_hint
from ...render.site.pages import assets, home_page, message_page, progress_page
from ...render.site.problem_page import problem_page, right_parts, saved_reply
from .box_edits import box_edits, new_page
from .limits import MAX_SET, PROBLEMS, SETS
from .services import count_request, frame, services, set_cookie, visitor

routes = Blueprint("site", __name__)

_UNITS_COOKIE = "kingpost-units"
_SET_SIZE = N_("A set to download has 1 to {most} problems, not {count}.")
_PRINT_WAIT = 20  # seconds; well under a proxy's usual timeout


@routes.get("/")
def home() -> Reply:
    if stock := services().stock:
        stock.expect(_usual_units())
    return home_page(frame(), _progress(), _usual_units(), MAX_SET)


@routes.get("/progress")
def progress() -> Reply:
    return progress_page(frame(), _progress())


@routes.post("/forget")
def forget() -> Reply:
    services().store.forget(visitor().student)
    return redirect(url_for(".progress"), 303)


@routes.get("/next")
def fresh() -> Reply:
    """Lead to a new problem. A topic or a level that is left out is chosen to suit the student."""
    topics = {each.topic: each for each in _progress()}
    topic = request.args.get("topic") or weakest(list(topics.values())).topic
    suits = topics[topic].level if topic in topics else None
    wanted = PracticeSet(tidy_seed(), topic=topic, level=_number("level", suits), units=_units())
    if stock := services().stock:
        wanted = stock.take(wanted, visitor().student)
    response = make_response(redirect(url_for(".problem", code=wanted.code), 303))
    if "units" in request.args:
        set_cookie(_UNITS_COOKIE, wanted.units, response)
    return response


@routes.get("/open")
def open_code() -> Reply:
    return redirect(url_for(".problem", code=from_code(request.args.get("code", "")).code), 303)


@routes.get("/problems/<code>", defaults={"number": 1})
@routes.get("/problems/<code>/<int:number>")
def problem(code: str, number: int) -> Reply:
    wanted = from_code(code)
    exercise = _exercise(wanted, number)
    work = services().store.work(visitor().student, exercise.task)
    help_ = _help(exercise) if work.hints or work.solution_seen else None
    if number < wanted.count and not services().problems.has((wanted, number + 1)):
        services().problems.begin((wanted, number + 1), partial(make_exercise, wanted, number))
    return problem_page(frame(), wanted, number, exercise, work, help_, new_page())


@routes.post("/problems/<code>", defaults={"number": 1})
@routes.post("/problems/<code>/<int:number>")
def act(code: str, number: int) -> Reply:
    """Check the answers, or give a hint or the solution, as the button that was pressed says."""
    exercise = _exercise(from_code(code), number)
    store, student, task = services().store, visitor().student, exercise.task
    edits = box_edits(by_box(exercise.problem.parts))
    hints = _help(exercise).hints if "hint" in request.form else ()
    with store.transaction():
        work, anchor = store.save(student, task, edits), "answers"
        if "solution" in request.form:
            store.record_solution(student, task, work.typed)
            anchor = "solution"
        elif "hint" in request.form:
            anchor = _take_hint(exercise, work, hints)
        # The same answers are no new attempt, so a double click counts once.
        elif any(work.typed) and work.typed != work.checked and not (edits.keep or edits.restore):
            marks = mark_problem(exercise.problem, work.typed, Marking())
            store.record_attempt(student, task, marks)
    return redirect(url_for(".problem", code=code, number=number, _anchor=anchor), 303)


@routes.post("/problems/<code>/<int:number>/save")
def save(code: str, number: int) -> Reply:
    """Save the boxes that have changed, if any have, and say how all of them stand."""
    exercise = _exercise(from_code(code), number)
    store, student = services().store, visitor().student
    edits = box_edits(by_box(exercise.problem.parts))
    if edits.is_empty:
        return saved_reply(exercise.problem, store.work(student, exercise.task))
    return saved_reply(exercise.problem, store.save(student, exercise.task, edits))


@routes.post("/problems/<code>/<int:number>/readings")
def read(code: str, number: int) -> Reply:
    """Say how answers would be read, and save nothing."""
    problem = _exercise(from_code(code), number).problem
    typed = box_edits(parts := by_box(problem.parts)).typed
    said = readings(problem, [typed.get(name, "") for name in parts])
    return [{"reading": each.reading, "members": each.members} for each in said]


@routes.get("/sets")
def fresh_set() -> Reply:
    topic, level, count = request.args.get("topic") or None, _number("level"), _number("count", 5)
    wanted = PracticeSet(tidy_seed(), _printable(count or 0), None, topic, level, _units())
    return redirect(url_for(".printed", code=wanted.code, paper=_paper()), 303)


@routes.get("/sets/<code>.pdf")
def printed(code: str) -> Reply:
    wanted, paper = from_code(code), _paper()
    _printable(wanted.count)
    printer, waiters = services().printer, services().print_waiters
    if not printer.has((wanted, paper)):
        count_request(SETS)
    waits = waiters.acquire(blocking=False)
    try:
        pdf = printer.make((wanted, paper), partial(make_pdf, wanted, paper), _PRINT_WAIT * waits)
    except TimeoutError:
        message = tr("Others are printing too. Keep this page open: the download starts by itself.")
        return message_page(frame(), tr("Your set is being made"), message), 202, {"Refresh": "5"}
    finally:
        if waits:
            waiters.release()
    name = f'attachment; filename="practice-{wanted.code}.pdf"'
    return pdf, {"Content-Type": "application/pdf", "Content-Disposition": name}


@routes.get("/assets/<name>")
def asset(name: str) -> Reply:
    kind, content, version = assets().get(name) or abort(404)
    current = request.args.get("v") == version
    caching = "public, max-age=31536000, immutable" if current else "no-cache"
    return content, {"Content-Type": f"{kind}; charset=utf-8", "Cache-Control": caching}


def _progress() -> list[TopicProgress]:
    outcomes = services().store.outcomes(visitor().student)
    return by_topic(outcomes, {name: topic.levels for name, topic in TOPICS.items()})


def _exercise(wanted: PracticeSet, number: int) -> Exercise:
    if not 1 <= number <= wanted.count:
        abort(404)
    if not services().problems.has((wanted, number)):
        count_request(PROBLEMS)
    return services().problems.make((wanted, number), partial(make_exercise, wanted, number - 1))


def _help(exercise: Exercise) -> Help:
    return services().problems.make(exercise.task.key, partial(make_help, exercise.problem))


def _take_hint(exercise: Exercise, work: Work, hints: Sequence[Hint]) -> str:
    """Return the anchor of the newest hint."""
    index = next_hint(hints, work.hints, right_parts(exercise, work))
    # The button says how many hints its page showed, so that a double click takes only one.
    if index is None or request.form["hint"] != str(len(work.hints)):
        return f"hint-{len(work.hints)}"
    store, student = services().store, visitor().student
    store.record_hint(student, exercise.task, work.typed, index, hints[index].gives)
    return f"hint-{len(work.hints) + 1}"


def _number(name: str, usual: int | None = None) -> int | None:
    text = request.args.get(name, "").strip()
    if text and not (text.isdecimal() and len(text) < 10):
        raise BadRequest(tr("The {name} must be a whole number, such as 2.", name=name))
    return int(text) if text else usual


def _printable(count: int) -> int:
    if not 1 <= count <= MAX_SET:
        raise BadRequest(tr(_SET_SIZE, most=MAX_SET, count=count))
    return count


def _either(name: str, choices: Any, usual: str) -> str:
    one, other = get_args(choices)
    if (chosen := request.args.get(name) or usual) not in (one, other):
        raise BadRequest(tr("The {name} must be {a} or {b}.", name=name, a=one, b=other))
    return chosen


def _paper() -> Paper:
    return cast(Paper, _either("paper", Paper, "a4"))


def _units() -> UnitSystem:
    return cast(UnitSystem, _either("units", UnitSystem, _usual_units()))


def _usual_units() -> UnitSystem:
    return "us" if request.cookies.get(_UNITS_COOKIE) == "us" else "si"
