"""Labels, names, dashes, remarks and other languages. All are invented, and model-labelled."""

from collections import defaultdict
from contextlib import nullcontext

import pytest

from kingpost.generator.problem import NumberPart
from kingpost.grader.answers import quantities, vocabulary
from kingpost.grader.answers.numerals import decimal_mark
from kingpost.grader.answers.quantities import read_quantity
from kingpost.grader.answers.text import Unreadable

# Each box with its place in the question, so that AB is part c and A.y is part d.
BC = NumberPart("BC", "member", "kN", "", ""), 0
AX = NumberPart("A.x", "component", "kN", "", "", angle=0), 1
AB = NumberPart("AB", "member", "kN", "", ""), 2
AY = NumberPart("A.y", "component", "kN", "", "", angle=90), 3
DY = NumberPart("D.y", "component", "kN", "", "", angle=90), 0
PIN = NumberPart("C.x@ABC", "component", "N", "", "", angle=0), 0
AZ = NumberPart("A.z", "component", "N", "", ""), 0
AZ_IN_KN = NumberPart("A.z", "component", "kN", "", ""), 0
MOMENT = NumberPart("A.m", "moment", "kN*m", "", ""), 4
CHORD = NumberPart("U1-L2", "member", "kN", "", ""), 0
NUMBERED = NumberPart("1-2", "member", "kN", "", ""), 0
EG, MN, KN, DE = (
    (NumberPart(name, "member", "kN", "", ""), 0) for name in ("EG", "MN", "KN", "DE")
)
TIMES_P = NumberPart("AB", "member", "", "", "", symbol="P"), 2
MASS = NumberPart("largest_load", "size", "kg", "", ""), 0
LOAD = NumberPart("largest_load", "size", "kN", "", ""), 0
UNKNOWN = NumberPart("Q", "size", "N", "", ""), 0
LENGTH = NumberPart("largest_load", "size", "m", "", ""), 0
FACTOR = NumberPart("largest_load", "size", "", "", ""), 0

# A box, the value meant, and ways of writing it, parted by |.
CLEAR = [
    # Labels
    (AB, 8, "c) 8|1c) 8 kN T|c)8|C) 8|c.) 8|1 c) 8|1.c) 8|1. c) 8|(1c) 8|1(c) 8|1 (c) 8 kN|1c: 8"),
    (AB, 8, "1c. 8|1c 8 kN|1c = 8|Q1c 8|Q1c: 8 kN|Q1(c) 8|Question 1c: 8|Part c: 8|part (c) 8"),
    (AB, 8, "(c) 8 T|c. 8 T|c: 8 kN tension|C: 8 T|[c] 8 T|c) AB = 8|c) F_AB = 8 kN (T)|c) +8"),
    (AB, 8, "iii) 8|(iii) 8|iii. 8|3) 8|1. AB = 8|1. 8.0 kN|Aufgabe 1c: 8|c) T 8|c): 8|c) = 8"),
    (AB, -8, "c) 8 C|c) -8|c)-8|(c) -8|(c) 8 C|1c) -8 kN|c. 8 (C)|c) C 8|1c: -8|c) - 8 C"),
    (AY, 6, "d) 6 kN|1d) 6|d: 6|(d) 6 kN up|d. 6 ↑|D) 6|d) Ay = 6|1(d) 6"),
    (AY, -6, "d) 6 down|d) -6|d) 6 d|(d) -6"),
    (BC, -10, "a) 10 C|(a) -10|a. 10 C|a: -10|C 10|(C) 10|C: 10|c 10|c = 10|10c = -10"),
    (BC, 10, "a) 10|(a) 10|A) 10|T 10|t: 10"),
    (AX, 0, "b) 0|(b) 0|b) zero|b. 0 kN|1b) none|Ax - 0|b - 0|Ax:- 0"),
    (TIMES_P, 2, "c) 2P|AB - 2P T|(c) 2P (T)|P + P"),
    # Names and dashes
    (AB, 8, "AB - 8 kN T|AB – 8 kN (tension)|AB: 8|AB:8|AB → 8|AB -> 8 kN|AB => 8|Ans:- 8 T"),
    (AB, 8, "AB - T - 8|AB - tension 8|8 kN - T|8 kN - tension|AB - +8|AB, 8 kN|F(AB) 8|8 kN (AB)"),
    (AB, 8, "8 kN in AB|8 kN T in member AB|AB is 8|Member AB: 8 kN|N_AB = 8|S_AB = 8|Fab = 8"),
    (
        AB,
        -8,
        "AB -8|AB = -8|AB = - 8|AB: -8|AB - -8|AB - 8 C|AB-8 C|AB - 8 kN compression|AB -> -8",
    ),
    (AB, -8, "AB (C) = 8|AB (compression): 8|compressive force in AB = 8|Druckkraft: 8|AB is -8"),
    (AB, -8, "8 kN, so compression|8 kN => C|8 kN -> C|8 kN: compression|8 kN = compression"),
    (
        AY,
        6,
        "Ay -> 6 kN|Ay → 6 ↑|A_y: 6|Ay - 6 kN up|RAy = 6|R_A = 6|VA = 6|A = 6|A(y) = 6|Ay (↑) 6",
    ),
    (AY, 6, "Reaction at A = 6|6 kN at A|vertical reaction at support A is 6 kN up|Ay (N) = 6000"),
    (AY, -6, "Ay (down) = 6|downward reaction: 6|Ay -> 6 down|Ay ↓ 6|Ay - 6 ↓|↓: 6"),
    (AX, -6, "Ax -> 6 left|Ax <- 6|Ax -> -6|The reaction at A is 6 kN to the left"),
    (DY, 6, "D = 6|D: 6|Dy = 6|D_y 6|6 kN at D|Joint D: 6|Reaction D = 6|reacción en D = 6"),
    (PIN, 5, "Cx = 5|Cx on ABC = 5|5 N on ABC|5 N at C|C_x = 5 N →"),
    (BC, 10, "10 kN at C|Joint C: 10|10 kN (from joint C)|10 by moments about C"),
    (CHORD, 8, "U1-L2 = 8|L2-U1: 8|The force in U1L2 is 8 kN|U1-L2 - 8 T|8 kN in U1-L2"),
    (NUMBERED, 12, "12|12 T|1-2 = 12|1-2: 12 kN"),
    (EG, -8, "8 neg|neg 8|EG = -8|eg 8 C"),
    (KN, 8, "8 kN|8 kn|8 KN|KN = 8|KN 8 kN"),
    (MN, 8, "MN = 8|MN 8 kN|mn: 8"),
    (DE, -8, "8 kN de compresión|DE = 8 kN de compression|de 8 C"),
    # Remarks and harmless words
    (AB, 8, "8 kN T (3 s.f.)|8 (3sf)|8.00 to 3 sig figs|8 kN (2 d.p.)|8,00 kN (2 décimales)|8 T!"),
    (AB, 8, "The force in member AB is 8 kN in tension.|AB is in tension with 8 kN|8 kN T ✓"),
    (AB, 8, "AB carries 8 kN of tension|a tensile force of 8 kN|8 kN (by symmetry)|I got 8 kN"),
    (
        AB,
        8,
        "8 kN T (method of joints)|8 (rounded)|My answer is 8|Final answer: 8 kN|8 under tension",
    ),
    (AB, 8, "8 or 8 T|8 kN or 8000 N|8 kN, 8000 N|8 kN (i.e. 8 T)|**8 kN**"),
    (AB, 8.000012, "8.000 012 T|8,000 012|8.000\u2009012 kN"),
    (BC, -10, "10 kN ©|10©|-10 kN or 10 kN C|10 C, i.e. -10|-10 oder 10 Druck|-10 kN / 10 kN C"),
    (AX, 0, "0 by inspection|null|0 (no horizontal load)|0 kN (by symmetry)|0 from ΣFx = 0|0i"),
    (AY, 6, "12 - 6 = 6|12-6 = 6 kN|12 kN - 6 kN = 6 kN|ΣFy = 0: Ay = 6|6 kN (from ΣM_B = 0)"),
    (AY, 6, "6j kN|6 j|6ĵ kN|+6j|6 kN (+y)|6 kN in the y direction|6 kN (y-axis)|6 U"),
    (AY, -6, "-6j|-6 kN in the y direction|6 (-j)|6 kN -y|6 kN in negative y|6 D"),
    (AZ_IN_KN, -5, "-5k kN|-5k|-5 k̂"),
    # German
    (AB, 8, "8,0 kN (Zugstab)|8 Zug|8 kN auf Zug|Zugkraft 8 kN|8 Z|Die Stabkraft beträgt 8 kN"),
    (AB, -8, "-8 kN (Druckstab)|8 DRUCK|8 kN auf Druck belastet|8 kN unter Druck|ca. 8 gedrückt"),
    (AY, 6, "6 kN nach oben|6 aufwärts|Auflagerkraft: 6 kN|6 kN in positiver y-Richtung"),
    (AX, -6, "6 kN nach links|6 links|6 kN in negativer x-Richtung"),
    (MOMENT, 9, "9 kNm gegen den Uhrzeigersinn|9 linksdrehend|9 Kilonewtonmeter"),
    (MOMENT, -9, "9 kNm im Uhrzeigersinn|9 rechtsdrehend"),
    (AB, 0, "Nullstab|0 (Nullstab)|keine Kraft|0 kN unbelastet"),
    # Spanish
    (
        AB,
        8,
        "8 kN en tracción|8 traccion|8 kN a tracción|8 (tensión)|La fuerza es 8 kN de tracción",
    ),
    (AB, -8, "8 kN en compresión|8 kN a compresion|8 comprimida|trabaja a compresión con 8 kN"),
    (AY, -6, "6 kN hacia abajo|6 abajo|6 kN descendente"),
    (AX, 6, "6 kN hacia la derecha|6 a la derecha"),
    (MOMENT, 9, "9 antihorario|9 kN·m en sentido contrario a las agujas del reloj"),
    (MOMENT, -9, "9 en sentido horario|9 en el sentido de las agujas del reloj"),
    (AB, 0, "cero|nula|sin carga|barra de fuerza cero"),
    # French
    (AB, 8, "8 kN en traction|8 kN (tendue)|L'effort vaut 8 kN|environ 8 kN"),
    (AB, -8, "8 kN en compression|8 comprimée|barre comprimée : 8 kN"),
    (AY, 6, "6 kN vers le haut|6 kN dirigée vers le haut"),
    (AX, -6, "6 kN vers la gauche|6 à gauche"),
    (MOMENT, 9, "9 sens trigonométrique|9 anti-horaire|9 sens inverse des aiguilles d'une montre"),
    (
        MOMENT,
        -9,
        "9 sens horaire|9 dans le sens des aiguilles d’une montre|9 kilonewton-mètres horaire",
    ),
    (AB, 0, "nul|zéro|effort nul|barre nulle"),
    # Portuguese
    (AB, 8, "8 kN (tração)|8 kN de tracção|8 tracionada|A força é 8 kN em tração"),
    (AB, -8, "8 kN compressão|8 compressao|8 kN à compressão"),
    (AY, -6, "6 kN para baixo"),
    (AX, -6, "6 kN para a esquerda"),
    (MOMENT, 9, "9 no sentido anti-horário"),
    # Italian
    (AB, 8, "8 kN trazione|8 kN di trazione|8 (tirante)|asta tesa: 8 kN|La forza è 8 kN"),
    (AB, -8, "8 kN in compressione|8 (puntone)|8 compressa"),
    (AY, 6, "6 kN verso l'alto|6 in su"),
    (AY, -6, "6 kN verso il basso|6 in giù"),
    (AX, 6, "6 verso destra"),
    (MOMENT, -9, "9 in senso orario"),
    (AB, 0, "asta scarica|nullo"),
    # Dutch
    (AB, 8, "8 kN trek|8 (trekstaaf)|De kracht is 8 kN trek"),
    (AB, -8, "8 kN druk|8 kN op druk|drukkracht 8 kN"),
    (AY, 6, "6 kN omhoog|6 naar boven"),
    (AY, -6, "6 omlaag|6 kN naar beneden"),
    (MOMENT, 9, "9 linksom|9 tegen de klok in"),
    (MOMENT, -9, "9 rechtsom|9 met de klok mee"),
    (AB, 0, "nulstaaf|geen kracht"),
    # Boxes that are not for a force
    (MASS, 5770, "5770|5770 kg|5770kg|5.77 t|5.77 Mg|5.77 tonnes|5770000 g|5,77 Tonnen|5770 kilos"),
    (MASS, 5770, "m = 5770 kg|max mass = 5770 kilograms|The largest mass is 5.77 metric tons"),
    (MASS, 45.359237, "100 lb|100 lbm|100 pounds"),
    (MASS, 14.593902937206364, "1 slug"),
    (LOAD, 8, "max 8 kN|Pmax = 8|P_max = 8 kN|largest load: 8"),
    (LENGTH, 1.524, "1.524|1.524 m|1524 mm|152.4 cm|5 ft|60 in|5'|60\"|L = 1.524 metres"),
    (LOAD, 8, "Q1: 8|Q1a 8"),
    (UNKNOWN, 1750, "Q 1750 N|Q 1 750|Q = 1750|Q: 1750"),
    (FACTOR, 2.5, "2.5|k = 2.5|5/2"),
]
# These are marked by the likelier reading, and listed for review.
DOUBTED = [
    (AB, 8, "AB - 8 kN|AB – 8|AB — 8|AB- 8|Ans:- 8 kN|AB: - 8|c) - 8|1c - 8|c - 8|AB-8 T|T-8"),
    (AB, 8, "(c) 8|c. 8|c: 8|c 8|c = 8|[c] 8|b) 8|1a) 8|(b) 8|8. 0 kN|8, 0 kN T|Force in AB - 8"),
    (AB, 8, "I suppose it is 8|Ответ: 8|up: 8|AC = 8|8 kN on AC"),
    (AB, 8, "Answer c: 8|Answer (c): 8|F (kg) = 8"),
    (MASS, 56, "m (kN) = 56|W (N): 56"),
    (AB, -8, "AB-8|AB:-8|Ans:-8|(C) 8|C 8|C: 8|1c-8"),
    (BC, -10, "(c) 10|10. 0 kN C"),
    (AY, 6, "Ay - 6 kN|(d) 6|d. 6|Reaction at B = 6|6 kN at B"),
    (CHORD, 8, "U1-L2 - 8"),
    (TIMES_P, 2, "AB - 2P"),
    (AB, 9.80665, "1 tonne|1 metric ton T"),
]
UNREADABLE = [
    (AB, "?|?8|? 8 T|?missing page|？8|'?8|?AB = 8|? = 8|?0|?c) 8|8?|8 T (?)|?-"),
    (AB, "not 8|8 or 10|8 or 8 C|8 or -8|8 T or C|8 or 8.1|maybe 8|not: 8|not sure: 8|AB is not 8"),
    (
        AB,
        "AB != 8|AB ≠ 8|AB <= 8|AB > 8|at least 8|under 8|up to 8|max 8|I think it is 8|8 I guess",
    ),
    (AB, "8 not tension|not in compression: 8|no tension|-AB = 8|AB - AC = 8|8 and 10|8, 10|8; -8"),
    (
        AB,
        "nicht 8|8 oder 10|8 kein Zug|vielleicht 8|unter 8|8 Zug Druck|8 Zug oder Druck",
    ),
    (
        AB,
        "no es 8|8 o 10|menos de 8|8 sin tracción|pas 8|8 ou 10|moins de 8|não é 8|non è 8|niet 8",
    ),
    (
        AB,
        "8 of 10|8 trek of druk|geen druk|keine Zugkraft"
        "|8 D|8 (D)|D = 8|8 kN towards C|8 kN from A to C",
    ),
    (AB, "8 kN-|8 kN -|8- kN|8 kN (-|0.8x104 N|8 × 103 N|c)|c) T|1c) see paper|8 nach oben"),
    (AB, "816 kg|0.8 Mg|56 slug|8 T = compression|tension: 8 C|3 s.f.|AB (N) = 8 kN"),
    (AX, "6j|6 de la gauche|6 kN from the left|6 von links|6 da sinistra|left reaction = 6|6 Zug"),
    (AY, "6i|6 nach rechts|6 kN - y|6 up down|6 G|6 sur|6 onder|6 ab"),
    (DY, "6 D|D 6|By 6"),
    (AB, "DE 8|(2) (4)|8 kN in Richtung C|8 in the direction of C"),
    (AZ, "5k|5k N"),
    (MN, "8 MN"),
    (MOMENT, "9 links|9 gegen|9 horario antihorario|9 contra el reloj"),
    (MASS, "56.6 kN|56600 N|5770 kgf|12700 lbf|6 tons|5.77 mg|5770 m|5770 kg m"),
    (LENGTH, "5 kN|5 kg|5 m ft"),
    (FACTOR, "2.5 kN|2.5 kg|2.5 m"),
]


def each(table):
    return [
        pytest.param(*row[:-1], typed, id=f"{row[0][0].quantity} {typed}")
        for row in table
        for typed in row[-1].split("|")
    ]


def read(box, typed):
    return read_quantity(typed, box[0], "", box[1])


@pytest.mark.parametrize(("box", "value", "typed"), each(CLEAR))
def test_what_a_marker_reads_at_a_glance(box, value, typed):
    reading = read(box, typed)[0]
    assert reading.value == pytest.approx(value, rel=1e-12)
    assert (reading.contradictory, reading.doubt) == (False, "")


@pytest.mark.parametrize(("box", "value", "typed"), each(DOUBTED))
def test_every_reading_of_an_ambiguous_answer_is_doubted(box, value, typed):
    readings = read(box, typed)
    assert readings[0].value == pytest.approx(value)
    assert all(reading.doubt for reading in readings)


@pytest.mark.parametrize(("box", "typed"), each(UNREADABLE))
def test_hedges_negations_and_clashes_are_never_dropped(box, typed):
    with pytest.raises(Unreadable):
        read(box, typed)


def test_a_number_and_a_stop_may_be_a_label_or_a_decimal():
    assert [(each.value, bool(each.doubt)) for each in read(AB, "1. 8 kN")] == [(1.8, 1), (8, 1)]


def test_a_doubtful_answer_says_nothing_of_the_decimal_mark():
    assert decimal_mark(["?34,6", "1,750"]) == ""


@pytest.mark.parametrize(
    ("language", "box", "typed", "value"),
    [
        ("de", AB, "8 D", -8),
        ("de", AB, "8 Z", 8),
        ("nl", AB, "8 D", -8),
        ("fr", AB, "8 D", None),
        ("de", AY, "6 O", 6),
        ("de", AY, "6 U", None),  # unten, or up
        ("fr", AX, "6 D", 6),
        ("fr", AX, "6 G", -6),
        ("fr", AY, "6 B", -6),
        ("en", AX, "6 D", None),
    ],
)
def test_a_letter_is_read_in_the_language_of_the_sheet(language, box, typed, value, monkeypatch):
    monkeypatch.setattr(quantities, "current_language", lambda: language)
    with pytest.raises(Unreadable) if value is None else nullcontext():
        assert read(box, typed)[0].value == value


@pytest.mark.parametrize("section", ["quantity", "list", "class"])
def test_no_phrase_has_two_meanings(section):
    meanings = defaultdict(set)
    for meaning in vocabulary._file()[section]:
        for phrase in vocabulary.phrases(section, meaning):
            meanings[vocabulary.plain(phrase)].add(meaning)
    assert {phrase: found for phrase, found in meanings.items() if len(found) > 1} == {}
