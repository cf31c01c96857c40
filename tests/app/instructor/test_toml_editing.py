"""Edits to hand-written exam files. The expected texts are written out by hand."""

import tomllib

import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from kingpost.app.instructor.building.drafts import ExamText
from kingpost.app.instructor.building.toml_editing import with_data, with_questions
from kingpost.common.errors import InputError

HAND_WRITTEN = """\
# Mine.
seed = 'abc'
title = "Quiz"   # for week 3

# The easy one
[[questions]]
points = 1_0
family = "pratt"  # my favourite

[questions.parameters]
n = [
  4,  # short
  6,
]

# The hard one
[[questions]]
kind = "written"
text = '''
[marking]
is no table here'''

# Lenient
[marking]
tolerance = 2e-2
"""


def _changed(change, text=HAND_WRITTEN):
    data = tomllib.loads(text)
    change(data)
    return with_data(text, data)


def test_only_the_changed_value_is_rewritten():
    assert _changed(lambda data: None) == HAND_WRITTEN
    assert _changed(lambda data: data.update(title="Test")) == HAND_WRITTEN.replace("Quiz", "Test")
    edited = _changed(lambda data: data["questions"][0]["parameters"].update(n=[4, 5]))
    assert edited == HAND_WRITTEN.replace("  6,", "  5,")


def test_a_new_key_goes_above_the_next_tables_comment():
    edited = _changed(lambda data: data.update(scan=True) or data["questions"][1].update(points=3))
    expected = HAND_WRITTEN.replace("week 3\n", "week 3\nscan = true\n")
    assert edited == expected.replace("here'''\n", "here'''\npoints = 3\n")


def test_a_question_moves_and_goes_with_its_comments():
    head, easy, hard, tail = HAND_WRITTEN.split("\n\n# ")
    assert with_questions(HAND_WRITTEN, [1, 0]) == "\n\n# ".join([head, hard, easy, tail])
    added = '\n\n[[questions]]\nfamily = ["howe", "fink"]'
    edited = with_questions(HAND_WRITTEN, [1, {"family": ["howe", "fink"]}])
    assert edited == "\n\n# ".join([head, hard + added, tail])


def test_a_renamed_parameter_keeps_its_place():
    text = "[[questions]]\n[questions.parameters]\na = 1\nb = '2*a'  # twice\n"
    edited = with_data(text, {"questions": [{"parameters": {"w": 1, "b": "2*w"}}]})
    assert edited == "[[questions]]\n[questions.parameters]\nw = 1\nb = '2*w'  # twice\n"


_TEXTS = st.text(st.sampled_from("a \"'\\\n#[]=é\x01\t"), max_size=12)
_VALUES = st.recursive(
    _TEXTS | st.integers(-9, 9) | st.booleans() | st.just(0.5),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["a", "b c"]), inner, min_size=1)
    ),
    max_leaves=5,
)
_TABLES = st.dictionaries(st.sampled_from(["text", "parameters", "answers"]), _VALUES)
_LAYOUTS = (
    HAND_WRITTEN,
    'seed = 1 # kept\nquestions = [{ family = "a", parameters.n = 4 }, # too\n {family="b"}]',
    "marking.a = 0.1 # kept\n[[questions]]\n[[questions.answers]]\nname = 'A'\n[[questions]]",
    tomli_w.dumps(
        {"marking": {"a": 1}, "questions": [{"parameters": {"a": {"to": 1}}}, {"text": "x" * 99}]}
    ),
)


@given(st.sampled_from(_LAYOUTS), _TABLES, _TABLES, st.lists(st.integers(0, 1), max_size=3))
def test_any_edit_of_any_layout_is_read_back(text, marking, question, order):
    data = tomllib.loads(text)
    data["questions"][0] = question
    data["marking"] = marking | {"a": 2}
    edited = with_data(text, data)
    assert tomllib.loads(edited) == data
    moved = tomllib.loads(with_questions(edited, [*order, question]))
    assert moved["questions"] == [data["questions"][each] for each in (*order, 0)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_keeps_its_encoding_and_line_ends(tmp_path, encoding):
    (path := tmp_path / "a.toml").write_bytes('title = "Prüfung"\r\n'.encode(encoding))
    file = ExamText.read(path)
    file.replace(with_data(file.text, file.data | {"seed": 1}))
    assert path.read_bytes() == 'title = "Prüfung"\r\nseed = 1\r\n'.encode(encoding)
    with pytest.raises(InputError, match="changed elsewhere"):
        file.replace("seed = 2")
