from types import SimpleNamespace

import pytest
from hypothesis import settings

from kingpost.app import main

settings.register_profile("quick", derandomize=True, deadline=None, database=None, max_examples=150)
settings.register_profile("long", deadline=None, database=None, max_examples=20_000)
settings.load_profile("quick")


@pytest.fixture
def kingpost(capsys):
    """Run a command line in this process; the result has `code`, `out` and `err`."""

    def run(*words):
        capsys.readouterr()
        code = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run
