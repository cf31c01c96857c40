import pytest
from marking_pages import MarkingPages
from small_exam import store_exam
from teaching import instructor


@pytest.fixture
def client(tmp_path):
    with instructor(tmp_path) as client:
        yield client


@pytest.fixture
def pages(client, tmp_path):
    """The small exam: 1a and 1b are worth 3 points each, and 2a is worth 4."""
    store_exam(tmp_path / "exam")
    return MarkingPages(client, tmp_path / "exam")
