"""What a section through a plane truss asks of a student, whichever side they keep."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ...statics.free_bodies.cuts import sides_of_cuts
from ...statics.structure import PointLoad, Structure
from .measures import places

_TINY = 1e-9


class CutClass(NamedTuple):
    needs_reactions: bool  # there is a support on each side
    outside_forces: int  # the components of the loads and reactions on the side with fewer
    members: int
    sloping: int  # of those members
    angles: int  # the different slopes among them
    parallel: int  # pairs of them, which leave a sum of forces
    off_truss: int  # pairs whose lines meet at no joint, so that the moment centre must be found


class Cuts:
    """The sections of one structure."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._ends = {member.name: (member.start, member.end) for member in structure.members}
        self._points = {name: complex(at[0], at[-1]) for name, at in places(structure).items()}
        self._sides = list(sides_of_cuts(structure, self._ends))
        self._outside = Counter(
            {each.joint: len(each.restrains) or 1 for each in structure.supports}
        )
        for load in structure.loads:
            if isinstance(load, PointLoad):
                self._outside[load.at] += sum(map(bool, load.force))

    def of_three(self) -> list[tuple[str, ...]]:
        """Return each three members that part the truss, and do not just free one joint."""
        place = {name: index for index, name in enumerate(self._ends)}
        pins = {support.joint for support in self._structure.supports if support.kind == "pin"}
        found = {
            tuple(sorted(cut, key=place.__getitem__))
            for side, cut in self._sides
            if len(cut) == 3
            # The ground between two pins acts as a member, but one that no section may cut.
            if pins.isdisjoint(side) or pins.issubset(side)
            if not set.intersection(*[set(self._ends[name]) for name in cut])
        }
        return sorted(found, key=lambda cut: [place[name] for name in cut])

    def class_of(self, members: Collection[str]) -> CutClass | None:
        """Return the class of the easiest section through all of `members`, if there is one."""
        through = [(side, cut) for side, cut in self._sides if cut.issuperset(members)]
        fewest = min((len(cut) for _, cut in through), default=0)
        return min((self._class(*each) for each in through if len(each[1]) == fewest), default=None)

    def has(self, wanted: CutClass) -> bool:
        return any(
            self._class(side, cut) == wanted
            for side, cut in self._sides
            if len(cut) == wanted.members
            and sum(self._outside[joint] for joint in side) == wanted.outside_forces
        )

    def _class(self, side: Sequence[str], cut: Collection[str]) -> CutClass:
        lines = [self._line(name) for name in cut]
        slopes = [round(abs(way.real), 6) for _, way in lines]
        sloping = [slope for slope in slopes if 0 < slope < 1]
        centres = list(_meetings(lines))
        size = max(map(abs, self._points.values()))
        return CutClass(
            needs_reactions=any(support.joint in side for support in self._structure.supports),
            outside_forces=sum(self._outside[joint] for joint in side),
            members=len(cut),
            sloping=len(sloping),
            angles=len(set(sloping)),
            parallel=len(cut) * (len(cut) - 1) // 2 - len(centres),
            off_truss=sum(
                all(abs(centre - joint) > _TINY * size for joint in self._points.values())
                for centre in centres
            ),
        )

    def _line(self, member: str) -> tuple[complex, complex]:
        """Return a point of a member, and its direction as a unit vector."""
        start, end = (self._points[joint] for joint in self._ends[member])
        return start, (end - start) / (abs(end - start) or 1)


_latest: list[tuple[Structure | None, Cuts | None]] = [(None, None)]


def cuts_of(structure: Structure) -> Cuts:
    """Return a structure's sections. A draw asks for them often, so the latest are kept."""
    known, cuts = _latest[0]
    if known is not structure or cuts is None:
        _latest[0] = structure, (cuts := Cuts(structure))
    return cuts


def _meetings(lines: Sequence[tuple[complex, complex]]) -> Iterator[complex]:
    for (start, way), (other_start, other_way) in combinations(lines, 2):
        if abs(sine := (way.conjugate() * other_way).imag) > _TINY:
            yield start + way * ((other_start - start).conjugate() * other_way).imag / sine
