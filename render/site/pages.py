"""The site's pages, but for the problem's own, and the files that they load."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import PurePath
from typing import NamedTuple

from babel import Locale, UnknownLocaleError

from ...common.translation import languages, tr
from ...generator.practice import TOPICS
from ...grader.online.saving import SavedBox
from ...grader.progress.mastery import RECENT, TopicProgress, weakest
from ...templates import FOLDER, markup_environment
from ..document.html import stylesheet

# In the folder of the templates. A script comes after those that it imports.
_ASSETS = (
    *("site.css", "exam/exam.css", "icon.svg", "scripts/unsent.js", "scripts/saving.js"),
    *("scripts/boxes.js", "scripts/scrolling.js", "scripts/problem.js", "scripts/exam.js"),
)
_KINDS = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


@dataclass(frozen=True)
class Frame:
    """What a page needs to know of the request that it answers."""

    url: Callable[..., str]  # from a route's name and arguments
    token: str  # for its forms


class Asset(NamedTuple):
    kind: str
    content: str
    version: str  # in its address, so that a browser can keep it for good


@cache
def assets() -> dict[str, Asset]:
    made: dict[str, Asset] = {}
    for name in _ASSETS:
        content = (FOLDER / "web" / name).read_text(encoding="utf-8")
        content = f"{stylesheet()}{content}" if name == "site.css" else content
        for imported, asset in made.items():  # so that a browser can keep an import for good too
            content = content.replace(f'"./{imported}"', f'"./{imported}?v={asset.version}"')
        version = hashlib.sha256(content.encode()).hexdigest()[:10]
        made[PurePath(name).name] = Asset(_KINDS[PurePath(name).suffix], content, version)
    return made


def load_pages() -> None:
    """Compile every template now, or each thread of a class that comes at once would."""
    environment = markup_environment()
    for path in (FOLDER / "web").rglob("*.html"):
        environment.get_template(path.relative_to(FOLDER).as_posix())
    assets()
    language_names()


def page(name: str, frame: Frame, **values: object) -> str:
    template = markup_environment().get_template(f"web/{name}.html")
    shared = {"url": frame.url, "token": frame.token, "languages": language_names()}
    return template.render(**shared, assets=assets(), page=name, blank=SavedBox(), **values)


@cache
def language_names() -> dict[str, str]:
    """Return each language's own name for itself, by its code."""
    names = {}
    for code in languages():
        try:
            name = Locale.parse(code).display_name or code
        except (UnknownLocaleError, ValueError):
            name = code
        names[code] = name[0].upper() + name[1:]
    return names


def home_page(frame: Frame, progress: Sequence[TopicProgress], units: str, most: int) -> str:
    """`most` is the number of problems in the largest set that can be downloaded."""
    titles = [(name, tr(topic.title)) for name, topic in TOPICS.items()]
    return page("home", frame, units=units, most=most, topic_titles=titles, **_totals(progress))


def progress_page(frame: Frame, progress: Sequence[TopicProgress]) -> str:
    return page("progress", frame, recent=RECENT, **_totals(progress))


def message_page(frame: Frame, title: str, message: str, of_exam: bool = False) -> str:
    return page("exam/message" if of_exam else "message", frame, title=title, message=message)


def _totals(progress: Sequence[TopicProgress]) -> dict[str, object]:
    return {
        "topics": {name: topic._replace(title=tr(topic.title)) for name, topic in TOPICS.items()},
        "progress": progress,
        "aim": weakest(progress),
        "tried": sum(topic.tried for topic in progress),
        "solved": sum(topic.solved for topic in progress),
    }
