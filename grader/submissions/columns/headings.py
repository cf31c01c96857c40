"""What a heading adds, where the cells alone cannot tell: which part, and whose number."""

import re
from collections.abc import Sequence

from ...tables.people import field_of
from ...tables.table import plain
from ..labels import Labels, Named, Target, quantity_key, split_question, written_label
from .cells import Column, KnownCells, is_sense, is_unit, member_sense

IGNORE = "ignore"

_SPELLINGS = {
    "question": "question questionnumber questionno q problem frage aufgabe pregunta domanda vraag",
    "part": "part partlabel label item box",
    "quantity": "quantity member unknown",
    "answer": """answer answers response given value typed submitted force magnitude result antwort
        reponse respuesta resposta risposta antwoord""",
    "sense": "sense tc torc tensioncompression tensionorcompression direction dir sign nature",
    "unit": "unit units",
    "time": """timestamp completiontime submitted submittedat submissiontime completed time date
        horodateur zeitstempel marcatemporal heuredefin fertigstellungszeit""",
    "started": "starttime heurededebut startzeit horadeinicio",
}
# "submitted" is a time in Canvas, so the later entry wins.
_ROLES = {word: role for role, words in _SPELLINGS.items() for word in words.split()}
# What a form adds beside each answer, and what our own key.csv and items.csv hold besides.
_BOOKKEEPING = re.compile(
    r"(?i)\[(score|feedback|commentaires|punktzahl|puntuación|comentarios)\]$"
    r"|^(points|feedback|punkte|puntos|commentaires)\s+[-–]\s"
    r"|^(total (score|points)|score( total)?|quiz feedback|last modified time|grade posted time"
    r"|exact|points|expected|credit|verdict|reason|read_as)$"
)
# Points, and the right answer, are numbers like any student's. Only their headings give them away.
_SCORE = re.compile(
    r"(auto|manual|possible|max(imum)?|total|final)?(points?|pts|scores?|marks?|grades?|credit"
    r"|outof|punkte?|punktzahl|bewertung|puntos|puntuacion|calificacion|nota|pontos|pontuacao"
    r"|punti|punteggio|voto|valutazione|punten|cijfer|poang|poeng|total|summe)"
    r"(possible|earned|awarded|total)?"
)
_RIGHT_ANSWER = re.compile(
    r"(right|correct|expected|model)(answer|response|value)|(answer)?key|expected|richtigeantwort"
    r"|musterlosung|bonnereponse|reponse(correcte|juste)|respuestacorrecta|resposta(corre[ct]+a|certa)"
    r"|risposta(corretta|esatta)|(juiste?|goede?)antwoord"
)
_REMARK = re.compile(
    r"comments?|notes?|feedback|work(ings?)?(out)?|kommentare?|comentarios?|commentaires?"
    r"|comment[io]|opmerking(en)?"
)
_WORD_ADDED = re.compile(r"[^\d*]{1,24}[:–-] \*|\* \[\D{1,24}\]")
_AFTER_NAME = re.compile(r"(?i)(?=[ _](?:sense|t/c|units?|direction)$| ?[(\[])|$")
_NAME_WITHIN = re.compile(r"(?<![\w.])(?:F_?)?[A-Z](?:-?[A-Z]|[._]?[xyzm]|_[A-Z])(?!\w)")
_LAST_WORDS = re.compile(
    r"[(\[](?:(?:in|en|em) )?([^()\[\]]+)[)\]]\W*$"
    r"|(?:^|[/_,]| in| en| em) ?(?![A-Z]{2}\b)([^\s_,()\[\]]+?)\W*$"  # MN may be a member
)
_MAXIMUM = re.compile(
    r"(?i)(?:/ ?(?=[\d.,]+$)|\bout of )(\d+(?:[.,]\d+)?)\)?$"
    r"|\((\d+(?:[.,]\d+)?) ?(?:p|marks?)\w*\.?\)$"
)


def role_of(heading: str) -> str | None:
    return _ROLES.get(plain(re.sub(r"(?<=\w) ?[(\[].*[)\]]$|(?<=\D)\d+$", "", heading)))


def is_answer_heading(cell: str, labels: Labels) -> bool:
    """Tell whether a cell could head a column, though a number alone is more likely an answer."""
    if re.fullmatch(r"\?.*|[-+\d\s.,]*|[-+]?\d+([.,]\d+.*| ?\(?([TCNP]|kN|lb|kip)\b.*)", cell):
        return False
    return bool(field_of(cell) or plain(cell) in _ROLES or labels.find(cell))


def is_meaning(text: str, labels: Labels) -> bool:
    """Tell whether the user may give a column this meaning."""
    return text == IGNORE or is_answer_heading(text, labels) or bool(labels.find(text))


def is_score(words: str) -> bool:
    return bool(_SCORE.fullmatch(plain(words)))


def is_right_answer(words: str) -> bool:
    return bool(_RIGHT_ANSWER.fullmatch(plain(words)))


def is_remark(words: str) -> bool:
    return bool(_REMARK.fullmatch(plain(words)))


def bookkeeping(columns: Sequence[Column]) -> set[Column]:
    """Return the columns that a form adds.

    After each question of a quiz come its points and its feedback, under the question's own title
    with a word added. That pattern is the same in every language.
    """
    found = {column for column in columns if _BOOKKEEPING.search(column.heading)}
    for asked, points, feedback in zip(columns, columns[1:], columns[2:], strict=False):
        added = [each.heading.replace(asked.heading, "*", 1) for each in (points, feedback)]
        if not (asked.heading and all(map(_WORD_ADDED.fullmatch, added))):
            continue
        is_points = all(re.fullmatch(r"\d\d?([.,]\d+)?( / [\d.,]+)?", c) for c in points.cells)
        is_feedback = feedback.kind == "empty" or (
            feedback.kind == "text" and not feedback.has_ticks
        )
        if is_points and is_feedback and not heading_senses(" ".join(added)):
            found |= {points, feedback}
    return found


def target_of(heading: str, known: KnownCells) -> tuple[Target, str] | None:
    """Return the part or the quantity that a heading starts with, and its other words."""
    _, rest = split_question(heading)
    found = known.labels.find(heading)
    # "Q1 A.x" names a quantity, though it starts like the label 1a.
    if (found and not re.match(r"[A-Z][._][xyzmr]\b", rest)) or not heading:
        return found
    name, beside = _AFTER_NAME.split(rest, maxsplit=1)
    if (key := quantity_key(name)) in known.quantities:
        return _named(heading, key, known), beside
    return found


def mentioned(heading: str, known: KnownCells) -> tuple[Named, str] | None:
    """Return the one quantity among a heading's words, as in "Stabkraft AB", and the others."""
    _, rest = split_question(heading)
    names = {
        key: name
        for name in _NAME_WITHIN.findall(rest)
        if (key := quantity_key(name)) in known.quantities
    }
    if len(names) != 1:
        return None
    [(key, name)] = names.items()
    return _named(heading, key, known), rest.replace(name, "")


def _named(heading: str, key: str, known: KnownCells) -> Named:
    named = Named(split_question(heading)[0], key)
    # In "3. Force in AB" the number may be the form's own.
    return Named(None, key) if re.match(r"\d+[.)] ", heading) and not known.parts(named) else named


def heading_senses(words: str) -> dict[int, str]:
    """Return the words for tension and for compression in a heading, by sign.

    >>> heading_senses("Is it in tension or compression?"), heading_senses("at joint C")
    ({1: 'tension', -1: 'compression'}, {})
    """
    long = re.findall(r"[^\W\d_]{3,}", words[:300])
    return {
        sign: word for word in long or re.findall(r"\w+", words) if (sign := member_sense(word))
    }


def one_side(words: str) -> str:
    """Return the sense or the direction that a column is for, if it is for one only."""
    senses, bare = heading_senses(words), words.strip(" _:-?()[]")
    if len(senses) == 1:
        return next(iter(senses.values()))
    return bare if not senses and is_sense(bare) else ""


def stated_unit(heading: str) -> str:
    """Return the unit that ends a heading, or else words in brackets, which may be a rarer one.

    >>> stated_unit("1a (N)"), stated_unit("1a: moment in N·m"), stated_unit("1a: force in MN")
    ('N', 'N·m', '')
    """
    _, words = written_label(heading) or ("", heading)  # in "Q1 (N)" the N is a part
    # A remark may follow it, as in "in N (3 s.f.)". Further back, a unit belongs to the question.
    endings = (
        words,
        re.sub(r" ?\([^()]*\)\W*$", "", words),
        re.sub(r"(?<=[)\]]) [\w ]{1,20}$", "", words),
    )
    found = [each for ending in endings if (each := _LAST_WORDS.search(ending[-40:]))]
    # Without brackets, only "in" or a slash shows that a unit follows.
    rarer = (each[1] or each[2] for each in found if each[1] or each[0].startswith((" ", "/")))
    return next(filter(is_unit, (each[1] or each[2] for each in found)), next(rarer, ""))


def stated_maximum(heading: str) -> float | None:
    found = _MAXIMUM.search(heading)
    return float((found[1] or found[2]).replace(",", ".")) if found else None
