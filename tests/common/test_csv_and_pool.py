import csv
import math

import pytest

from kingpost.common.files.csv_files import write_csv
from kingpost.common.pool import in_parallel
from kingpost.statics import InputError


def test_csv_guards_formulas_and_keeps_numbers_and_accents(tmp_path):
    write_csv(tmp_path / "a.csv", [["=1+1", " @x", "-34.6", -2, "Zoë"]])
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [["'=1+1", "' @x", "-34.6", "-2", "Zoë"]]


def test_the_pool_keeps_the_order(monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "2")
    assert list(in_parallel(math.isqrt, (n * n for n in range(40)))) == list(range(40))


def test_a_bad_job_count_is_refused(monkeypatch):
    monkeypatch.setenv("KINGPOST_JOBS", "all")
    with pytest.raises(InputError, match="KINGPOST_JOBS is 'all'"):
        list(in_parallel(abs, [1]))
