"""The names of quantities: `AB`, `A.x`, `C.x@ABC`."""

from typing import NamedTuple


class NameParts(NamedTuple):
    subject: str  # a joint; or the whole name of a member, cable or unknown
    component: str  # x, y, z, r, n, m, mx, my, mz; or empty
    body: str  # the body that a pin force acts on; or empty


def member_name(start: str, end: str) -> str:
    return start + end if len(start) == len(end) == 1 else f"{start}-{end}"


def split_name(quantity: str) -> NameParts:
    """Take a quantity's name apart.

    >>> split_name("C.x@ABC")
    NameParts(subject='C', component='x', body='ABC')
    """
    head, _, body = quantity.partition("@")
    subject, _, component = head.partition(".")
    return NameParts(subject, component, body)
