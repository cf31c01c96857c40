"""The exam file: what the instructor wants set."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, cast, get_args

from ..common.errors import InputError
from ..common.files.entries import Entry
from ..common.files.toml_files import read_toml
from ..common.translation import in_language, language_code, languages, tr
from ..problem_bank.catalogue import find_family, is_path
from ..problem_bank.family import Family, UnitSystem, in_units
from ..statics.structure_data import StructureData
from ..statics.worked.steps import Method
from .exam import Marking, Paper
from .kinds import all_kinds
from .online_settings import OnlineSettings, read_online
from .own.presentation import Presentation, presented, read_presentation
from .own.questions import OWN, WRITTEN, OwnQuestion, first_problem, read_own_question
from .paper.front_page import PLAIN_FRONT, FrontPage, read_front_page
from .paper.working_space import read_spaces
from .problem import Problem
from .questions.kind import LEVELS, Request
from .questions.solved import Prepared, fixed_problem, prepared
from .rules import USUAL_POINTS, rules_of
from .variants.pools import RandomQuestion, pool_entries, random_question
from .variants.versions import read_versions

MAX_PARTS = 100
MAX_TITLE = 300
MAX_INSTRUCTIONS = 5000


QuestionSource = RandomQuestion | OwnQuestion | Prepared  # the last is the same for all


@dataclass(frozen=True)
class Plan:
    title: str
    instructions: str
    paper: Paper
    seed: str
    sources: tuple[QuestionSource, ...]
    rules: tuple[tuple[Fraction, Marking], ...]  # each question's points and marking
    identities: tuple[Any, ...]  # all that decides each question's problems, unlike its marks
    scan: bool = False
    language: str = "en"
    presentations: tuple[Presentation, ...] = ()  # one for each question
    versions: int = 0  # 0 for a variant each
    named: bool = True
    online: OnlineSettings | None = None
    front: FrontPage = PLAIN_FRONT
    spaces: tuple[int | None, ...] = ()  # for each question's working

    @property
    def fingerprint(self) -> str:
        return fingerprint_of(self.seed, self.identities)

    @property
    def question_fingerprints(self) -> tuple[str, ...]:
        return tuple(fingerprint_of(self.seed, [identity]) for identity in self.identities)


def fingerprint_of(seed: str, identities: Sequence[Any]) -> str:
    text = json.dumps([seed, identities], sort_keys=True, default=str)
    return hashlib.sha256(text.encode("ascii")).hexdigest()


def identities_with(plan: Plan, problems: Sequence[Problem]) -> tuple[Any, ...]:
    """Return `plan`'s identities, had its fixed questions these structures and limits."""
    identities = list(plan.identities)
    for index, (source, problem) in enumerate(zip(plan.sources, problems, strict=True)):
        if isinstance(source, Prepared) and source.problem.structure:
            limits = problem.limits and [Fraction(str(limit)) for limit in problem.limits]
            identities[index] = [[*identities[index][0][:-1], limits], problem.structure]
    return tuple(identities)


def read_plan(path: Path) -> Plan:
    return plan_of(Entry(read_toml(path), str(path)), path.parent)


def plan_of(file: Entry, folder: Path) -> Plan:
    """Read an exam file's data. The files that it names are in `folder`."""
    rules = rules_of(file)
    seed = file["seed"].value
    if isinstance(seed, bool) or not isinstance(seed, int | str) or seed == "":
        raise file["seed"].error(
            'it must be a secret text or whole number. Write seed = "any words of your own" '
            "above the first table."
        )
    scan = file["scan"].flag(False)
    if scan and not all(marking.tightest for _, marking in rules):
        raise file["scan"].error(
            "a tolerance of 0 asks for exact values such as 10/3, and cells take only decimals. "
            "Give a tolerance above 0, or remove this line."
        )
    versions, named = read_versions(file)
    questions = file["questions"].items()
    presentations = tuple(
        read_presentation(question, folder, marking, str(seed))
        for question, (_, marking) in zip(questions, rules, strict=True)
    )
    read = [_presented(how, *_question(how.place, file, folder)) for how in presentations]
    return Plan(
        title=_short_text(file["title"], _usual_title(file), MAX_TITLE),
        instructions=_short_text(file["instructions"], "", MAX_INSTRUCTIONS),
        paper=_lower(file["paper"]).choice(get_args(Paper), "paper size", "a4"),
        seed=str(seed),
        sources=tuple(source for source, _ in read),
        rules=tuple((USUAL_POINTS if points is None else points, rule) for points, rule in rules),
        identities=tuple(identity for _, identity in read),
        scan=scan,
        versions=versions,
        named=named,
        online=read_online(file["online"]) if file["online"] else None,
        front=read_front_page(file, folder),
        spaces=read_spaces(file),
        language=_language(file["language"]),
        presentations=presentations,
    )


def _short_text(entry: Entry, usual: str, most: int) -> str:
    if len(text := entry.text(usual).strip()) > most:
        raise entry.error(f"it is longer than {most} characters. Shorten it.")
    return text


def _usual_title(file: Entry) -> str:
    with in_language(_language(file["language"])):
        return tr("Statics exam")


def _language(entry: Entry) -> str:
    code = Entry(language_code(entry.text("en")), entry.source, entry.path)
    return code.choice(languages(), "language")


def _lower(entry: Entry) -> Entry:
    return Entry(entry.text().lower(), entry.source, entry.path) if entry else entry


def _presented(
    how: Presentation, source: QuestionSource, identity: Any
) -> tuple[QuestionSource, Any]:
    if isinstance(source, Prepared):
        source = source._replace(problem=presented(source.problem, how))
    elif isinstance(source, OwnQuestion):
        presented(first_problem(source), how)  # refuses a wrong placeholder or label at once
    return source, [*identity, how.choices] if how.choices else identity


def _own_question(entry: Entry) -> tuple[QuestionSource, Any]:
    for key in ("family", "structure", "method", "ask", "level", "units", "limits"):
        if entry[key]:
            raise entry[key].error("a written question, or one with answers, has none. Remove it.")
    entry["kind"].choice((OWN, WRITTEN), "kind of question without a structure", OWN)
    question = read_own_question(entry)
    is_random = question.parameters
    return question if is_random else Prepared(first_problem(question)), question.identity


def _question(entry: Entry, file: Entry, folder: Path) -> tuple[QuestionSource, Any]:
    """Return a question's source, and the data that identifies it."""
    if entry["answers"] or entry["kind"].value in (OWN, WRITTEN):
        return _own_question(entry)
    if bool(entry["family"]) == bool(entry["structure"]):
        own = ' For a question of your own, give answers or kind = "written".'
        raise entry.error(
            'give either family = "pratt" or structure = "file.toml", and not both.'
            + own * (not entry["family"])
        )
    if entry["constraints"]:
        raise entry["constraints"].error("these are for your own answers, or go in a family file.")
    request = _request(entry, entry["level"] or file["level"])
    asked = [request.kind, request.method, request.ask, request.count, request.limits]
    if entry["structure"]:
        for key in ("parameters", "units", "level"):
            if entry[key]:
                raise entry[key].error("this is for a family. Change the structure file instead.")
        path = folder / _path(entry["structure"])
        try:
            data = read_toml(path)
        except InputError as error:
            raise entry["structure"].error(str(error)) from None
        solved = fixed_problem(_storable(data, path), str(path), request)
        if len(solved.parts) > MAX_PARTS:
            raise entry.error(f"it has over {MAX_PARTS} answers. Choose some with ask = [...].")
        return prepared(solved, keep_solution=True), [asked, data]
    pool = [_family(name, entry, file, folder) for name in pool_entries(entry["family"])]
    families, contents = [family for family, _ in pool], [content for _, content in pool]
    content = contents if contents[1:] else contents[0]
    identity = [asked, request.level, content, families[0].system, entry["parameters"].value]
    return random_question(families, entry["parameters"], request), identity


def _family(name: Entry, question: Entry, file: Entry, folder: Path) -> tuple[Family, Any]:
    """Return a family in the question's units, and the data that identifies it."""
    word, units = _path(name), _lower(question["units"] or file["units"])
    system = units.choice(get_args(UnitSystem), "system of units") if units else None
    try:
        family = find_family(word, folder)
        family = in_units(family, system or family.system)
    except InputError as error:
        raise name.error(str(error)) from None
    # A built-in family is known by its name, so that late students can be added after an upgrade.
    return family, family.file.value if is_path(word) else word


def _path(entry: Entry) -> str:
    if "\0" in entry.text():
        raise entry.error("this is no file name. Remove the \\u0000.")
    return entry.text().strip().replace("\\", "/")


def _storable(data: dict[str, Any], path: Path) -> StructureData:
    try:
        json.dumps(data)
    except TypeError:
        raise InputError(f"{path}: it holds a date or a time. Put that in quotes.") from None
    return cast(StructureData, data)  # `from_data` refuses all that is not


def _request(entry: Entry, level: Entry) -> Request:
    kinds = all_kinds()
    kind = entry["kind"].choice([*kinds, WRITTEN], "kind of question") if entry["kind"] else None
    method = entry["method"].choice(get_args(Method), "method") if entry["method"] else None
    if method and kind not in (None, method, "forces", "symbolic"):
        raise entry["method"].error(f"it does not go with kind = {kind!r}. Remove one of them.")
    if level and (type(level.value) is not int or level.value not in LEVELS):
        raise level.error(f"there is no level {level.value!r:.40}. Write 1, 2 or 3.")
    ask = entry["ask"]
    if ask and kind and kinds[kind].one_answer:
        raise ask.error(f"a question of the kind {kind} has its one answer. Remove ask.")
    count = ask.value if type(ask.value) is int else None
    names = tuple(item.text() for item in ask.items()) if count is None else ()
    if ask and not 0 < (len(names) if count is None else count) <= MAX_PARTS:
        raise ask.error(f'ask for 1 to {MAX_PARTS} quantities, as in ["AB", "A.y"], or remove it.')
    if entry["choices"] and entry["family"] and not (ask or (kind and kinds[kind].one_answer)):
        count = 1  # as multiple choice usually is
    limited = [name for name in kinds if kinds[name].takes_limits]
    if entry["limits"] and kind not in limited:
        raise entry["limits"].error(f'these need kind = "{limited[0]}". Add that, or remove them.')
    limits = _limits(entry["limits"]) if entry["limits"] else None
    return Request(entry, kind, method, names, count, level.value, limits)


def _limits(entry: Entry) -> tuple[Fraction, Fraction]:
    entry.table(("tension", "compression"))
    tension, compression = entry["tension"].number(), entry["compression"].number()
    if not all(1e-9 < limit < 1e12 for limit in (tension, compression)):
        raise entry.error("each limit is a size, above 0 and below 1e12. Give it with no sign.")
    return tension, compression
