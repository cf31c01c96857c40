"""Horizontal and vertical distances between joints, as sums of those that are known."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count, groupby, product

from ....common.units import printed_unit
from ....statics.free_bodies.equations import Number, value_of
from ....statics.free_bodies.geometry import Geometry
from ....statics.names import member_name
from ...document.maths import Atoms, Ratio, Symbol
from ..values import added
from .facts import Known, bracketed

_CLOSE = 1e-7


class Offsets:
    """Joints with one x, or one y, share a gridline. Dimensions and facts link the gridlines."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self.unit = geometry, printed_unit(geometry.structure.units.length)
        self.points, self.places = dict(geometry.points), dict(geometry.places)
        self._near = _CLOSE * geometry.extent
        self._lines = [self._gridlines(axis) for axis in (0, 1)]
        self._links: list[dict[str, dict[str, Known]]] = [{}, {}]
        self._found: dict[tuple[int, frozenset[str]], Known] = {}

    def offset(self, a: str, b: str, axis: int) -> Known | None:
        """Return the distance from `a` to `b` along x or y, if the figure leads to it."""
        start, end = self._lines[axis][a], self._lines[axis][b]
        if start == end:
            return Known(0.0)
        if (key := (axis, frozenset((start, end)))) in self._found:
            return self._found[key]
        if not (path := self._path(start, end, axis)):
            return None
        if len(path) == 1:
            return path[0][1]
        way = 1 if self.places[b][axis] > self.places[a][axis] else -1
        terms = []
        for (sign, row), alike in groupby(
            sorted(((way * sign, fact.row) for sign, fact in path), key=lambda term: -term[0])
        ):
            times = len(list(alike))
            terms.append((sign, (str(times), *bracketed(row)) if times > 1 else row))
        self._found[key] = self._fact(a, b, axis, added(terms), *(fact for _, fact in path))
        return self._found[key]

    def stated(self, a: str, b: str, axis: int) -> Known:
        """Do as `offset`, but give the bare number where no rule reaches it."""
        if fact := self.offset(a, b, axis):
            return fact
        bare = self._fact(a, b, axis, ())
        return bare if isinstance(bare.value, float) else Known(bare.value)

    def add_centroid(self, name: str, point: Sequence[Number], start: str, end: str) -> None:
        """Place a point a half, or one or two thirds, of the way between two joints."""
        self._add(name, point)
        for axis, joint in product((0, 1), (start, end)):
            if (span := self.stated(start, end, axis)).size:
                sixths = round(
                    6 * abs(self.places[name][axis] - self.places[joint][axis]) / span.size
                )
                top = ("2", *bracketed(span.row)) if sixths == 4 else span.row
                share = (Ratio(top, ("2" if sixths == 3 else "3",)),)
                self._link(joint, name, axis, self._fact(joint, name, axis, share, span))
            else:
                self._lines[axis][name] = self._lines[axis][start]

    def _add(self, name: str, point: Sequence[Number]) -> None:
        self.points[name], self.places[name] = tuple(point), tuple(map(value_of, point))
        self._lines[0][name] = self._lines[1][name] = name

    def _gridlines(self, axis: int) -> dict[str, str]:
        lines, last = {}, ""
        for joint in sorted(self.places, key=lambda joint: self.places[joint][axis]):
            if not last or self.places[joint][axis] - self.places[last][axis] > self._near:
                last = joint
            lines[joint] = last
        return lines

    def _apart(self, a: str, b: str, axis: int) -> Number:
        gap = self.points[b][axis] - self.points[a][axis]
        return self.geometry.number(gap if value_of(gap) > 0 else -gap)

    def _fact(self, a: str, b: str, axis: int, formula: Atoms, *needs: Known) -> Known:
        name = (
            Symbol("xy"[axis], a + b if len(a) == 1 and b[1:].isdigit() else member_name(a, b)),
        )
        return Known(self._apart(a, b, axis), name, formula, self.unit, needs)

    def _link(self, a: str, b: str, axis: int, fact: Known) -> bool:
        start, end = self._lines[axis][a], self._lines[axis][b]
        self._links[axis].setdefault(start, {})[end] = fact
        self._links[axis].setdefault(end, {})[start] = fact
        return True

    def _path(self, start: str, end: str, axis: int) -> list[tuple[int, Known]]:
        """Return the easiest chain of distances between two gridlines, each with its direction."""
        serial, seen = count(), set()
        waiting: list[tuple[float, int, str, list[tuple[int, Known]]]] = [(0, 0, start, [])]
        while waiting:
            cost, _, line, path = heappop(waiting)
            if line == end:
                return path
            if line not in seen:
                seen.add(line)
                for other, fact in self._links[axis].get(line, {}).items():
                    sign = 1 if self.places[other][axis] > self.places[line][axis] else -1
                    entry = cost + 1 + 3 * fact.effort, next(serial), other, [*path, (sign, fact)]
                    heappush(waiting, entry)
        return []

    def _all_linked(self) -> bool:
        for lines, links in zip(self._lines, self._links, strict=True):
            reached = [next(iter(lines.values()))]
            for line in reached:
                reached += [other for other in links.get(line, ()) if other not in reached]
            if len(reached) < len(set(lines.values())):
                return False
        return True
