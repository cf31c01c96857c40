import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kingpost.grader.online import saving
from kingpost.grader.online.saving import SAVES_COLUMNS, BoxEdits, TooManySaves, save_boxes


def new_database():
    database = sqlite3.connect(":memory:")
    database.execute(f"CREATE TABLE saves (owner, {SAVES_COLUMNS})")
    return database


def save(database, text, seen=0, page="A", sequence=0, **choice):
    edits = BoxEdits({} if text is None else {"1a": text}, {"1a": seen}, page, sequence, **choice)
    return save_boxes(database, 1, edits, datetime.now(UTC)).get("1a", ("", None))[:2]


@pytest.mark.parametrize(
    ("requests", "result"),
    [
        ([("5",), ("6", 1)], ("6", None)),
        ([("5",), ("", 1)], ("", None)),
        # A page's own earlier saves are no news to it, though their replies were lost.
        ([("5",), ("6",)], ("6", None)),
        ([("5",), ("",)], ("", None)),
        # A stale page that did not touch the box.
        ([("5",), ("", 0, "B")], ("5", None)),
        ([("5",), ("6", 1), ("5", 1, "B")], ("6", None)),
        ([("5",), ("", 1), ("5", 1, "B")], ("", None)),
        # Both touched it.
        ([("5",), ("6", 0, "B")], ("6", "5")),
        ([("5",), ("5", 0, "B")], ("5", None)),
        ([("5",), ("6", 1), ("", 1, "B")], ("", "6")),
        ([("5",), ("6", 0, "B"), ("6.5", 2, "B")], ("6.5", "5")),
        ([("5",), ("6", 0, "B"), ("5", 2, "B")], ("5", None)),
        # A request that a later one overtook, and one that is sent again after another tab's.
        ([("56", 0, "A", 2), ("5", 0, "A", 1)], ("56", None)),
        ([("5", 0, "A", 1), ("7", 1, "B", 1), ("5", 0, "A", 1)], ("7", None)),
    ],
)
def test_what_a_box_holds_after(requests, result):
    """A request is the text, the revision last seen, the page and its count."""
    with closing(new_database()) as database:
        assert [save(database, *request) for request in requests][-1] == result


@pytest.mark.parametrize(("choice", "text"), [("keep", "6"), ("restore", "5")])
def test_a_choice_settles_it_and_may_be_posted_twice(choice, text):
    with closing(new_database()) as database:
        save(database, "5")
        save(database, "6", 0, "B")
        for _ in range(2):
            assert save(database, "6", 2, "C", **{choice: "1a"}) == (text, None)


@given(st.lists(st.tuples(st.sampled_from("AB"), st.sampled_from(["load", "type", "post"]))))
def test_no_answer_is_replaced_unseen_without_being_kept(steps):
    """Two pages without scripts load, type and post in any order."""
    with closing(new_database()) as database:
        pages = {name: {"name": name, "seen": 0, "knows": "", "text": ""} for name in "AB"}
        for number, (name, step) in enumerate(steps):
            page = pages[name]
            before = saving.saved_boxes(database, 1).get("1a", saving.SavedBox())
            if step == "load":
                page.update(name=f"{name}{number}", seen=before.revision)
                page["knows"] = page["text"] = before.text
            elif step == "type":
                page["text"] = str(number)
            else:
                text, rival = save(database, page["text"], page["seen"], page["name"])
                assert text == (before.text if page["text"] == page["knows"] else page["text"])
                assert before.text in ("", text, rival, page["knows"])
                page["knows"] = page["text"]


def test_a_log_has_a_limit(monkeypatch):
    monkeypatch.setattr(saving, "MAX_SAVES", 2)
    with closing(new_database()) as database:
        assert [save(database, text)[0] for text in "122"] == ["1", "2", "2"]
        with pytest.raises(TooManySaves):
            save(database, "3")
