"""The routes that a student is likely to take: the worked solution's, and joints from each end."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..free_bodies.equations import SolvedTogether, systems
from ..free_bodies.free_body import FreeBodies
from ..free_bodies.terms import written_out
from ..names import Phrase
from ..worked.routes.strategies import from_one_end
from ..worked.steps import Working

_MOST_JOINTS = 60  # no truss worked by hand has more


class Stage(NamedTuple):
    """The work on one free body; or on none, where symmetry gives the forces."""

    body: Phrase
    systems: Sequence[SolvedTogether]


Route = Sequence[Stage]


def systems_of(route: Route) -> list[SolvedTogether]:
    return [system for stage in route for system in stage.systems]


def found_by(route: Route) -> list[str]:
    return [name for system in systems_of(route) for name in system[-1].solves]


def worked_route(working: Working) -> Route:
    return [
        Stage(step.free_bodies[-1].phrase if step.free_bodies else (), [*systems(step.equations)])
        for step in working.steps
    ]


def routes_by_joints(parts: FreeBodies) -> Iterator[Route]:
    """Yield the method of joints from each end of a determinate plane truss."""
    structure, places = parts.structure, parts.geometry.places
    plain = structure.dimension == 2 and not (structure.bodies or structure.unknowns)
    if plain and len(places) <= _MOST_JOINTS:
        xs, ys = zip(*places.values(), strict=True)
        upright = max(ys) - min(ys) > max(xs) - min(xs)
        ordered = sorted(places, key=lambda joint: places[joint][upright])
        for start in (ordered[0], ordered[-1]):
            yield [
                Stage(chosen[0][0].part.phrase, [*systems([written_out(*each) for each in chosen])])
                for chosen in from_one_end(parts, start)
            ]
