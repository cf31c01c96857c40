"""The exam file's `language`, and numbers as each language writes them."""

import shutil
from pathlib import Path

import pytest

from kingpost.common.errors import InputError
from kingpost.common.rounding import localised, number_list, rounded, rounded_with_point
from kingpost.common.translation import in_language, in_words, message
from kingpost.generator import read_exam
from kingpost.jobs import generate

QUESTION = '[[questions]]\nfamily = "pratt"\nkind = "capacity"\n'


def generated(folder, language, **options):
    file = folder / "exam.toml"
    file.write_text(f'seed = 1\nlanguage = "{language}"\n{QUESTION}', encoding="utf-8")
    generate(file, folder / "exam", count=1, format="none", **options)
    return read_exam(folder / "exam")


def test_the_language_is_stored_and_changes_only_with_update(tmp_path):
    german = generated(tmp_path, "DE")
    variants = list(german.variants)
    assert german.language == "de"
    with pytest.raises(InputError, match=r"language.*update"):
        generated(tmp_path, "fr")
    french = generated(tmp_path, "fr", update=True)
    assert (french.language, list(french.variants)) == ("fr", variants)
    assert list(generated(tmp_path, "en", force=True).variants) == variants


def test_an_unknown_language_is_refused_with_its_place(tmp_path):
    with pytest.raises(InputError, match=r"exam.toml, language: .*'german'.*en, de, es, fr"):
        generated(tmp_path, "German")
    assert not (tmp_path / "exam").exists()


def test_an_exam_of_the_first_release_says_that_its_statements_stay_english(tmp_path):
    old = shutil.copytree(Path(__file__).parent.parent / "fixtures/format-1", tmp_path / "old")
    file = old / "exam.toml"
    file.write_text('language = "de"\n' + file.read_text("utf-8"), encoding="utf-8")
    done = generate(file, old / "exam", roster=old / "roster.csv", format="none", update=True)
    assert any("in English" in warning for warning in done.warnings)


@pytest.mark.parametrize("language", ["de", "es", "fr"])
def test_numbers_have_a_decimal_comma_and_are_listed_with_semicolons(language):
    assert rounded(-34.641) == "-34.64"
    with in_language(language):
        assert (rounded(-34.641), rounded_with_point(-34.641)) == ("-34,64", "-34.64")
        assert number_list(map(localised, ["1.5", "2", "A.x"])) == "1,5; 2; A.x"
        kept = message("{a} {b} {c}", a="2.5 kN", b="A.x", c="as in 2.5 of the book")
        assert in_words(kept) == "2,5 kN A.x as in 2.5 of the book"
