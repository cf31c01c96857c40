from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kingpost.generator.problem import NumberPart
from kingpost.grader.answers import quantities
from kingpost.grader.answers.numerals import decimal_mark
from kingpost.grader.answers.quantities import read_quantity
from kingpost.grader.answers.senses import AskedPart
from kingpost.grader.answers.text import Unreadable

MEMBER = NumberPart("AB", "member", "kN", "", "")
IN_NEWTONS = NumberPart("AB", "member", "N", "", "")
IN_POUNDS = NumberPart("AB", "member", "lb", "", "")
IN_TONS = NumberPart("AB", "member", "ton", "", "")
ALONG_X = NumberPart("E.x", "component", "kN", "", "", angle=0)
ALONG_Y = NumberPart("C.y@ABC", "component", "kN", "", "", angle=90)
ROLLER = NumberPart("D.r", "component", "kN", "", "", angle=30)
IN_SPACE = NumberPart("A.z", "component", "N", "", "")
MOMENT = NumberPart("A.m", "moment", "kN*m", "", "")
US_MOMENT = NumberPart("A.m", "moment", "lb*ft", "", "")
SIZE = NumberPart("Q", "size", "N", "", "")
INTENSITY = NumberPart("w", "size", "kN/m", "", "")
TIMES_P = NumberPart("AB", "member", "", "", "", symbol="P")
TIMES_PL = NumberPart("A.m", "moment", "", "", "", symbol="P*L")
PARTS = [MEMBER, IN_POUNDS, IN_TONS, ALONG_X, ROLLER, MOMENT, SIZE, INTENSITY, TIMES_P, TIMES_PL]
ROOT_3 = 3**0.5

# A part, the value meant, and ways of writing it, parted by |.
SPELLINGS = [
    (MEMBER, 34.6, "34.6|34.6T|34.6 t|(T) 34.6|T34.6|T: 34.6|T = 34.6|T - 34.6|34.6-T|34.6, T"),
    (MEMBER, 34.6, "34.6 in tension|34.6 kN in tension.|34.6 [Tensile]|tension 34.6 kN|34.6 (+)"),
    (MEMBER, 34.6, "34.6kNT|(34.6 T)|34.6 (kN, T)|34.6 tention|34.6 T kN|34.6 T (tension)|+ 34.6"),
    (MEMBER, 34.6, "34.6 KN|34.6 kn|34.6 kilonewtons|34600N|0.0346 MN|3460 daN|34 600 N|kN 34.6"),
    (MEMBER, 34.6, "34,6|34·6|٣٤٫٦|۳۴.۶|३४.६|３４．６ ｋＮ|34.6\u00a0кН Т|\u200f34.6\u200b|34.6\n"),
    (MEMBER, 34.6, "3.46e1|3.46E+01|3,46e1|3.46×10^1|3.46 x 10^1 kN|3.46*10**1|3.46·10¹|346×10⁻¹"),
    (MEMBER, 34.6, "3.46e4 N|346e-1|3.46 E 1|3.46 x 10^4 N (T)|173/5|34 3/5|34⅗|=34.6|'34.6|~34.6"),
    (MEMBER, 34.6, "F_AB = 34.6|FAB=34.6|AB: 34.6|AB 34.6 T|F(AB) = 34.6|F_{BA} ≈ 34.6|T_AB=34.6"),
    (MEMBER, 34.6, "Force in AB = 34.6|34.6 kN = F_AB|30/sin60 = 34.6|34600 N = 34.6|ans: 34.6"),
    (MEMBER, 34.6, r'AB = -AC/cos(60) = 34.6|$34.6\,\text{kN}$|"34.6"|approx. 34.6|AB = BD = 34.6'),
    (MEMBER, -17.3, "-17.3|−17.3|–17.3|- 17.3|17.3C|17.3 c|-17.3 C|C 17.3|C = 17.3|17.3 (-)"),
    (MEMBER, -17.3, "17.3 comp|17.3 compresion|17.3 Compressive|compression: 17.3|17.3 С|'-17.3"),
    (MEMBER, -17.3, "T = -17.3|-17.3 = 17.3 C|17.3 C = 17.3|-17.3 -> 17.3 C|-17.3 (17.3 C)"),
    (MEMBER, -17.3, "17300 NC|17.3kNc|(-17.3)|-17.3 kN, so compression|17.3 strut|minus 17.3"),
    (MEMBER, 20 * ROOT_3, "20*sqrt(3)|20√3|20 √(3) kN T|20sqrt3|20 root 3|60/√3|20*3^(1/2)|20x√3"),
    (MEMBER, 20 * ROOT_3, r"30/sin(60)|30/sin 60°|30/cos(pi/6)|20\sqrt{3}|\frac{60}{\sqrt{3}}"),
    (MEMBER, 20 * ROOT_3, "34.6 (20√3)|SQRT(1200)|(20 sqrt(3)) T|30/cos(π/6)|30/sin(60 deg)"),
    (MEMBER, -20 * ROOT_3, "-20*sqrt(3)|-20*sqrt(3) C|20√3 (C)|-(20√3)|-10*sqrt(3) - 10*sqrt(3)"),
    (MEMBER, 0.5, ".5|,5|0,5|0,500|½|1/2|500 N|5e-1"),
    (MEMBER, 0, "0|0.0|-0|0,00|0 0|0 C|0 kN|0 N (T)|zero|Zero.|nil|none|no force|ZFM|0 kN 0|∅"),
    (MEMBER, 0, "zero-force member|0 (zero force member)|0 kN (neither)|AB = 0|0e0|0, zero force"),
    (MEMBER, 0, "0 -|0 n/a|0 T/C|0 - zero force"),
    (ALONG_X, -69.3, "<- 69.3|<-69.3|69.3 horizontally left|-69.3 → 69.3 ←"),
    (IN_NEWTONS, 1750, "1750|1 750|1\u202f750|1'750|1,750.0|1.750,0|1 750,00|1.75k|1.75 kN|1750."),
    (IN_NEWTONS, 1234567, "1,234,567|1.234.567|12,34,567|1 234 567"),
    (IN_POUNDS, 2500, "2500 lbs|2500 lbf|2500#|2.5 kips|2.5k|2.5 klb|1.25 tons|2500 pounds T"),
    (IN_POUNDS, 1, "4.4482216152605 N"),
    (IN_TONS, 5, "5 t|5 T|5 t T|5 tons|10 kip"),
    (IN_TONS, -5, "-5 t|5 t C|5 tons (c)"),
    (ALONG_X, -69.3, "69.3 left|← 69.3|69.3 kN to the left|69.3<-|-69.3 ←|69.3 (-x)|69.3 west"),
    (ALONG_X, -69.3, "69.3 in the negative x direction|Ex = -69.3|69.3 kN at 180°|69.3kNleft"),
    (ALONG_X, 69.3, "69.3 →|→ 69.3|69.3 ->|69300 N right|69.3 +x|Ex 69.3|R_Ex = 69.3|69.3 ➡️"),
    (ALONG_Y, -10, "10 down|10 ↓|10 kN downwards|down 10|C_y = 10 kN (down)|C.y@ABC = -10"),
    (ROLLER, 80, "80 ↗|80 up and to the right|80 kN @ 30 deg|80 T"),
    (IN_SPACE, -5, "5 N (-z)|A_z = -5"),
    (MOMENT, 12, "12 kN·m|12 kNm|12 kN-m ccw|12 kN.m|12 kN*m|12 kN m ↺|12000 Nm|12 anti-clockwise"),
    (MOMENT, 12, "12e6 N mm|12 counter clockwise|12 ACW|12 c.c.w.|12 kilonewton metres|12 m kN"),
    (MOMENT, -12, "12 cw|12 kNm clockwise|↻ 12|M_A = 12 kN⋅m (CW)|-12 cw"),
    (US_MOMENT, 1500, "1500 lb-ft|1500 ft·lbs|1500 ftlb|1.5 k-ft|18 kip-in|18000 in lb ccw"),
    (INTENSITY, 2, "2 kN/m|2 N/mm|2000 N per m"),
    (TIMES_P, -2.5, "-2.5P|2.5 P (C)|2.5p C|-5P/2|-5*P/2|-2.5|AB = -2.5 × P|(5/2)P C|P*2.5 C"),
    (TIMES_P, 1, "P|P T|F_AB = P|1"),
    (TIMES_P, -ROOT_3, "-sqrt(3)*P|√3 P (C)|-P√3|-1.73P = -√3P"),
    (TIMES_PL, 0.25, "PL/4|0.25 P L|0.25*L*P|LP/4 ccw|0.25PL|0.25"),
]
UNREADABLE = [
    (MEMBER, "see my paper|?|n/a|T|kN|ten|34.6 or 17.3|34.6 17.3|34.6, 17.3|34.6 = 17.3|AB ="),
    (MEMBER, "34.6 m|34.6 kg|34.6 kN m|34.6 kN/m|34.6 %|34.6k|34.6 kN lb|34.6 mn|34.6 up|34.6 cw"),
    (MEMBER, "34.6 T/C|34.6 T or C|34.6 not T|34.6 torsion|±34.6|34.6 +- 0.1|--34.6|>30|34.6?"),
    (MEMBER, "9^9^9^9|1e999|1/0|sqrt(-1)|nan|inf|34.6.1|3,4,6|34 6|34-35|1/2/2020|3.46x10-1|17.3-"),
    (MEMBER, "AB = 34.6, AC = 17.3|34.6 or AB = 17.3|-17.3 = 17.3|34.6 (17.3)|#VALUE!|2.5P|3O.6"),
    (MEMBER, "__import__('os')|not zero|non-zero|0 or 5|34.6 T = 34.6 C|" + "1" * 600),
    (MEMBER, "34.6°|34.6 deg|34.6 degrees T"),
    (ALONG_X, "69.3 up|69.3 C|69.3 ↗|69.3 left right|69.3 at 45°|69.3 +y|↑ 5"),
    (ALONG_Y, "→ 5|-> 5"),
    (IN_SPACE, "5 up"),
    (MOMENT, "12 kN|12 kN/m|12 T|12 left"),
    (TIMES_P, "2.5 Q|P^2|P + 1|2.5 kN"),
    (TIMES_PL, "P/4"),
]


@pytest.mark.parametrize(
    ("part", "value", "typed"),
    [(part, value, typed) for part, value, ways in SPELLINGS for typed in ways.split("|")],
)
def test_spellings(part, value, typed):
    reading = read_quantity(typed, part)[0]
    assert reading.value == pytest.approx(value, rel=1e-12)
    assert not reading.contradictory
    assert not reading.doubt


@pytest.mark.parametrize(
    ("part", "typed"), [(part, typed) for part, ways in UNREADABLE for typed in ways.split("|")]
)
def test_what_is_unclear_is_never_guessed(part, typed):
    with pytest.raises(Unreadable):
        read_quantity(typed, part)


@pytest.mark.parametrize("typed", ["", "  ", "-", "—", "'", "\u00a0", "--"])
def test_blanks_have_no_reading(typed):
    assert read_quantity(typed, MEMBER) == ()


@pytest.mark.parametrize(
    ("part", "typed"),
    [(MEMBER, "-34.6 T"), (MEMBER, "-3 = 3 T"), (ALONG_X, "-5 →"), (MOMENT, "-1 ccw")],
)
def test_a_minus_sign_contradicts_the_positive_sense(part, typed):
    assert read_quantity(typed, part)[0].contradictory


@pytest.mark.parametrize(
    ("part", "typed"),
    [(MEMBER, "F_AC = 5"), (ALONG_X, "Ey = 5"), (SIZE, "5 N down"), (MEMBER, "(5)")],
)
def test_a_stray_name_or_direction_is_read_but_doubted(part, typed):
    (reading,) = read_quantity(typed, part)
    assert reading.value == 5
    assert reading.doubt


@pytest.mark.parametrize(
    ("answers", "mark"),
    [
        (["34.6"], "."),
        (["0.125", "1,750"], "."),
        (["1,750.125"], "."),
        (["1,234,567"], "."),
        (["1234.567"], "."),
        (["34,6 T"], ","),
        (["-0,125"], ","),
        (["1.234.567"], ","),
        (["٣٤,٦"], ","),
        (["1,750", "12", "AB,CD", "5 Ten."], ""),
        (["1.750", "10.125"], ""),
        (["34,6", "34.6"], ""),
    ],
)
def test_other_answers_show_the_decimal_mark(answers, mark):
    assert decimal_mark(answers) == mark


_PIECES = sorted({word for _, _, ways in SPELLINGS for word in ways.replace("|", " ").split(" ")})
_PIECES += list("0123456789 .,-+*/^()=:eE√πP²½'") + [" "] * 30
_ANSWERS = st.text(max_size=30) | st.lists(st.sampled_from(_PIECES), max_size=7).map("".join)


@given(_ANSWERS, st.sampled_from(PARTS), st.sampled_from([".", ",", ""]))
def test_any_text_is_read_or_refused(typed, part, mark):
    decimal_mark([typed])
    try:
        readings = read_quantity(typed, part, mark)
    except Unreadable:
        return
    for reading in readings:
        assert reading.value == pytest.approx(float(reading.exact), rel=1e-12)
        assert 0 <= reading.rounding <= abs(reading.value) / 199


_WORDS = st.lists(st.sampled_from([p for p in _PIECES if p.isprintable()]), max_size=2).map("".join)


@given(_WORDS, st.from_regex(r"[0-9]{1,4}([.,][0-9]{1,3})?", fullmatch=True), _WORDS, st.data())
def test_the_short_way_agrees_with_the_long_way(before, numeral, after, data):
    part, typed = data.draw(st.sampled_from(PARTS)), before + numeral + after
    box = AskedPart(part.quantity, part.kind, part.unit, part.symbol, part.angle)

    def outcome(read, *arguments):
        try:
            return [(r.exact, r.contradictory) for r in read(typed, *arguments, "")][:1]
        except Unreadable:
            return None

    assert outcome(read_quantity, part) == outcome(quantities._read, box)


@given(
    st.integers(1, 10**8),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")]),
    st.sampled_from(["{} C", "-{}", "F_AB = {} N (comp.)", "C {}N", "'−{} N"]),
)
def test_any_number_comes_back_exactly(hundredths, marks, form):
    numeral = f"{hundredths // 100:,}".replace(",", marks[0]) + f"{marks[1]}{hundredths % 100:02}"
    (reading,) = read_quantity(form.format(numeral), IN_NEWTONS)
    assert reading.exact == Fraction(-hundredths, 100)
