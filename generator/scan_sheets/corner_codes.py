"""What the QR code in each corner of a page says. None of it is personal."""

import base64
import hashlib
import re
from typing import NamedTuple

from ..codes import is_valid
from ..exam import Exam

# Sixteen capitals and digits fit the smallest QR code, with a quarter of it to spare for damage.
_TEXT = re.compile(r"K([A-Z2-7]{5})([A-Z]{6})([0-9]{3})([0-3])")


class CornerCode(NamedTuple):
    exam: str  # from `exam_id`
    variant: str
    page: int  # within the sheet, from 1
    corner: int  # 0 top left, 1 top right, 2 bottom left, 3 bottom right

    @property
    def text(self) -> str:
        return f"K{self.exam}{self.variant}{self.page:03}{self.corner}"


def read_corner_code(text: str) -> CornerCode | None:
    """Undo `CornerCode.text`. Return None for a code that is not one of ours.

    >>> read_corner_code("KAB2CDBBBBBW0023"), read_corner_code("https://example.edu")
    (CornerCode(exam='AB2CD', variant='BBBBBW', page=2, corner=3), None)
    """
    found = _TEXT.fullmatch(text)
    if not found or not is_valid(found[2]) or not int(found[3]):
        return None
    return CornerCode(found[1], found[2], int(found[3]), int(found[4]))


def exam_id(exam: Exam) -> str:
    """Return five characters for the exam's problems and all else that places its boxes.

    So a page is never read with the boxes of another printing. The title, the instructions, the
    marks and the class play no part. An exam that cannot be scanned has an empty id.
    """
    if exam.scan is None:
        return ""
    problems = exam.reprinting or exam.fingerprint
    identity = f"{problems} {exam.paper} {exam.scan.version} {exam.scan.figures}"
    if exam.scan.version > 1:
        identity += f" {exam.scan.id_top} {list(map(list, exam.scan.allowances))}"
    return base64.b32encode(hashlib.sha256(identity.encode()).digest())[:5].decode()
