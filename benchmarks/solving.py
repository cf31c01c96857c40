"""Exact solves of fresh Pratt trusses, beside sympy's Truss and anaStruct, and how they scale."""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from anastruct import SystemElements
from sympy.physics.continuum_mechanics.truss import Truss

from kingpost.statics import from_data, solve

Data = dict[str, Any]


def pratt(panels: int, rng: random.Random) -> Data:
    """Return a bridge of 4 × panels − 3 members whose diagonals have an irrational length."""
    while True:
        width, height = rng.randint(2, 200), rng.randint(2, 200)
        if (width**2 + height**2) ** 0.5 % 1:
            break
    low, top = ([f"{chord}{i}" for i in range(panels + 1)] for chord in "LU")
    inner = range(1, panels)
    members = [*pairwise(low), *pairwise(top[1:-1]), (low[0], top[1]), (top[-2], low[-1])]
    members += [(low[i], top[i]) for i in inner]
    members += [
        (top[i], low[i + 1]) if 2 * i < panels else (low[i], top[i + 1]) for i in inner[:-1]
    ]
    joints = {name: [i * width, 0] for i, name in enumerate(low)}
    return {
        "joints": joints | {top[i]: [i * width, height] for i in inner},
        "members": [list(ends) for ends in members],
        "supports": {low[0]: "pin", low[-1]: "roller"},
        "loads": [{"at": low[i], "force": [0, -rng.randint(1, 99)]} for i in inner],
    }


def with_kingpost(data: Data) -> list[Any]:
    quantities = solve(from_data(data)).quantities
    return [quantity.exact for quantity in quantities.values()]


def with_sympy(data: Data) -> list[Any]:
    truss = Truss()
    truss.add_node(*[(name, x, y) for name, (x, y) in data["joints"].items()])
    truss.add_member(*[(a + b, a, b) for a, b in data["members"]])
    kinds = {"pin": "pinned", "roller": "roller"}
    truss.apply_support(*[(joint, kinds[kind]) for joint, kind in data["supports"].items()])
    truss.apply_load(*[(load["at"], -load["force"][1], 270) for load in data["loads"]])
    truss.solve()
    return list(truss.internal_forces.values())


def with_anastruct(data: Data) -> list[Any]:
    system, joints = SystemElements(), data["joints"]
    for a, b in data["members"]:
        system.add_truss_element([joints[a], joints[b]])
    pin, roller = (system.find_node_id(joints[joint]) for joint in data["supports"])
    system.add_support_hinged(pin)
    system.add_support_roll(roller)
    for load in data["loads"]:
        system.point_load(system.find_node_id(joints[load["at"]]), Fy=load["force"][1])
    system.solve()
    return [element["Nmax"] for element in system.get_element_results()]


def seconds(solver: Callable[[Data], list[Any]], trusses: list[Data]) -> float:
    """Return the mean processor time from plain data to every force. None is solved twice."""
    started = time.process_time()
    for data in trusses:
        solver(data)
    return (time.process_time() - started) / len(trusses)


def measure() -> Iterator[str]:
    rng = random.Random(1)
    first = pratt(6, rng)
    for peer in (with_sympy, with_anastruct):
        for ours, theirs in zip(with_kingpost(first), peer(first), strict=False):
            assert abs(abs(ours) - abs(theirs)) < 1e-4 * (1 + abs(ours)), "the solvers disagree"
    # Short rounds in turn, so that a slow spell of the machine falls on all three alike.
    solvers = {with_kingpost: 100, with_sympy: 3, with_anastruct: 15}
    rounds = [
        [seconds(solver, [pratt(6, rng) for _ in range(n)]) for solver, n in solvers.items()]
        for _ in range(9)
    ]
    ours, *peers = map(statistics.median, zip(*rounds, strict=True))
    yield f"21-member truss, exact: {ours * 1e3:.2f} ms"
    for name, theirs, aim in zip(("sympy's Truss", "anaStruct"), peers, (100, 8), strict=True):
        yield f"  {name}: {theirs * 1e3:.1f} ms, {theirs / ours:.1f} times ours (aim: {aim})"
    small, large = (seconds(with_kingpost, [pratt(n, rng) for _ in range(15)]) for n in (51, 501))
    yield (
        f"201 members: {small * 1e3:.1f} ms; 2,001 members: {large * 1e3:.0f} ms, "
        f"{large / small:.1f} times as long (aim: 20 or less)"
    )


if __name__ == "__main__":
    print(*measure(), sep="\n")
