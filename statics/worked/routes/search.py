"""Putting free bodies in an order in which each can be solved from the ones before it."""

from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from heapq import heappop, heappush
from itertools import combinations, count
from typing import NamedTuple

from ...free_bodies.free_body import FreeBody
from ...free_bodies.geometry import TINY
from ...free_bodies.sums import Chosen, Sum, basic_sums, findable, solved_together, sums_avoiding

MAX_TRIMMED = 30  # moves; trying each one's removal grows with the square


class PlannedStep(NamedTuple):
    """One step before it is written: a free body, or several with their equations settled."""

    parts: tuple[FreeBody, ...]
    together: tuple[Chosen, ...] = ()
    carried: str = ""  # the unknown that all of `together` but the last are solved in terms of
    mirrored: tuple[tuple[str, str], ...] = ()  # each force that symmetry gives, and its image

    def finds(self, known: Container[str]) -> list[str]:
        if self.mirrored:
            return [name for name, image in self.mirrored if image in known and name not in known]
        if not self.together:
            return findable(self.parts[0], known)
        names = [name for _, solves in self.together for name in solves]
        rest = [n for s, _ in self.together for n in s.among(s.part.columns) if n not in names]
        ready = all(name in known for name in rest) and not any(name in known for name in names)
        return list(names) if ready else []


# How costly a free body is, given whether it would be solved completely. The least goes first.
Cost = Callable[[FreeBody, bool], float]


class Search:
    """Finds quantities in order of cost, and remembers the moves that each one rests on.

    With `cumulative`, a move also costs what it rests on, so each quantity comes by a short route.
    A force's mirror image in `twins` is found with it.
    """

    def __init__(
        self,
        known: Iterable[str],
        cost: Cost,
        cumulative: bool,
        twins: Mapping[str, str] | None = None,
    ) -> None:
        self.cost, self.cumulative, self.twins = cost, cumulative, twins or {}
        self.rests_on: dict[str, frozenset[int]] = dict.fromkeys(known, frozenset())
        self.moves: list[tuple[PlannedStep, float]] = []
        self.parts: dict[FreeBody, bool] = {}  # and whether each may be solved only in part
        self._holding: dict[str, list[FreeBody]] = {}
        self._offers: list[tuple[float, int, FreeBody, float, list[str], frozenset[int]]] = []
        self._serial = count()

    def add(self, parts: Iterable[FreeBody], in_part: bool = True) -> None:
        for part in parts:
            for name in () if part in self.parts else part.columns:
                self._holding.setdefault(name, []).append(part)
            self.parts[part] = in_part
            self._offer(part)

    def run(self, wanted: Collection[str]) -> bool:
        """Go on until all that is `wanted` is found or no part gives more, and say which."""
        missing = set(wanted).difference(self.rests_on)
        while missing and self._offers:
            _, _, part, cost, names, rests_on = heappop(self._offers)
            if fresh := [name for name in names if name not in self.rests_on]:
                self._record(PlannedStep((part,)), cost, fresh, rests_on)
                missing.difference_update(fresh, map(self.twins.get, fresh))
        return not missing

    def force(self, move: PlannedStep) -> None:
        self._record(move, 2.0, move.finds(self.rests_on), self._basis(move.parts))

    def route(self, wanted: Iterable[str]) -> list[PlannedStep]:
        if not self.cumulative:
            return [move for move, _ in self.moves]
        used = frozenset().union(*[self.rests_on.get(name, ()) for name in wanted])
        return [self.moves[index][0] for index in sorted(used)]

    def _basis(self, parts: Iterable[FreeBody]) -> frozenset[int]:
        names = [name for part in parts for name in part.columns] if self.cumulative else []
        return frozenset().union(*[self.rests_on.get(name, ()) for name in names])

    def _offer(self, part: FreeBody) -> None:
        unknowns = len(part.unknowns(self.rests_on))
        if not unknowns or (unknowns > len(part.geometry.origin) and not self.parts[part]):
            return
        names = findable(part, self.rests_on)
        if len(names) == unknowns or (names and self.parts[part]):
            cost = self.cost(part, len(names) == unknowns)
            rests_on = self._basis([part])
            total = cost + sum(self.moves[index][1] for index in sorted(rests_on))
            heappush(self._offers, (total, next(self._serial), part, cost, names, rests_on))

    def _record(
        self, move: PlannedStep, cost: float, names: list[str], rests_on: frozenset[int]
    ) -> None:
        move.parts[0].geometry.time_limit.tick()
        names = [*names, *(self.twins[name] for name in names if name in self.twins)]
        self.rests_on |= dict.fromkeys(names, rests_on | {len(self.moves)})
        self.moves.append((move, cost))
        for part in dict.fromkeys(p for name in names for p in self._holding.get(name, ())):
            self._offer(part)


def in_turn(
    moves: Iterable[PlannedStep], known: Iterable[str]
) -> list[tuple[PlannedStep, list[str]]]:
    """Let each move find all that it can, and leave out those that find nothing."""
    found, outcomes = set(known), []
    for move in moves:
        if names := move.finds(found):
            found.update(names)
            outcomes.append((move, names))
    return outcomes


def reaches(moves: Iterable[PlannedStep], known: Collection[str], wanted: Iterable[str]) -> bool:
    return set(wanted) <= {*known, *(name for _, names in in_turn(moves, known) for name in names)}


def trimmed(
    moves: list[PlannedStep], known: Collection[str], wanted: Collection[str]
) -> list[PlannedStep]:
    """Drop the moves that others make needless, and take the whole body first, as books do."""
    whole = [move for move in moves if move.parts[0].kind == "whole" and not move.together]
    if reaches(whole[:1] + moves, known, wanted):
        moves = [move for move, _ in in_turn(whole[:1] + moves, known)]
    if len(moves) <= MAX_TRIMMED:
        # Joints go first, since a section or a body that stays will often find their forces too.
        order = sorted(range(len(moves)), key=lambda i: not moves[i].parts[0].is_particle)
        kept = dict(enumerate(moves))
        for index in order:
            if reaches([move for i, move in kept.items() if i != index], known, wanted):
                del kept[index]
        moves = list(kept.values())
    # In a frame, a pin only passes forces on, so it waits until the bodies are done.
    pins_last = sorted(moves, key=lambda move: move.parts[0].is_particle)
    is_frame = any(move.parts[0].bodies for move in moves)
    return pins_last if is_frame and reaches(pins_last, known, wanted) else moves


def paired(parts: Iterable[FreeBody], known: Container[str]) -> PlannedStep | None:
    """Find two free bodies that each give an equation in the same two unknowns."""
    by_unknowns: dict[tuple[str, ...], list[Sum]] = {}
    for part in parts:
        part.geometry.time_limit.check()
        unknowns = part.unknowns(known)
        for equation in sums_avoiding(part, unknowns) if len(unknowns) > 1 else ():
            if len(names := equation.among(unknowns)) == 2:
                by_unknowns.setdefault(tuple(sorted(names)), []).append(equation)
    pairs = [
        (a, b, (u, v))
        for (u, v), equations in by_unknowns.items()
        for a, b in combinations(equations, 2)
        if abs(a.coefficient(u) * b.coefficient(v) - a.coefficient(v) * b.coefficient(u)) > TINY
    ]
    if not pairs:
        return None
    a, b, both = min(pairs, key=lambda pair: pair[0].effort + pair[1].effort)
    return PlannedStep(tuple(dict.fromkeys((a.part, b.part))), ((a, ()), (b, both)))


def simultaneous(
    parts: Sequence[FreeBody], known: Container[str], fixed: Container[str]
) -> PlannedStep | None:
    """Solve at once all equations that hold only forces which statics fixes."""
    sums: list[Sum] = []
    names: dict[str, None] = {}
    for part in parts:
        unknowns = part.unknowns(known)
        for equation in basic_sums(part):
            if (held := equation.among(unknowns)) and all(name in fixed for name in held):
                sums.append(equation)
                names |= dict.fromkeys(held)
    together = solved_together(sums, list(names))
    if not together:
        return None
    return PlannedStep(
        tuple(dict.fromkeys(equation.part for equation, _ in together)), tuple(together)
    )
