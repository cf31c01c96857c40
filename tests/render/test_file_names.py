import re

from printed import HOSTILE, NAMES

from kingpost.generator.exam import Sheet, Student
from kingpost.render.file_names import file_stems


def sheets(*students):
    return [Sheet(f"CODE{index}", student) for index, student in enumerate(students)]


def test_a_file_is_named_by_id_and_name():
    stems = file_stems(sheets(Student("007", "Zoë O'Brien"), Student("8", "Иван"), None))
    assert list(stems.values()) == ["007_Zoe-O-Brien", "8", "spare_CODE2"]


def test_any_text_gives_a_safe_name_of_its_own():
    ids = [*HOSTILE, *NAMES, "", ".", "a/b", "a.b", "A B", "NUL", "com1", "x" * 900, "x" * 901]
    stems = file_stems(sheets(*(Student(text) for text in ids))).values()
    assert len({stem.lower() for stem in stems}) == len(ids)
    for stem in stems:
        assert re.fullmatch(r"[A-Za-z0-9][\w-]{0,110}", stem, re.ASCII)
        assert stem.lower() not in ("nul", "com1")


def test_the_order_of_the_roster_does_not_matter():
    clashing = sheets(Student("a/b"), Student("a.b"))
    assert file_stems(clashing) == file_stems(clashing[::-1])
