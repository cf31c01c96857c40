"""The published cases in tests/cases; each names its source in its .expected.json."""

import json
from pathlib import Path

from kingpost.statics import load

CASES = Path(__file__).parent.parent / "cases"
NAMES = sorted(path.stem for path in CASES.glob("*.toml"))


def case(name):
    return load(CASES / f"{name}.toml")


def published(name):
    return json.loads((CASES / f"{name}.expected.json").read_text(encoding="utf-8"))
