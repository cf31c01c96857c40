"""Which keys of an exam file each form sets, in a lecturer's words."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ....common.errors import InputError
from ....common.files.toml_files import MAX_TOML_BYTES
from ....generator import pictures
from ....generator.exam import RULE_NAMES, VERSION_LETTERS, Marking
from ....generator.kinds import all_kinds
from ....generator.own.choices import FEWEST, MOST
from ....problem_bank.catalogue import family_files, find_family
from ....problem_bank.family import Family, in_units
from ....render.site.pages import language_names
from ..transfers import Limit
from .fields import FormField, Group, RowsField, value_at
from .toml_editing import TomlTable
from .values import DATE, LIST, NUMBER, NUMBERS, PERCENT, QUANTITIES, RANGE, SWITCH

PICTURE = Limit("PNG or JPEG", pictures.MAX_BYTES // 10**6)
STRUCTURE = Limit("A structure or a family, as TOML", MAX_TOML_BYTES // 10**6)

_UNITS = {"si": "SI (m, kN)", "us": "US (ft, kip)"}
_LEVELS = {"1": "1: short", "2": "2: middling", "3": "3: long"}
_KINDS = {"pins": "Forces at the pins", "machine": "The output force", "forces": "All the forces"}
_RULES = {
    "tolerance": ("Tolerance, %", "How far from the key an answer may be."),
    "wrong_sense": ("Wrong sense earns, %", "The right size with the wrong T, C or sign."),
    "follow_through": ("Follow-through earns, %", "Right work from the student's own slip."),
    "near_tolerance": ("Near miss within, %", "A wider band that earns part of the marks."),
    "near_credit": ("Near miss earns, %", ""),
    "list_credit": ("Partly right list earns, %", "At most, for a list of zero-force members."),
}
_RANGES = "Give one value (5), a choice (4, 6) or a range (2 to 6 step 0.5)."
_MATHS = "{name} stands for a parameter's value, and $F_1 = 2P$ is set as mathematics."


def exam_form() -> list[Group]:
    names = language_names()
    versions = {"": "One for each"} | {
        str(n): f"{n} for the class" for n in range(1, len(VERSION_LETTERS) + 1)
    }
    scan = "Answers go in cells, and Kingpost reads the handwriting from scans."
    heading = (
        FormField("title", "Title", usual="Statics exam", wide=True),
        FormField("course", "Course", help="Such as MECH 101"),
        FormField("date", "Date", DATE, help="2027-01-15, or any words"),
        FormField("instructions", "Instructions", control="text"),
        FormField("logo", "Logo", control="file", limit=PICTURE),
        FormField("cover", "A cover page, with a table of marks", SWITCH, "tick"),
    )
    sheets = (
        FormField("language", "Language", options={"": "English"} | _without(names, "en")),
        FormField("paper", "Paper", options={"": "A4", "letter": "US Letter"}),
        FormField("units", "Units", options={"": _UNITS["si"], "us": _UNITS["us"]}),
        FormField("level", "Problem length", NUMBER, options={"": "As they come"} | _LEVELS),
        FormField("versions", "Versions", NUMBER, options=versions),
        _space({}),
        FormField(
            "named",
            "Print each student's name",
            SWITCH,
            "tick",
            "Versions can also be unnamed piles.",
            "true",
        ),
        FormField("scan", "Sheets that can be scanned", SWITCH, "tick", scan),
    )
    return [Group("Heading", heading), Group("Sheets", sheets)]


def _without(options: dict[str, str], key: str) -> dict[str, str]:
    return {value: label for value, label in options.items() if value != key}


def _space(exam: TomlTable) -> FormField:
    usual = str(exam.get("space", "As needed"))
    return FormField("space", "Working space", usual=usual, help="8 cm, 1 page or none")


def marking_form() -> list[Group]:
    return [Group("", list(_rules({}, None)), "A question can have rules of its own.")]


def _rules(exam: TomlTable, question: TomlTable | None) -> Iterator[FormField]:
    for rule in RULE_NAMES:
        label, about = _RULES[rule]
        usual = value_at(exam, f"marking.{rule}")
        usual = getattr(Marking(), rule) if usual is None else usual
        name = f"marking.{rule}"
        if question is not None and value_at(question, name) is None:
            name = rule
        shown = "None" if usual is None else PERCENT.show(str(usual))
        yield FormField(name, label, PERCENT, help=about, usual=shown)


def question_form(exam: TomlTable, question: TomlTable, folder: Path) -> list[Group]:
    is_own = "family" not in question and "structure" not in question
    groups = _own(exam, question) if is_own else _structural(exam, question, folder)
    picture = (
        FormField("picture", "Picture", control="file", limit=PICTURE),
        FormField(
            "picture_text", "What it shows", help="For a student who cannot see it.", wide=True
        ),
    )
    groups.append(Group("Picture", picture, folded=True))
    if question.get("kind") != "written":
        groups.append(Group("Marking rules", list(_rules(exam, question)), folded=True))
    return groups


def _answering(exam: TomlTable) -> list[FormField]:
    choices = {str(n): f"{n} options" for n in range(FEWEST, MOST + 1)}
    return [
        FormField("points", "Points", NUMBERS, usual="10", help="Or for each part: 2, 3, 5"),
        FormField("choices", "Multiple choice", NUMBER, options={"": "No"} | choices),
        _space(exam),
    ]


def _own(exam: TomlTable, question: TomlTable) -> list[Group]:
    text = FormField("text", "The question", control="text", help=_MATHS)
    values = FormField("name", "Name"), FormField("values", "Values", RANGE, wide=True)
    parameters = RowsField(
        "parameters", "Parameters", values, "Add a parameter", _RANGES, keyed=True
    )
    constraints = FormField("constraints", "Only if", LIST, help="Such as h > 2*b", wide=True)
    solution = FormField(
        "solution", "Model solution", control="text", help="Shown with the solutions."
    )
    if question.get("kind") == "written":
        first = text, FormField("points", "Points", NUMBER, usual="10"), _space(exam), solution
        return [Group("", first), Group("Random numbers", (parameters, constraints), folded=True)]
    columns = (
        FormField("name", "Name"),
        FormField("formula", "Formula", wide=True),
        FormField("unit", "Unit"),
        FormField("label", "Label", wide=True),
        FormField("tolerance", "Tolerance, %", PERCENT),
        FormField("points", "Points", NUMBER),
    )
    about = "A formula may use the parameters and earlier answers. Angles are in degrees."
    answers = RowsField("answers", "Answers", columns, "Add an answer", about)
    return [
        Group("", (text, parameters, answers, *_answering(exam))),
        Group("Conditions and model solution", (constraints, solution), folded=True),
    ]


def _structural(exam: TomlTable, question: TomlTable, folder: Path) -> list[Group]:
    families = families_of(question, folder)
    kinds = families[0].questions if families else list(all_kinds())
    kinds = [kind for kind in kinds if all(kind in family.questions for family in families)]
    usual = question.get("method") or (kinds[0] if families and kinds else None)
    options = {"": f"{kind_label(usual)} (as usual)" if usual else "What suits the structure"}
    first = [
        FormField("kind", "Ask for", options=options | {k: kind_label(k) for k in kinds}, wide=True)
    ]
    if "structure" in question:
        first.insert(0, FormField("structure", "Structure file", control="file", limit=STRUCTURE))
    else:
        first.append(
            FormField("level", "Problem length", NUMBER, options={"": "As the exam"} | _LEVELS)
        )
    parts = FormField("part", "Part"), FormField("words", "Label", wide=True)
    wording = (
        FormField("text", "Your own opening", control="text", help=_MATHS),
        FormField("request", "Your own request", control="text", help="In place of “Find …”."),
        RowsField(
            "labels",
            "Labels of the answers",
            parts,
            "Add a label",
            "A part is a letter such as a, or a quantity such as BD.",
            keyed=True,
        ),
    )
    methods = {"": "What suits it", "joints": "Joints", "sections": "Sections"}
    more = [
        FormField("ask", "Only these answers", QUANTITIES, help="How many, or which: AB, CD, A.y"),
        FormField("method", "Method", options=methods),
    ]
    if any(all_kinds()[kind].takes_limits for kind in kinds if kind in all_kinds()):
        for sense in ("tension", "compression"):
            about = "For the largest safe load."
            more.append(FormField(f"limits.{sense}", f"Most {sense}", NUMBER, help=about))
    groups = [Group("", first + _answering(exam)), Group("Wording", wording, folded=True)]
    if families:
        more.append(FormField("units", "Units", options={"": "As the exam"} | _UNITS))
        system = question.get("units") or exam.get("units")
        parameters = {each.name: each for each in _parameters(families, system)}
        groups.append(Group("Sizes and loads", list(parameters.values()), _RANGES, folded=True))
    return [*groups, Group("What is asked, in detail", more, folded=True)]


def kind_label(kind: object) -> str:
    known = all_kinds().get(str(kind))
    return _KINDS.get(str(kind)) or (known.topic.title if known else str(kind))


def pool_of(question: TomlTable) -> list[str]:
    names = question.get("family", [])
    return list(map(str, names if isinstance(names, list) else [names]))


def families_of(question: TomlTable, folder: Path) -> list[Family]:
    """Return those that can be read. The preview says what is wrong with the others."""
    found = []
    for name in pool_of(question):
        with suppress(InputError):
            found.append(find_family(name.strip().replace("\\", "/"), folder))
    return found


def _parameters(families: Sequence[Family], system: object) -> Iterator[FormField]:
    for family in families:
        if str(system).lower() == "us" and "us" in family.systems:
            family = in_units(family, "us")
        meanings = _meanings(family)
        # These only vary a list of zero-force members, and would puzzle whoever sets a load.
        hidden = {name for name, each in family.parameters.items() if "zero_force" in each.stop}
        for name, each in family.parameters.items():
            if name in hidden or each.count in hidden:
                continue
            usual = ", ".join(each.choices) or f"{each.start} to {each.stop} step {each.step}"
            shared = sum(name in other.parameters for other in families) > 1
            usual = "Each family's own" if shared else usual.removesuffix(" step 1")
            label = f"{name}: {meanings[name]}" if name in meanings else name
            yield FormField(f"parameters.{name}", label, RANGE, usual=usual, wide=True)


def _meanings(family: Family) -> dict[str, str]:
    """Return what a built-in family's file says of each parameter, in the comment on its line."""
    if not family.file.source.startswith("family "):
        return {}
    text = family_files()[family.name].read_text(encoding="utf-8")
    return dict(re.findall(r"(?m)^(\w+) = .*  # (.+)$", text))


def question_title(question: TomlTable, folder: Path) -> tuple[str, str]:
    """Return what the list of questions calls it, and a second line."""
    if "family" in question:
        families, names = families_of(question, folder), pool_of(question)
        kind = (
            question.get("kind")
            or question.get("method")
            or (families and families[0].questions[0])
        )
        title = families[0].title if len(families) == len(names) == 1 else " or ".join(names)
        return title, kind_label(kind) if kind else ""
    if "structure" in question:
        return Path(str(question["structure"])).name, "The same for all"
    text = " ".join(str(question.get("text", "")).split())
    title = text[:36].rstrip() + "…" * (len(text) > 36)
    return title or "Your own", "Written" if question.get("kind") == "written" else "Your own"
