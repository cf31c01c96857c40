from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kingpost.grader.answers.selections import read_choice, read_members
from kingpost.grader.answers.text import Unreadable

MEMBERS = ("AB", "BC", "DE", "FG", "U1-L2")
CHOICES = ("determinate", "indeterminate", "unstable")


def each(table):
    return [(meant, typed) for meant, ways in table.items() for typed in ways.split("|")]


@pytest.mark.parametrize(
    ("meant", "typed"),
    each(
        {
            ("BC", "DE"): "BC, DE|ed cb|DE;BC|BC and DE.|F_BC = F_DE = 0|B-C, E-D|{BC, DE}|BC-DE"
            "|Members BC & DE|FBC, FDE|BC,DE,CB|zero-force members: BC, DE|BC\nDE",
            ("FG",): "FG|gf|FFG|only FG",
            ("U1-L2",): "U1-L2|L2-U1|u1l2",
            (): "none|None.|no members|0|∅|there are none|No zero-force members",
        }
    ),
)
def test_lists_of_members(meant, typed):
    assert read_members(typed, MEMBERS) == meant


@pytest.mark.parametrize("typed", ["BC or DE", "XY", "BC, none", "all", "B, C", "not BC", "and"])
def test_an_unclear_list_is_refused(typed):
    with pytest.raises(Unreadable):
        read_members(typed, MEMBERS)


@pytest.mark.parametrize(
    ("meant", "typed"),
    each(
        {
            "determinate": "Determinate.|statically determinate|stable and determinate|det|SD|D"
            "|determinant|determinite|isostatic",
            "indeterminate": "INDETERMINATE|in-determinate|stable, indeterminate to the 1st degree"
            "|redundant|indet.|indeterminant|inderterminate|undeterminate|hyperstatic",
            "unstable": "unstable|not stable|It is a mechanism|improperly constrained|unstabel",
        }
    ),
)
def test_classes_of_structure(meant, typed):
    assert read_choice(typed, CHOICES) == meant


@pytest.mark.parametrize(
    "typed", ["stable", "not determinate", "determinate or unstable", "not unstable", "yes", "3"]
)
def test_an_unclear_class_is_refused(typed):
    with pytest.raises(Unreadable, match="not just one of"):
        read_choice(typed, CHOICES)


@given(st.text(max_size=30) | st.text("ABCDEFU1L2-_,; 0", max_size=12))
def test_any_text_is_read_or_refused(typed):
    with suppress(Unreadable):
        assert set(read_members(typed, MEMBERS)) <= set(MEMBERS)
    with suppress(Unreadable):
        assert read_choice(typed, CHOICES) in CHOICES


@pytest.mark.parametrize(
    ("meant", "typed"),
    each(
        {
            (
                "BC",
                "DE",
            ): "a) BC, DE|1a) BC DE|(d) BC, DE|d. BC, DE|Ans:- BC, DE|Answer - BC and DE!"
            "|BC und DE|Nullstäbe: BC, DE|BC y DE|barras de fuerza cero: bc, de|les barres BC et DE"
            "|BC e DE|le aste BC e DE sono scariche|de staven BC en DE|BC = 0 kN, DE = 0 kN"
            "|BC and DE (by inspection)|• BC • DE|B-C; D-E|BC - DE|BC ED",
            (): "a) none|Ans: none|keine|keine Nullstäbe|ninguna|aucune barre|nenhuma|nessuna|geen"
            "|zero-force members: none|None!|{}",
        }
    ),
)
def test_lists_with_labels_and_in_other_languages(meant, typed):
    assert read_members(typed, MEMBERS) == meant


@pytest.mark.parametrize(
    "typed",
    [
        "?",
        "?BC, DE",
        "?none",
        "?: none",
        "?missing page",
        "BC?",
        "not sure: none",
        "BC: none",
        "BC oder DE",
        "BC o DE",
        "nicht BC",
        "all but BC",
        "BC, maybe DE",
        "BC ed FG",
        "BC = 5",
        "a)",
    ],
)
def test_a_doubt_or_a_hedge_in_a_list_is_never_dropped(typed):
    with pytest.raises(Unreadable):
        read_members(typed, MEMBERS)


@pytest.mark.parametrize(
    ("meant", "typed"),
    each(
        {
            "determinate": "a) determinate|i) determinate|(i) det|Ans:- determinate"
            "|isostática|isostatique|estaticamente determinada|isostatica|statisch bepaald"
            "|statisch bestimmt|determinate (m + r = 2j)|stable and determinate, 9 + 3 = 12",
            "indeterminate": "d) indeterminate|1-fach statisch unbestimmt|überbestimmt"
            "|hiperestática"
            "|hyperstatique de degré 1|iperstatica|statisch onbepaald|I|indeterminate, m+r>2j",
            "unstable": "d) unstable|(d) a mechanism|instabil|statisch unterbestimmt|inestable"
            "|labile|es un mecanismo|instável|hypostatique|niet stabiel|U|kinematically unstable",
        }
    ),
)
def test_classes_with_labels_and_in_other_languages(meant, typed):
    assert read_choice(typed, CHOICES) == meant


@pytest.mark.parametrize(
    "typed",
    [
        "?",
        "?unstable",
        "? determinate",
        "?missing page",
        "unstable?",
        "nicht bestimmt",
        "no es isostática",
        "stabil",
        "bestimmt oder unbestimmt",
        "pas instable",
        "kinematically indeterminate",
        "kinematisch unbestimmt",
        "probably unstable",
    ],
)
def test_a_doubt_or_a_hedge_in_a_choice_is_never_dropped(typed):
    with pytest.raises(Unreadable):
        read_choice(typed, CHOICES)
