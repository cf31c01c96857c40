import pytest
from scanned_exam import FIRST, SECOND, ScannedExam


@pytest.fixture(autouse=True)
def _one_process(monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "1")


@pytest.fixture(scope="session")
def exam(tmp_path_factory):
    return ScannedExam.make(tmp_path_factory.mktemp("scanned"))


@pytest.fixture(scope="session")
def first(exam):
    """The first student's page 2."""
    return exam.page(FIRST)


@pytest.fixture(scope="session")
def second(exam):
    return exam.page(SECOND, sheet=1)
