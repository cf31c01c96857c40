"""The catalogues that ship, and an instructor's own."""

import re
import subprocess
import sys
from copy import deepcopy

import pytest
from made_up_language import messages

from kingpost.common import translation
from kingpost.common.catalogues import is_translated, read_catalogue
from kingpost.common.errors import InputError
from kingpost.common.rounding import rounded
from kingpost.common.translation import in_language, listed, ngettext, tr
from kingpost.jobs import translation as job


@pytest.fixture
def own(tmp_path, monkeypatch):
    """The folder of an instructor's own catalogues."""
    monkeypatch.setenv("KINGPOST_TRANSLATIONS", str(tmp_path))
    monkeypatch.setattr(job, "all_messages", lambda: deepcopy(messages()))
    translation._catalogue.cache_clear()
    yield tmp_path
    translation._catalogue.cache_clear()


def entry(english, words, context=""):
    return f'msgctxt "{context}"\n' * bool(context) + f'msgid "{english}"\nmsgstr "{words}"\n\n'


def test_an_own_file_corrects_single_messages(own):
    (own / "de.po").write_text(entry("Correct.", "Stimmt.") + entry("Name", ""), encoding="utf-8")
    with in_language("de"):
        assert (tr("Correct."), tr("No answer.")) == ("Stimmt.", "Keine Antwort.")


def test_a_region_builds_on_its_language(own):
    (own / "es_MX.po").write_text(entry(".", ".", "decimal mark"), encoding="utf-16")
    with in_language("es_MX"):
        assert (rounded(34.6), tr("Correct.")) == ("34.6", "Correcto.")


def test_a_language_is_added_with_the_command_and_keeps_its_edits(own, kingpost):
    assert "still in English" in kingpost("translate", "it", "--out", own).out
    file, blank = own / "it.po", 'msgid "Correct."\nmsgstr ""'
    text = file.read_text("utf-8").replace(blank, 'msgid "Correct."\nmsgstr "Giusto."')
    file.write_text(text + entry("No longer used.", "Vecchio."), encoding="utf-8")
    assert kingpost("translate", "it", "--out", own).code == 0
    with in_language("it"):
        said = tr("Correct."), tr("No answer."), tr("No longer used.")
    assert said == ("Giusto.", "No answer.", "Vecchio.")
    assert kingpost("translate", "../it", "--out", own).code == 2


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (entry("Page {page}", "Seite {seite}"), r"de.po, line 1: the braces.*\{page\}"),
        (entry("Page {page}", "Seite"), "the braces"),
        (entry("Page {page}", "{page.__class__} {page}"), "the braces"),
        (entry(".", ";", "decimal mark"), "a point or a comma"),
        (entry("T", "Zug", "tension"), "one letter"),
        (entry("T", "d", "tension"), "both d"),
        ('msgid "Name"\nName\n', "de.po, line 2: "),
        ('msgid "Name"\nmsgstr "Vorname\n', "de.po, line 2: "),
        (entry("Name", "Größe").encode("latin-1"), "UTF-8"),
    ],
)
def test_a_faulty_catalogue_is_refused_with_its_place(content, fault, own):
    (own / "de.po").write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError, match=fault), in_language("de"):
        pass


def test_a_lost_catalogue_is_named():
    with pytest.raises(InputError, match=r"'it'.*KINGPOST_TRANSLATIONS"), in_language("it"):
        pass


def test_plurals_and_lists_follow_the_language():
    def points(count):
        return ngettext("{points} point", "{points} points", count, points=count)

    with in_language("fr"):
        assert (points(0), points(2)) == ("0 point", "2 points")
    with in_language("es"):
        assert (points(0), listed("GH"), listed("HI")) == ("0 puntos", "G y H", "H e I")


def test_english_loads_no_catalogue():
    code = (
        "import sys; from kingpost.common.translation import in_language, tr\n"
        "with in_language('en'): tr('Correct.')\n"
        "sys.exit('babel' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("code", ["de", "es", "fr"])
def test_every_message_is_translated_and_keeps_its_placeholders(code):
    """After a change to what students read, run `make messages` and translate what it lists."""
    catalogue = read_catalogue(translation.CATALOGUES / f"{code}.po")
    found = [(each.id, catalogue.get(each.id, each.context)) for each in messages() if each.id]
    assert [text for text, each in found if not (each and is_translated(each))] == []
    assert len(catalogue) == len(messages())
    for each in filter(lambda each: each.id, catalogue):
        english, words = (
            (each.id[1], each.string[1]) if each.pluralizable else (each.id, each.string)
        )
        assert set(re.findall(r"\{(\w+)", words)) == set(re.findall(r"\{(\w+)", english)), words


@pytest.mark.parametrize("code", ["de", "es", "fr"])
def test_no_translation_has_a_decimal_point_or_english_quotation_marks(code):
    for each in read_catalogue(translation.CATALOGUES / f"{code}.po"):
        words = " ".join(each.string) if each.pluralizable else each.string
        assert not each.id or not re.search(r"\d\.\d|”", words), words
