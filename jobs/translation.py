"""From the source to a catalogue that lists all that students read, ready to translate."""

import io
import re
from contextlib import redirect_stderr
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from babel import Locale, UnknownLocaleError
from babel.messages import Catalog, pofile
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir

from ..common.catalogues import combined, is_translated, read_catalogue
from ..common.errors import InputError
from ..common.files.staging import write_file
from ..common.translation import catalogue_files
from ..problem_bank.catalogue import family_messages

_ROOT = Path(__file__).parent.parent
_SOURCES: list[tuple[str, Any]] = [
    ("**.py", "python"),
    ("**.html", "jinja2.ext:babel_extract"),
    ("families/**.toml", family_messages),
]
_CODE = re.compile(r"[a-z]{2,3}(_[A-Z]{2})?")
_HEADER = r"""{remarks}
msgid ""
msgstr ""
"Language: {code}\n"
"Plural-Forms: {plurals}\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=utf-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""


@dataclass(frozen=True)
class Translated:
    file: Path
    messages: int
    missing: tuple[str, ...]


def all_messages() -> Catalog:
    """Return each message in the source, the templates and the built-in families."""
    listing, keywords = Catalog(fuzzy=False), {**DEFAULT_KEYWORDS, "tr": None, "message": None}
    for folder in sorted(path.parent for path in _ROOT.glob("*/py.typed")):
        options = {"**.html": {"silent": "false"}}
        with redirect_stderr(io.StringIO()):  # Babel warns of f-strings that are only arguments
            found = list(extract_from_dir(folder, _SOURCES, options, keywords, ["Translators:"]))
        for file, _, text, comments, context in found:
            place = Path(folder.name, file).as_posix(), 0  # a line's number would soon be stale
            listing.add(text, None, [place], auto_comments=comments, context=context)
    return listing


def write_catalogue(code: str, folder: Path) -> Translated:
    """Write `code`.po in `folder`, with every message and each translation that there is.

    The file's own translations, comments and obsolete entries stay.
    """
    locale, path = _locale(code), folder / f"{code}.po"
    files = [file for file in catalogue_files(code) if file.resolve() != path.resolve()]
    files += [path] * path.exists()
    known, own = combined(files), read_catalogue(files[-1]) if files else Catalog()
    made = Catalog(locale)
    if known.locale_identifier:  # Babel's own plural rule may have other forms than the file
        made.mime_headers = [("Plural-Forms", known.plural_forms)]
    for entry in filter(lambda entry: entry.id, all_messages()):
        mine = own.get(entry.id, entry.context)
        if best := known.get(entry.id, entry.context) or mine:
            entry.string, entry.flags = best.string, best.flags & {"fuzzy"}
        entry.user_comments = mine.user_comments if mine else []
        entry.flags.discard("python-format")  # a % in a message is only ever a per cent sign
        made[entry.id] = entry
    for old in (*own.obsolete.values(), *own):
        if is_translated(old) and old.id and not made.get(old.id, old.context):
            made.obsolete[str((old.id, old.context))] = old
    remarks = own.header_comment if files else f"# Kingpost in {locale.english_name}."
    content = io.BytesIO()
    content.write(_HEADER.format(remarks=remarks, code=code, plurals=made.plural_forms).encode())
    pofile.write_po(content, made, width=100, omit_header=True, include_lineno=False)
    folder.mkdir(parents=True, exist_ok=True)
    write_file(path, content.getvalue())
    missing = tuple(str(entry.id) for entry in made if entry.id and not is_translated(entry))
    return Translated(path, len(made), missing)


def _locale(code: str) -> Locale:
    try:
        if _CODE.fullmatch(code) and code != "en":
            return Locale.parse(code)
    except UnknownLocaleError:
        pass
    raise InputError(
        f"{code!r:.40} is no language to translate into. Give a code such as de, it or es_MX."
    )
