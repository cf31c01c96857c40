"""Files as people bring them. Each is marked rightly, or doubted, or refused.

The people and the files are invented, and the translated headings are model-written. The scores
follow from the keys in `small_exam`: Ann is right throughout, and José reverses 1b only.
"""

import pytest
from small_exam import CODES, Marker, store_exam
from workbooks import write_xlsx

from kingpost.generator.exam import Student

ANN, JOSE = "12.5 T,30 C,8", "41 T,17.25 T,5.5"
TIMES = "3/4/26 10:00:00,3/4/26 10:20:00"
SCORES = {"007": "10", "s002": "8.5", "s003": ""}


@pytest.fixture
def marker(kingpost, tmp_path):
    return Marker(kingpost, tmp_path)


@pytest.fixture
def numbered(marker):
    """The same class with the ids 1, 2 and 3, which look like counts, points and answers."""
    names = ("Ann Doe", "José Núñez", "Bo Li")
    store_exam(marker.folder / "exam", [Student(str(n), x) for n, x in enumerate(names, 1)])
    return marker


def reasons(run, student):
    return " ".join(row["reason"] for row in run.review if row["student_id"] == student)


def both(header, ann="12.5,T,30,C,8", jose="41,T,17.25,T,5.5"):
    return f"{header}\n007,{ann}\ns002,{jose}"


READ = {
    "no header": f"007,{ANN}\ns002,{JOSE}",
    "no header, a title and names": f"Quiz 1a\nAnn Doe,007,{ANN}\nJosé Núñez,s002,{JOSE}",
    "no header, senses apart": "007;12,5;T;30;C;8\ns002;41;T;17,25;T;5,5",
    "no header, spaces": "007 12.5 -30 8\ns002 41 17.25 5.5",
    "no header, long": "007,1a,12.5\n007,1b,30 C\n007,2a,8\ns002,1a,41\ns002,1b,17.25\ns002,2a,5.5",
    "no heading is known": both("Tunnus,Eka,Toka,Kolmas", ANN, JOSE),
    "codes under no known heading": f"Koodi,1a,1b,2a\n{CODES[0]},{ANN}\n{CODES[1]},{JOSE}",
    "logins last": f"1a,1b,2a,Käyttäjä\n{ANN},adoe\n{JOSE},jnunez",
    "ids under a question's number": both("2. Opiskelijanumero,1a,1b,2a", ANN, JOSE),
    "colons": "id:1a:1b:2a\n007:12,5:-30:8\ns002:41:17,25:5,5",
    "quantities among words": both("Matr.,Stabkraft AB,Stabkraft AC,Lagerkraft Ay", ANN, JOSE),
    "google, long titles": '"Timestamp","Student ID","1a Force in AB (give a unit and a sense)",'
    '"1b Force in AC (give a unit and a sense)","2a The reaction (give a unit)"\n'
    f'"2026/03/04 10:05:00",007,{ANN}\n"2026/03/04 10:06:00",s002,{JOSE}',
    "google, Finnish quiz": "Aikaleima,Käyttäjänimi,Kokonaispisteet,1a,1a [Pisteet],1a [Palaute],"
    "1b,1b [Pisteet],1b [Palaute],2a,2a [Pisteet],2a [Palaute]\n"
    "2026/03/04 10:05:00,ann@example.edu,0.00 / 3,12.5,0.00 / 1,,-30,-- / 1,,8,0.00 / 1,\n"
    "2026/03/04 10:06:00,jose@example.edu,0.00 / 3,41,0.00 / 1,,17.25,-- / 1,,5.5,0.00 / 1,",
    "microsoft, Polish quiz": "Identyfikator,Start,Koniec,Adres e-mail,1a,Punkty – 1a,Opinia – "
    "1a,1b,2a\n"
    f"101,{TIMES},jose@example.edu,41,1,,17.25,5.5\n102,{TIMES},ann@example.edu,12.5,0,,-30,8",
    "microsoft, Italian": "ID,Ora di inizio,Ora di completamento,Posta elettronica,Nome,La tua "
    "matricola,1a,1b,2a\n"
    f"1,{TIMES},anonymous,,007,{ANN}\n2,{TIMES},anonymous,,s002,{JOSE}",
    "moodle, French with right answers": "Nom,Prénom,Adresse de courriel,Question 1a,Réponse 1a,"
    "Bonne réponse 1a,Réponse 1b,Réponse 2\n"
    "Doe,Ann,ann@example.edu,Trouvez AB,12.5,12.5,-30,8\nN,J,jose@example.edu,Trouvez AB,41,41,"
    "17.25,5.5",
    "moodle, Finnish cloze": "Sukunimi,Sähköposti,Kysymys 1,Vastaus 1,Kysymys 2,Vastaus 2\n"
    "Doe,ann@example.edu,Laske,osa 1: 12.5; osa 2: -30,Laske,osa 1: 8\n"
    "Núñez,jose@example.edu,Laske,osa 1: 41; osa 2: 17.25,Laske,osa 1: 5.5",
    "canvas, Spanish": "nombre,id,sis_id,91: 1a AB,1.1,92: 1b AC,1.2,93: 2a Ay,2.1,n correctas\n"
    "Ann Doe,101,007,12.5,0,-30,0,8,0,0\nJosé Núñez,102,s002,41,0,17.25,0,5.5,0,0",
    "blackboard, wide": "Username,"
    + ",".join(
        f"Question ID {n},Question {n},Answer {n},Possible Points {n},Auto Score {n}" for n in "123"
    )
    + "\nadoe,Question ID 1,1a Find AB,12.5,3,0,Question ID 2,1b Find AC,-30,3,0,Question ID 3,"
    "2a Find Ay,8,4,0"
    + "\njnunez,Question ID 1,1a Find AB,41,3,0,Question ID 2,1b Find AC,17.25,3,0,Question ID 3,"
    "2a Find Ay,5.5,4,0",
    "blackboard, long": "Username,Question ID,Question,Answer,Possible Points,Auto Score\n"
    + "\n".join(
        f"{who},Question ID {n},{part} Find it,{answer},3,0"
        for who, answers in (("adoe", ANN), ("jnunez", JOSE))
        for n, part, answer in zip("123", ("1a", "1b", "2a"), answers.split(","), strict=True)
    ),
    "brightspace, long": "Org Defined ID,Attempt #,Q #,Q Type,Q Title,Answer,Score,Out Of\n"
    + "\n".join(
        f"#{who},1,{n},SA,{part},{answer},0,3"
        for who, answers in (("007", ANN), ("s002", JOSE))
        for n, part, answer in zip("123", ("1a", "1b", "2a"), answers.split(","), strict=True)
    ),
    "gradescope": both(
        "SID,"
        + ",".join(
            f"Question {n} {x}"
            for n in ("1.1", "1.2", "2")
            for x in ("Score", "Weight", "Graded?", "Response")
        ),
        "0,3,false,12.5,0,3,false,-30,0,4,false,8",
        "3,3,true,41,0,3,false,17.25,0,4,false,5.5",
    ),
    "long, Finnish": "Tunnus;Osa;Vastaus;Suunta;Yksikkö\n007;1a;12500;T;N\n007;1b;30;C;kN\n"
    "007;2a;8;;kN\n"
    "s002;1a;41;T;kN\ns002;1b;17,25;T;kN\ns002;2a;5,5;;kN",
    "long, question and letter apart": "Tunnus,Tehtävä,Osa,Vastaus\n007,1,a,12.5\n007,1,b,-30\n"
    "007,2,a,8\n"
    "s002,1,a,41\ns002,1,b,17.25\ns002,2,a,5.5",
    "long, by member": "Wer,Stab,Kraft,Art\n007,AB,12.5,Zug\n007,AC,30,Druck\n007,Ay,8,\n"
    "s002,AB,41,Zug\ns002,AC,17.25,Zug\ns002,Ay,5.5,",
    "long, ticks": "id,part,force,T,C\n007,1a,12.5,x,\n007,1b,30,,x\n007,2a,8,,\n"
    "s002,1a,41,x,\ns002,1b,17.25,x,\ns002,2a,5.5,,",
    "a form's own numbers": both("id,3. And AB?,4. And AC?,5. And Ay?", ANN, JOSE),
    "units above": both(",N,,N\nid,1a,1b,2a", "12500,-30,8000", "41000,17.25,5500"),
    "one unit first": both("id,Unit,1a,1b,2a", "N,12500,-30000,8000", "kN,41,17.25,5.5"),
    "senses under State": both("id,1a,State,1b,State,2a"),
    "senses under any heading": both("id,1a,Suunta,1b,Suunta,2a"),
    "senses under no heading": both("id,1a,,1b,,2a"),
    "senses first": both("id,T/C,1a,T/C,1b,2a", "T,12.5,C,30,8", "T,41,T,17.25,5.5"),
    "senses last": both("id,1a,1b,2a,Art,Art", "12.5,30,8,T,C", "41,17.25,5.5,T,T"),
    "senses by the member's name": both(
        "id,1a,1b,2a,Is AC pulled or pushed?,And AB?", "12.5,30,8,C,T", "41,17.25,5.5,T,T"
    ),
    "ticks": both("id,1a,1a T,1a C,1b,1b T,1b C,2a", "12.5,x,,30,,x,8", "41,x,,17.25,x,,5.5"),
    "ticks by their place": both(
        "id,1a,T,C,1b,T,C,2a", "12.5,1,0,30,0,1,8", "41,1,0,17.25,1,0,5.5"
    ),
    "ticks in German": both(
        "id,1a,Zug,Druck,1b,Zug,Druck,2a",
        "12.5,WAHR,FALSCH,30,FALSCH,WAHR,8",
        "41,ja,nein,17.25,ja,nein,5.5",
    ),
    "sizes under their sense": both(
        "id,1a Zug,1a Druck,1b Zug,1b Druck,2a up,2a down", "12.5,0,0,30,8,", "41,,17.25,,5.5,"
    ),
    "one column, for compression": both("id,1a,1b compression,2a", "12.5,30,8", "41,17.25 T,5.5"),
    "two rows: size and sense": both(",1a,,1b,,2a\nid,Force,T/C,Force,T/C,Force"),
    "two rows: under the id": both("id,1a,,1b,,2a\n,Wert,Art,Wert,Art,Wert"),
    "two rows: T and C": both("id,1a,,1b,,2a\n,T,C,T,C,", "12.5,,,30,8", "41,,17.25,,5.5"),
    "two rows: labels": both("id,Question 1,,Question 2\n,1a,1b,2a", ANN, JOSE),
    "two rows: quantities": both(",Q1,,Q2\nid,AB,AC,Ay", ANN, JOSE),
    "two rows: a survey's own numbers": both("Q1,Q2,Q3,Q4\nTunnus,1a AB,1b AC,2a Ay", ANN, JOSE),
    "a row of units": both("id,1a,1b,2a\nUnits,[N],kN,N", "12500,-30,8000", "41000,17.25,5500"),
    "units in words": both("id,1a in N,1b / N,2a", "12500,-30000,8", "41000,17250,5.5"),
    "units under any heading": both(
        "id,1a,Yks.,1b,Yks.,2a,Yks.", "12500,N,-30,kN,8,kN", "41,kN,17250,N,5500,N"
    ),
    "points beside answers": both(
        "id,1a,1a Punkte,1b,1b Punkte,2a", "12.5,3,-30,3,8", "41,3,17.25,1.5,5.5"
    ),
    "a section called C": both("id,1a,1b,2a,Section,Age", f"{ANN},C,19", f"{JOSE},C,20"),
    "one column twice": both("id,1a,1b,2a,2a", f"{ANN},8", f"{JOSE},5.5"),
}


@pytest.mark.parametrize("text", READ.values(), ids=READ)
def test_read_with_no_doubt(marker, text):
    run = marker.grade(text)
    assert run.code == 0, run.err
    assert run.scores == SCORES
    assert [row["student_id"] for row in run.review] == ["s003"]


DOUBTED = {
    "a lone C": ("id,1a,1b,Ryhmä,2a\n007,12.5,-30,C,8", "looks like senses"),
    "more senses than parts": ("id,1a,1b,2a,x,y,z,w\n007,12.5,30,8,T,C,T,C", "looks like senses"),
    "a sense between two members": (
        "id,1a,Suunta,1b,2a\n007,12.5,Compression,30,8",
        "may be that of",
    ),
    "senses in unknown words": (
        "id,1a,Suunta,1b,Suunta,2a\n007,12.5,Veto,30,Puristus,8",
        "may give senses",
    ),
    "ticks under unknown words": (
        "id,1a,Veto,Puristus,1b,Veto,Puristus,2a\n007,12.5,x,,30,,x,8",
        "may give senses",
    ),
    "sizes under unknown words": (
        "id,1a,1b Veto,1b Puristus,2a\n007,12.5,,30,8",
        "may mean a sense",
    ),
    "unknown senses in a long table": (
        "id,part,answer,Suunta\n007,1b,30,Puristus",
        "may give senses",
    ),
    "answers left over": (f"id,1a,1b,2a,Korjaus\n007,{ANN},31 C", "looks like answers"),
    "a key left over": ("id,1a,1b,2a,Korjaus\n007,99,-30,8,12.5", "looks like answers"),
    "a part without its label": ("id,1a,1b,Viimeinen\n007,12.5,-30,7", "looks like answers"),
    "two answers in a long table": (
        "id,part,answer,Answer Match\n007,1a,12.5,77",
        "was not marked",
    ),
    "a partner's id": (f"id,Pari,1a,1b,2a\n007,s002,{ANN}", "names another student"),
    "an order that nothing bears out": ("007,55 T,66 C,77", "no label says so"),
    "one unit for three": ("id,1a,1b,2a,Unit\n007,12500,-30000,8000,N", "unit of column B"),
    "points under the labels": ("id,1a,1b,2a\n007,3,1.5,4\ns002,0,3,4", "more like points"),
    "points under an unknown word": (
        "id,1a,1a Pisteet,1b,2a\n007,12.5,3,-30,8",
        "taken for points",
    ),
    "words where a number is chosen": (
        "id,1a,1a bis,1b,2a\n007,twelve,12.5,-30,8",
        "was not marked",
    ),
    "signs under an unknown word": ("id,1a,Merkki,1b,Merkki,2a\n007,12.5,,30,-,8", "may give"),
    "a box left unticked": ("id,1a,1b,Veto?,2a\n007,12.5,30,,8\ns002,41,17,x,5", "may give"),
    "a label against its words": ("id,1a: AC,1b: AB,2a\n007,-30,12.5,8", "not ask for AC"),
    "compression positive": ("id,1b (compression positive)\n007,30", "tension positive"),
    "points in a long table": (
        "id,part,value\n007,1a,3\n007,1b,3\n007,2a,3\ns002,1a,1.5",
        "points",
    ),
    "unknown senses last": ("id,1a,1b,2a,Huom,Suunta\n007,12.5,30,8,,Puristus", "may give"),
    "a member over unknown words": ("id,AB,AC Veto,AC Puristus,Ay\n007,12.5,,30,8", "no label"),
    "sides with no label": ("id,Eka,Toka T,Toka C,Kolmas\n007,12.5,,30,8", "no label"),
    "a group called D": ("id,Art,1a,Art,1b,2a,Ryhmä\n007,T,12.5,C,30,8,D", "looks like senses"),
    "both ticks": ("id,1a,T,C,1b,T,C,2a\n007,12.5,x,x,30,,x,8", "both senses"),
    "both sizes": ("id,1a T,1a C,1b,2a\n007,12.5,12.5,-30,8", "12.5"),
    "a short row with no header": (f"s002,{JOSE}\ns003,1.234,-64,21\n007,-30,8", "3 cells"),
}


@pytest.mark.parametrize(("text", "reason"), DOUBTED.values(), ids=DOUBTED)
def test_doubts_reach_the_student(marker, text, reason):
    run = marker.grade(text)
    assert run.code == 0, run.err
    assert run.statuses["007"] == "review"
    assert reason in reasons(run, "007")


def test_a_doubt_spares_rows_that_it_cannot_affect_and_a_flag_settles_it(marker):
    text = both("id,1a,1b,2a,Korjaus", f"{ANN},31 C", f"{JOSE},")
    assert list(marker.grade(text).statuses.values()) == ["review", "marked", "absent"]
    assert marker.grade(text, flags=["--column", "E=ignore"]).statuses["007"] == "marked"


REFUSED = {
    "a right and a wrong answer": ("id,1a,1a again,1b,2a\n007,99,12.5,-30,8", "columns B and C"),
    "a small wrong answer": ("id,1a,1a again,1b,2a\n007,3,12.5,-30,8", "columns B and C"),
    "two unheaded ids": (f"Kuka,Pari,1a,1b,2a\n007,s002,{ANN}", "columns A and B"),
    "two unheaded answers": ("Kuka,Osa,Eka,Toka\n007,1a,12.5,77", "columns C and D"),
    "another order": ("007,-30,12.5,8\ns002,-17.25,41,5.5", "1a by its place, but 1b"),
    "more columns than parts": (f"007,{ANN},12.5", "no column holds answers"),
    "two clozes": (
        "Sähköposti,Vastaus 1,Oikea 1\nann@example.edu,osa 1: 1; osa 2: 2,osa 1: 12.5; osa 2: -30",
        "could each hold",
    ),
    "shuffled questions": (
        "id,Question 2,Response 2\n007,1a Find AB,12.5\ns002,2a Find Ay,5.5",
        "1a or 2a",
    ),
    "moodle's points": ('id,"F. 2 /4,00",1a /3.00\n007,"4,00",3.00', "points"),
    "gradescope's points": (
        "SID,1.1: AB (3.0 pts),1.2: AC (3.0 pts),2: Ay (4.0 pts)\n007,3.0,1.5,0.0",
        "points",
    ),
    "other numbers": ("id,May,June,July\n007,70,80,90", "no column holds answers"),
    "only scores": ("id,1a score,1b score\n007,3,2", "points"),
    "points and their total": ("id,1a,1b,2a,Total\n007,2,1,3.5,6.5", "points"),
    "only right answers": (
        "id,Right answer 1a,Right answer 1b\n007,12.5,-30",
        "no column holds answers",
    ),
}


@pytest.mark.parametrize(("text", "message"), REFUSED.values(), ids=REFUSED)
def test_two_readings_are_refused(marker, text, message):
    run = marker.grade(text)
    assert run.code == 2
    assert message in run.err


def test_answers_may_stand_under_their_points(marker):
    run = marker.grade(both("id,1a (3 points),1b (3 points),2a (4 points)", ANN, JOSE))
    assert (run.scores, run.statuses["007"]) == (SCORES, "marked")


@pytest.mark.parametrize(
    "text",
    [
        f"ID,Alku,Loppu,Tunnus,1a,1b,2a\n1,{TIMES},2,{JOSE}\n2,{TIMES},1,{ANN}",
        f"ID,Jouw studentnummer,1a,1b,2a\n1,2,{JOSE}\n2,1,{ANN}",
        f"Nr,variant,1a,1b,2a\n1,{CODES[1]},{JOSE}\n2,{CODES[0]},{ANN}",
        f"Nr,Kuka,1a,1b,2a\n1,Ann Doe,{ANN}\n2,José Núñez,{JOSE}",
        f"ID,Attempt,1a,1b,2a\n1,2,{ANN}\n2,1,{JOSE}",
        f"2,{JOSE}\n1,{ANN}",
    ],
)
def test_small_ids_are_told_from_counts(numbered, text):
    run = numbered.grade(text)
    assert run.code == 0, run.err
    assert run.scores == {"1": "10", "2": "8.5", "3": ""}
    assert [row["student_id"] for row in run.review] == ["3"]


@pytest.mark.parametrize(
    "text",
    [
        f"ID,Tunnus,1a,1b,2a\n1,2,{JOSE}\n2,1,{ANN}",
        f"ID,Alku,Loppu,Email,1a,1b,2a\n1,{TIMES},anonymous,{JOSE}",
        f"Nr,Kuka,1a,1b,2a\n1,José Núñez,{JOSE}\n2,Ann Doe,{ANN}",
        f"ID,Start time,Completion time,1a,1b,2a\n1,,,{JOSE}",
        f"ID,Alku,Loppu,1a,1b,2a\n1,46085.41,46085.42,{JOSE}",
        "Kuka,1a,1b,2a\nnobody,1,2,3",
    ],
)
def test_a_count_is_never_taken_for_an_id(numbered, text):
    assert numbered.grade(text).code == 2


def test_ids_that_may_only_number_the_rows_are_doubted(numbered):
    run = numbered.grade(f"Nr,1a,1b,2a\n1,{ANN}\n2,{JOSE}")
    assert list(run.statuses.values()) == ["review", "review", "absent"]


@pytest.mark.parametrize("header", ["", "id,1a,Suunta,1b,Suunta,2a\n"])
def test_a_scanners_doubts_do_not_hide_a_column(marker, header):
    run = marker.grade(
        f"{header}007,12.5,T,30,C,8\ns002,?41,?,? smudged,?C,?\ns003,?1.2#4,?T,64,?,?21"
    )
    assert run.scores == {"007": "10", "s002": "0", "s003": "0"}
    assert list(run.statuses.values()) == ["marked", "review", "review"]


def test_a_sheet_without_labels_adds_students_but_replaces_none(marker):
    sheets = {
        "Typed": [["id", "1a", "1b", "2a"], ["007", 12.5, -30, 8]],
        "Late": [["s002", 41, 17.25, 5.5]],
        "Homework": [["id", "May", "June", "July"], ["007", 70, 80, 90]],
    }
    run = marker.grade(write_xlsx(marker.folder / "a.xlsx", sheets))
    assert run.scores == SCORES
    assert "'Homework' was left out" in run.err


def test_a_long_table_with_a_column_for_each_sense(marker):
    run = marker.grade("id,member,Tension,Compression\n007,AB,12.5,\n007,AC,,30\ns002,AC,17.25,")
    assert run.scores == {"007": "6", "s002": "1.5", "s003": ""}
