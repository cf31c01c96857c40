"""The reason for a mark, as a student reads it."""

import re

from ...grader.results import Verdict
from ..document.maths import Maths, Symbol
from ..document.model import Inline

# As `follows_from` types them: a sum such as ΣFx, ΣM_A or ΣMz_A, or a symbol such as C_x.
_SYMBOL = re.compile(r"Σ([FM])([xyz]?)(?:_(\w+))?|(?<!\w)([A-Z]\d*)_([^\W_]+)(?!\w)")


def reason_text(reason: str, verdict: Verdict | None) -> tuple[Inline, ...]:
    """Set the symbols of follow-through as mathematics. Any other reason may quote the student."""
    pieces: list[Inline] = []
    end = 0
    for match in _SYMBOL.finditer(reason) if verdict == "follow_through" else ():
        total, axis, centre, letter, below = match.groups("")
        typed = match[0].removeprefix("Σ")
        row = (
            ("Σ", Symbol(total, centre + axis, typed=typed)) if total else (Symbol(letter, below),)
        )
        pieces += [reason[end : match.start()], Maths(row)]
        end = match.end()
    return (*pieces, reason[end:])
