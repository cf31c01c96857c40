"""Reading the .po files of a language. They are compiled here, so there is no build step."""

import gettext
import io
import re
from collections.abc import Sequence
from pathlib import Path

from babel.messages import Catalog, Message, mofile, pofile

from .errors import InputError
from .files.inputs import marked_encoding

_LINE = re.compile(r'|#.*|(msg(ctxt|id|id_plural|str(\[\d\])?) +)?"[^"\\]*(\\.[^"\\]*)*"')
_ARGUMENT = re.compile(r"\{(\w+)(?::,)?\}")  # English may group thousands with a comma
# What marking reads back, by context: the pattern that a translation must fit, and its advice.
_SIGNS = {
    "decimal mark": (r"[.,]", "Give a point or a comma."),
    "tension": (r"[^\W\d_]", "Give one letter."),
    "compression": (r"[^\W\d_]", "Give one letter."),
}


def compiled(files: Sequence[Path]) -> gettext.GNUTranslations:
    content = io.BytesIO()
    mofile.write_mo(content, combined(files))
    content.seek(0)
    return gettext.GNUTranslations(content)


def combined(files: Sequence[Path]) -> Catalog:
    """Return the translations in `files`. Where two have a message, the later file counts."""
    whole = Catalog(fuzzy=False)
    for path in files:
        catalogue = read_catalogue(path)
        if catalogue.locale_identifier:  # for its plural forms
            whole.mime_headers = catalogue.mime_headers
        # Issued exams keep sentences that we no longer use.
        for entry in (*catalogue.obsolete.values(), *catalogue):
            if entry.id and is_translated(entry):
                if fault := _fault_in(entry):
                    raise InputError(f"{path}, line {entry.lineno}: {fault}")
                whole.delete(str(_forms(entry.id)[0]), entry.context)
                whole[entry.id] = entry
    letters = [whole.get(*each) for each in (("T", "tension"), ("C", "compression"))]
    tension, compression = (str(e.string) if e else u for e, u in zip(letters, "TC", strict=True))
    if tension.lower() == compression.lower():
        raise InputError(f"{files[-1]}: tension and compression are both {tension}. Change one.")
    return whole


def read_catalogue(path: Path) -> Catalog:
    content = path.read_bytes()
    try:
        text = content.decode(marked_encoding(content) or "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8. Save it again in that encoding.") from None
    lines = [line.strip() for line in re.split(r"\r\n?|\n", text)]
    for number, line in enumerate(lines, 1):
        if not _LINE.fullmatch(line):  # Babel would drop a last letter in place of a lost quote
            raise InputError(
                f'{path}, line {number}: this is no line of a .po file. Write msgstr "your words", '
                "with a \\ before any straight quotation mark inside them."
            )
    try:
        return pofile.read_po(io.StringIO("\n".join(lines)), abort_invalid=True)
    except pofile.PoFileError as error:
        place = f"{path}, line {error.lineno + 1}"
        raise InputError(f"{place}: give each entry a msgid, and then a msgstr.") from None
    except (ValueError, LookupError):
        raise InputError(f"{path}: its header is damaged. Restore its first entry.") from None


def is_translated(entry: Message) -> bool:
    return not entry.fuzzy and all(_forms(entry.string))


def _forms(text: str | Sequence[str] | None) -> Sequence[str]:
    return [text or ""] if isinstance(text, str | None) else text


def _fault_in(entry: Message) -> str:
    """A translation may hold only the plain {names} of its message, and must hold them all."""
    english = [set(_ARGUMENT.findall(form)) for form in _forms(entry.id)]
    needed, allowed = set.intersection(*english), set.union(*english)
    if entry.pluralizable:  # a form may spell its number out
        needed, allowed = needed - {"count"}, allowed | {"count"}
    for form in _forms(entry.string):
        used, rest = set(_ARGUMENT.findall(form)), _ARGUMENT.sub("", form)
        if not needed <= used <= allowed or "{" in rest or "}" in rest:
            names = " ".join(f"{{{name}}}" for name in sorted(allowed))
            fix = f"Give it {names}, spelt so, and no other braces." if names else "Remove them."
            return f"the braces in {form!r:.80} are not those of the English. {fix}"
        pattern, advice = _SIGNS.get(entry.context or "", (".*", ""))
        if not re.fullmatch(pattern, form, re.S):
            return f"{form!r:.40} cannot stand for {entry.context}. {advice}"
    return ""
