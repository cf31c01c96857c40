"""Answer boxes on a page, with how each answer was read and what the grader says of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

from ...common.translation import N_, tr, translated
from ...generator.problem import OPTION_LETTERS, ChoicePart, NumberPart, Part, Problem, WrittenPart
from ...grader.answers.numerals import DecimalMark, decimal_mark, is_unsettled
from ...grader.answers.text import MAX_ANSWER_LENGTH, Unreadable
from ...grader.marking.parts import READ_FIGURES, meanings_of, selection_of
from ...grader.marking.wording import printed, printed_list
from ...grader.online.saving import MAX_WRITTEN_LENGTH, SavedBox
from ...grader.results import Mark, Verdict
from ...templates import markup_environment
from ..content.parts import answer_box, option_texts, part_prompt, part_unit
from ..content.reasons import reason_text
from ..document.html import html_text
from ..document.text import plain

_SHORT_PROMPT = 10  # characters; a longer one stands above its box
_HEADINGS: dict[Verdict, str] = {
    "correct": N_("Correct."),
    "wrong_sense": N_("Wrong sense."),
    "follow_through": N_("Right method, from an earlier slip."),
    "wrong": N_("Not right."),
    "blank": "",
    "unreadable": "",
}


@dataclass(frozen=True)
class Feedback:
    reading: str = ""  # a sentence; empty for a blank
    members: tuple[str, ...] | None = ()  # those that a list names; None if it cannot be read
    verdict: Verdict | None = None  # None until the answer is marked
    heading: str = ""
    reason: str = ""

    @property
    def shown_reason(self) -> Markup:
        return html_text(reason_text(self.reason, self.verdict))


@dataclass(frozen=True)
class AnswerField:
    """A part without its key, so that no template can show that by mistake."""

    name: str  # in the form
    id: str  # ends the ids of its elements
    kind: Literal["number", "list", "choice", "written"]
    member: str  # in the figure, whose force it asks for
    prompt: Markup
    is_long: bool  # its prompt
    unit: Markup
    spoken: str  # the label in plain words, since not every screen reader takes one from MathML
    choices: dict[str, str]  # what is posted, and what is shown
    senses: tuple[str, ...]  # the letters for tension and compression, where one is wanted
    longest: int

    def shown_reason(self, mark: Mark) -> Markup:
        return html_text(reason_text(mark.reason, mark.verdict))


def answer_field(part: Part, name: str, id: str) -> AnswerField:
    prompt, unit, box = part_prompt(part), part_unit(part), answer_box(part, 0, 0)
    member = part.quantity if part.kind == "member" else ""
    spoken = (
        tr("Force in {member}", member=member) if member and not part.own_label else plain(prompt)
    )
    kind: Literal["number", "list", "choice", "written"] = "number"
    choices = {}
    if isinstance(part, ChoicePart):
        kind, choices = "choice", dict(zip(part.options, box.options, strict=True))
    elif not isinstance(part, NumberPart):
        kind = "written" if isinstance(part, WrittenPart) else "list"
    elif part.options:
        kind, choices = "choice", dict(zip(OPTION_LETTERS, option_texts(part), strict=False))
    elif unit:
        text = N_("{answer}, as a multiple of {unit}") if part.symbol else N_("{answer}, in {unit}")
        spoken = tr(text, answer=spoken, unit=plain(unit))
    return AnswerField(
        name=name,
        id=id,
        kind=kind,
        member=member,
        prompt=html_text(prompt),
        is_long=len(plain(prompt)) > _SHORT_PROMPT,
        unit=html_text(unit),
        spoken=spoken,
        choices=choices,
        senses=box.options if kind == "number" else (),
        longest=MAX_WRITTEN_LENGTH if kind == "written" else MAX_ANSWER_LENGTH,
    )


def empty_boxes(fields: Sequence[AnswerField], labelled: bool) -> Markup:
    """Return the boxes as they first show. Writing them is half the cost of opening a page."""
    said = {field.name: Feedback() for field in fields}
    template = markup_environment().get_template("web/boxes/fields.html")
    macros = vars(template.make_module({"boxes": {}, "said": said, "blank": SavedBox()}))
    return Markup(macros["answer_fields"](fields, labelled))


def boxes_reply(
    parts: Mapping[str, Part], boxes: Mapping[str, SavedBox], said: Mapping[str, Feedback]
) -> dict[str, object]:
    """Return how each box stands, for the script of a page."""
    replies = {}
    for name, part in parts.items():
        box, read = boxes.get(name, SavedBox()), said[name]
        replies[name] = {
            "text": box.text,
            "revision": box.revision,
            "reading": read.reading,
            "members": read.members,
            "rival": "" if box.rival is None else _rival(answer_field(part, name, ""), box),
        }
    return {"boxes": replies}


def _rival(field: AnswerField, box: SavedBox) -> str:
    return markup_environment().get_template("web/boxes/rival.html").render(field=field, box=box)


def readings(problem: Problem, answers: Sequence[str]) -> list[Feedback]:
    """Say how the grader's reader understands each answer. The key plays no part."""
    return part_readings(problem.parts, answers, range(len(answers)))


def part_readings(
    parts: Sequence[Part], answers: Sequence[str], places: Sequence[int]
) -> list[Feedback]:
    """Do as `readings` for the parts of a whole exam, each with its index in its question."""
    triples = list(zip(answers, parts, places, strict=True))
    decimal = decimal_mark(typed for typed, part, _ in triples if part.kind != "written")
    return [_reading(typed, part, decimal, index) for typed, part, index in triples]


def feedback(problem: Problem, answers: Sequence[str], marks: Sequence[Mark]) -> list[Feedback]:
    """Add its mark to each answer that has not been changed since it was marked."""
    return list(map(marked, readings(problem, answers), answers, marks))


def marked(read: Feedback, typed: str, mark: Mark) -> Feedback:
    if typed != mark.given or mark.verdict == "blank":
        return read
    # Of two wrong readings the grader keeps the one nearer the key, which would give its size away.
    settled = mark.verdict in ("correct", "wrong_sense")
    reading = tr("Read as {value}.", value=_minus(mark.read_as)) if settled else read.reading
    reason = "" if mark.verdict in ("correct", "unreadable") else mark.reason
    return Feedback(reading, read.members, mark.verdict, tr(_HEADINGS[mark.verdict]), reason)


def _reading(typed: str, part: Part, decimal: DecimalMark, index: int) -> Feedback:
    try:
        if isinstance(part, NumberPart) and part.options:
            letters = dict(zip(OPTION_LETTERS, option_texts(part), strict=False))
            if typed in letters:
                return Feedback(tr("Read as {value}.", value=letters[typed]))
        if isinstance(part, NumberPart):
            return Feedback(_quantity(typed, part, decimal, index))
        if isinstance(part, WrittenPart) or (picked := selection_of(typed, part)) is None:
            return Feedback()
    except Unreadable as fault:
        return Feedback(tr("Cannot be read: {fault}.", fault=fault), None)
    if isinstance(part, ChoicePart):
        return Feedback(tr("Read as {value}.", value=translated(picked[0])))
    return Feedback(tr("Read as {value}.", value=printed_list(picked)), picked)


def _quantity(typed: str, part: NumberPart, decimal: DecimalMark, index: int) -> str:
    if not (meanings := meanings_of(typed, part, decimal, index)):
        return ""
    value, *other = (_minus(printed(each.value, part, READ_FIGURES)) for each in meanings)
    # 2.016 can be a thousand times as much too, but hardly anyone who types it means that.
    if other and is_unsettled(typed, decimal):
        value = tr("{value} or {other}", value=value, other=other[0])
    if meanings[0].contradictory:
        text = N_("Read as {value}, or its opposite: the minus sign and the sense disagree.")
    else:
        text = (
            N_("Read as {value}, though {doubt}.") if meanings[0].doubt else N_("Read as {value}.")
        )
    return tr(text, value=value, doubt=meanings[0].doubt)


def _minus(text: str) -> str:
    return " ".join(f"−{word[1:]}" if word.startswith("-") else word for word in text.split(" "))
