import shutil
from types import SimpleNamespace

import pytest
from online_exam import Tab, links_of, make_exam, right_answers, set_clock, site_of
from small_exam import read_rows

from kingpost.jobs import grade, online


@pytest.fixture(scope="session")
def generated(tmp_path_factory):
    return make_exam(tmp_path_factory.mktemp("generated"), online=None)


@pytest.fixture
def open_exam(generated, tmp_path, monkeypatch):
    """Return a function that serves a copy of the small exam, by a clock of the test's own."""

    def opened(now="2027-01-15T10:00+01:00", **settings):
        folder = shutil.copytree(generated, tmp_path / "exam")
        clock = set_clock(monkeypatch, now)
        online.open_online(folder, **{"timezone": "Europe/Oslo"} | settings)
        app = site_of(folder)

        def graded(*files, **options):
            grade(
                folder,
                [folder / "instructor/answers.sqlite", *files],
                tmp_path / "marks",
                **options,
            )
            marks, items, review = (
                read_rows(tmp_path / "marks" / f"{name}.csv")
                for name in ("marks", "items", "review")
            )
            return SimpleNamespace(
                marks={row["student_id"]: row for row in marks},
                given={(row["student_id"], row["part"]): row["given"] for row in items},
                review=[f"{row['student_id']}: {row['reason']}" for row in review],
            )

        return SimpleNamespace(
            folder=folder,
            clock=clock,
            app=app,
            graded=graded,
            right=right_answers(folder, "s1"),
            tab=lambda student="s1": Tab(app.test_client(), links_of(folder)[student]),
            row=lambda index=0: online.online_status(folder).students[index],
        )

    return opened
