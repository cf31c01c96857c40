"""Reasons and doubts reach the student in their own language."""

import pytest
from made_up_language import english_in, made_up, made_up_language

from kingpost.common import translation
from kingpost.generator.problem import NumberPart
from kingpost.grader.answers.quantities import read_quantity
from kingpost.grader.answers.selections import read_choice, read_members
from kingpost.grader.answers.text import Unreadable

MEMBER = NumberPart("AB", "member", "kN", "", "")
TIMES_P = NumberPart("AB", "member", "", "", "", symbol="P")
SIZE = NumberPart("Q", "size", "N", "", "")
CLASSES = ("determinate", "indeterminate", "unstable")
UNREADABLE = [
    *("30°", "+-3", "3-4", "1/2/2020", "3*10-2", "3/0", "AB =", "kN", "3-", "1.2.3", "3 = 9"),
    *("1e99*1e99", "3 up", "3 T C", "3 k", "3 N lb", "3 zz", "3" * 501),
]


def reasons():
    attempts = [(read_quantity, typed, MEMBER) for typed in UNREADABLE]
    attempts += [(read_quantity, typed, TIMES_P) for typed in ("P^2", "3 zz")]
    attempts += [(read_members, typed, ("AB",)) for typed in ("XY", "&")]
    for read, *arguments in [*attempts, (read_choice, "?", CLASSES)]:
        with pytest.raises(Unreadable) as fault:
            read(*arguments)
        yield str(fault.value)


def doubts():
    answers = [("3 up", SIZE), ("(3)", MEMBER), ("CD = 3", MEMBER), ("CD = 6/2", MEMBER)]
    return [read_quantity(typed, part)[0].doubt for typed, part in answers]


def test_no_reason_is_left_in_english():
    english = list(reasons())
    assert len(set(english)) == len(english)  # so each case reaches another message
    with made_up_language():
        assert english_in(" ".join(reasons())) == set()


def test_a_cached_doubt_does_not_outlive_its_language():
    english = doubts()
    assert all(map(english_in, english))
    with made_up_language():
        assert all(doubts())
        assert english_in(" ".join(doubts())) == set()
    assert doubts() == english


def test_the_words_that_a_reason_offers_can_be_typed():
    with made_up_language():
        assert read_members(made_up("none"), ("AB",)) == ()
        assert [read_choice(made_up(choice), CLASSES) for choice in CLASSES] == list(CLASSES)
        assert read_choice("unstable", CLASSES) == "unstable"
    with pytest.raises(Unreadable):
        read_members(made_up("none"), ("AB",))


def test_the_letters_of_the_sheet_are_read_as_senses(tmp_path, monkeypatch):
    entries = [("tension", "T", "Z"), ("compression", "C", "D")]
    catalogue = "".join('msgctxt "{}"\nmsgid "{}"\nmsgstr "{}"\n\n'.format(*e) for e in entries)
    (tmp_path / "zd.po").write_text(catalogue, encoding="utf-8")
    monkeypatch.setattr(translation, "CATALOGUES", tmp_path)
    with translation.in_language("zd"):
        values = [read_quantity(typed, MEMBER)[0].value for typed in ("3 Z", "3 D", "3 C")]
    assert values == [3, -3, -3]
    with pytest.raises(Unreadable):
        read_quantity("3 D", MEMBER)
