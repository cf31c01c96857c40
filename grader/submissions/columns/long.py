"""A table with a row for each answer."""

import re
from collections.abc import Sequence

from ...tables.people import is_record_heading
from ..labels import quantity_key, split_question
from .beside import side_pairs
from .cells import Column, KnownCells
from .found import Columns, two_readings
from .headings import is_remark, one_side, role_of
from .keys import could_be_points, has_usual_points
from .wide import could_be_answers


def find_roles(columns: Sequence[Column], known: KnownCells, found: Columns) -> bool:
    """Fill in the roles of a long table, if this is one."""
    roles: dict[str, Column] = {}
    for column in sorted(columns, key=lambda column: not column.given):
        if role := role_of(column.heading):
            roles.setdefault(role, column)
    is_headed = "answer" in roles and bool(roles.keys() & {"part", "quantity", "question"})
    if (
        not is_headed
        and (question := roles.get("question"))
        and not question.mostly(_names(cell, known) for cell in question.cells)
    ):
        del roles["question"]  # Q1 may head answers
    if not _add_naming(roles, [c for c in columns if not c.given], known):
        return False
    rest = [
        c
        for c in columns
        if c not in roles.values() and not is_record_heading(c.heading) and not is_remark(c.heading)
    ]
    like = [column for column in rest if could_be_answers(column)]
    for pair in list(side_pairs(rest).items())[:1]:
        if "answer" not in roles and not any(
            column not in pair and not could_be_points(column) for column in like
        ):
            roles["answer"] = pair[0]
        if roles.get("answer") in pair or all(column.has_ticks for column in pair):
            found.sides = {column.index: one_side(column.heading) for column in pair}
            columns, rest, like = (
                [c for c in each if c not in pair] for each in (columns, rest, like)
            )
    if "answer" not in roles:
        likeliest = [column for column in like if not could_be_points(column)] or like
        if not likeliest:
            return False
        if likeliest[1:]:
            raise two_readings(likeliest[0], likeliest[1], "the answers")
        roles["answer"] = likeliest[0]
        if could_be_points(likeliest[0]):
            found.doubt(likeliest[0], "was taken for the answers, but may be points", "answer")
    answers = roles["answer"]
    if (
        is_headed
        and not answers.given
        and has_usual_points(answers)
        and len([c for c in answers.cells if c != "0"]) > 3
    ):
        found.doubt(answers, "was marked, but looks more like points than answers", "answer")
    for column in like:
        if (
            column is not answers
            and (not is_headed or not could_be_points(column) or role_of(column.heading))
            and any(row.cell(column.index) != row.cell(answers.index) for row in column.rows)
        ):
            found.doubt(column, f"was not marked, since column {answers} holds the answers")
    for role in ("sense", "unit"):
        like = [column for column in rest if column.kind == role]
        if role not in roles and len(like) == 1:
            roles[role] = like[0]
            if role == "sense" and len(set(like[0].cells)) == 1 and len(like[0].cells[0]) == 1:
                found.doubt(like[0], "was taken for the senses, but may be a section or a grade")
    found.guessed = not is_headed
    found.roles |= {role: column.index for role, column in roles.items()}
    found.unused += [column for column in columns if column not in roles.values()]
    return True


def _add_naming(roles: dict[str, Column], columns: Sequence[Column], known: KnownCells) -> bool:
    """Find by their cells the columns that say which part a row answers."""

    def first(test: str) -> Column | None:
        free = (c for c in columns if c not in roles.values() or c is roles.get("question"))
        return next(
            (c for c in free if c.mostly(_names(cell, known) == test for cell in c.cells)), None
        )

    if not roles.keys() & {"part", "quantity"}:
        if labelled := first("label"):
            roles["part" if labelled is not roles.get("question") else "question"] = labelled
        elif quantity := first("quantity"):
            roles["quantity"] = quantity
            if quantity is roles.get("question"):
                del roles["question"]
        elif (lettered := first("letter")) and len(set(lettered.cells)) > 1:
            roles["part"] = lettered
    part = roles.get("part")
    is_whole = part and part.mostly(_names(cell, known) == "label" for cell in part.cells)
    if "question" not in roles and not is_whole:
        # Bare numbers are questions only just before the parts. Anywhere else they may be answers.
        naming = part or roles.get("quantity")
        numbered = first("question")
        if numbered and (
            (naming and numbered.index == naming.index - 1) or numbered.kind == "text"
        ):
            roles["question"] = numbered
    return bool(roles.keys() & {"part", "quantity", "question"})


def _names(cell: str, known: KnownCells) -> str:
    """Return how a cell names a part, if it does."""
    question, rest = split_question(cell)
    if question is not None and not rest:
        return "question" if question < len(known.labels.parts) else ""
    if (
        known.labels.find(cell)
        and re.search(r"(?i)\d ?\(?[a-z]", cell)
        and (cell.lower() in known.labels.slots or known.kind_of(cell) == "text")
    ):
        return "label"
    if re.fullmatch(r"\(?[a-z]\)?", cell):
        return "letter"
    return "quantity" if quantity_key(rest) in known.quantities else ""
