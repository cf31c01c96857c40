"""Sharing a sheet's pages among its questions. Lengths are in points.

Printed sheets of scan layout 2 depend on every step here: to change one, keep a copy for them.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

_WORTH_STARTING = 100  # the least working below a question that then runs on to the next page
_LEAST_RUN_ON = 70
_NEGLIGIBLE = 15
_FORGONE = 0.25  # of working that we estimated, rather than run on to another page


class RoomNeeded(NamedTuple):
    statement: float  # all that stands above the working
    working: float
    is_exact: bool  # the instructor set it, so it is neither cut short nor stretched
    keeps_whole: bool = False  # it starts a new page if it then need not run on
    strips: Sequence[float] = ()  # each part's boxes, where they stand below the working
    head: float = 0  # above the first of those on a page


class PageShare(NamedTuple):
    """One question's share of one page."""

    question: int
    kind: Literal["question", "answers", "working"]  # the last two continue it
    printed: float
    working: float
    strips: range = range(0)


def paged(
    needs: Sequence[RoomNeeded], height: float, heading: float, opening: float = 0
) -> list[list[PageShare]]:
    """Return each page's sections, with what room is left over shared among their working.

    A page has this `height`, less the `opening` on the first. A section that continues a question
    starts with a `heading`.
    """
    pages: list[list[PageShare]] = [[]]

    def free(page: int) -> float:
        taken = sum(section.printed + section.working for section in pages[page])
        return height - taken - opening * (pages[page] is pages[0])

    for index, need in enumerate(needs):
        # Neither the opening nor a question that takes no working should have a page to itself.
        is_idle = sum(section.working for section in pages[-1]) < _WORTH_STARTING
        must_share = not index or (is_idle and not need.keeps_whole)
        if free(-1) < height and not _starts_in(free(-1), need, height, must_share):
            pages.append([])
        first, *others = _sections(index, need, free(-1), height, heading)
        pages[-1].append(first)
        pages += [[section] for section in others]
    return [_stretched(page, free(number), needs) for number, page in enumerate(pages)]


def _printed(need: RoomNeeded) -> float:
    return need.statement + (need.head + sum(need.strips) if need.strips else 0)


def _is_enough(short: float, need: RoomNeeded) -> bool:
    return short <= (_NEGLIGIBLE if need.is_exact else _FORGONE * need.working)


def _starts_in(free: float, need: RoomNeeded, height: float, must_share: bool) -> bool:
    room = free - _printed(need)
    if room >= 0 and (must_share or _is_enough(need.working - room, need)):
        return True
    if not _is_enough(need.working - (height - _printed(need)), need):  # it runs on anyway
        return room >= _WORTH_STARTING
    return room >= _WORTH_STARTING and free > 0.6 * height and not need.keeps_whole


def _sections(
    index: int, need: RoomNeeded, free: float, height: float, heading: float
) -> Iterator[PageShare]:
    """Yield a section that starts in the `free` room, and one for each further page."""
    if _printed(need) <= free or not need.strips:
        first = min(_printed(need), free)
        sections = [PageShare(index, "question", first, 0, range(len(need.strips)))]
    else:
        sections = [PageShare(index, "question", min(need.statement, free), 0)]
        for strips in shared_evenly(need.strips, height - heading - need.head):
            printed = heading + need.head + sum(need.strips[strip] for strip in strips)
            sections.append(PageShare(index, "answers", printed, 0, strips))
    wanted = need.working
    for section in sections:
        given = min(wanted, (free if section.kind == "question" else height) - section.printed)
        wanted -= given
        yield section._replace(working=given)
    if not need.is_exact and need.working < _WORTH_STARTING:  # a line or two is worth no page
        return
    while not _is_enough(wanted, need):
        given = min(max(wanted, _LEAST_RUN_ON), height - heading)
        wanted -= given
        yield PageShare(index, "working", heading, given)


def shared_evenly(strips: Sequence[float], room: float) -> list[range]:
    """Evenly, since a last row alone on its page would be overlooked."""
    share, pages = sum(strips) / math.ceil(sum(strips) / room), [range(1)]
    for place, strip in enumerate(strips[1:], 1):
        used = sum(strips[pages[-1].start : place])
        if used > share - 1 or used + strip > room:
            pages.append(range(place, place))
        pages[-1] = range(pages[-1].start, place + 1)
    return pages


def _stretched(page: list[PageShare], free: float, needs: Sequence[RoomNeeded]) -> list[PageShare]:
    shares = [0 if needs[each.question].is_exact else each.working + 1 for each in page]
    return [
        each._replace(working=each.working + free * share / sum(shares)) if share else each
        for each, share in zip(page, shares, strict=True)
    ]
