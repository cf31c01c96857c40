"""Seeded random structures, and a float solver that shares no code with Kingpost's."""

import itertools
import math
import random

import numpy as np


def _points(rng, names, dimension):
    grid = list(itertools.product(range(9), repeat=dimension))
    return {name: list(p) for name, p in zip(names, rng.sample(grid, len(names)), strict=True)}


def _force(rng, dimension):
    return [rng.randint(-9, 9) for _ in range(dimension)]


def random_truss(seed, dimension=2):
    """Splitting bars as well as adding joints gives compound and complex trusses too."""
    rng = random.Random(seed)
    names = list("ABCDEFGHIJK"[: rng.randint(4, 11)])
    bars = list(itertools.combinations(names[:3], 2))
    for count, name in enumerate(names[3:], 3):
        ends = rng.sample(names[:count], dimension)
        if dimension == 2 and rng.random() < 0.4:
            ends = list(bars.pop(rng.randrange(len(bars))))
            ends.append(rng.choice([n for n in names[:count] if n not in ends]))
        bars += [(end, name) for end in ends]
    a, b, c = rng.sample(names, 3)
    if dimension == 3:
        supports = {a: "pin", b: {"restrains": ["y", "z"]}, c: {"restrains": ["z"]}}
    elif rng.random() < 0.25:
        supports = {a: "pin", b: "pin"}
        bars.pop(rng.randrange(len(bars)))
    else:
        supports = {a: "pin", b: {"type": "roller", "angle": rng.choice([90, 90, 0, 30, 110])}}
    return {
        "joints": _points(rng, names, dimension),
        "members": ["".join(bar) for bar in bars],
        "supports": supports,
        "loads": [{"at": at, "force": _force(rng, dimension)} for at in rng.sample(names, 2)],
    }


FRAMES = [
    ({"one": "ADC", "two": "CEB"}, [], {"A": "pin", "B": "pin"}),
    ({"one": "ADC", "two": "CEB"}, ["DE"], {"A": "pin", "B": "roller"}),
    ({"one": "ADC", "two": "CEB"}, [], {"A": "fixed", "B": {"type": "roller", "angle": 60}}),
    ({"one": "ADC", "two": "CEB", "three": "DEF"}, [], {"A": "pin", "B": "roller"}),
    ({"one": "AFB", "two": "BDC", "three": "EDG"}, ["EF"], {"A": "pin", "C": "pin"}),
    ({"one": "ADC", "two": "CEB", "three": "CFG"}, ["DF"], {"A": "pin", "B": "pin"}),
    ({"one": "ABCD"}, ["BE"], {"A": "pin", "E": "pin"}),
]


def random_frame(seed):
    rng = random.Random(seed)
    bodies, members, supports = FRAMES[seed % len(FRAMES)]
    names = sorted(set("".join([*bodies.values(), *members])))
    body = rng.choice(list(bodies))
    start, end = rng.sample(bodies[body], 2)
    spread = [_force(rng, 2), _force(rng, 2)]
    return {
        "joints": _points(rng, names, 2),
        "members": members,
        "bodies": {name: list(joints) for name, joints in bodies.items()},
        "supports": supports,
        "loads": [
            {"at": rng.choice(names), "force": _force(rng, 2)},
            {"at": start, "on": body, "force": _force(rng, 2)},
            {"on": rng.choice(list(bodies)), "couple": rng.randint(-9, 9)},
            {"on": body, "from": start, "to": end, "distributed": spread},
        ],
    }


def float_solution(data):
    """Return the status and the forces, by direction cosines, quadrature and numpy's SVD."""
    joints = {name: np.array(point, float) for name, point in data["joints"].items()}
    bodies = data.get("bodies", {})
    size = len(next(iter(joints.values())))
    first = {name: size * i for i, name in enumerate(joints)}
    first |= {name: size * len(joints) + 3 * i for i, name in enumerate(bodies)}
    height = size * len(joints) + 3 * len(bodies)

    def acting(on, point, force, couple=0):
        column = np.zeros(height)
        column[first[on] : first[on] + size] = force
        if on in bodies:
            column[first[on] + 2] = point[0] * force[1] - point[1] * force[0] + couple
        return column

    columns, axes = {}, dict(zip("xyz", np.eye(size), strict=False))
    for a, b in data["members"]:
        along = (joints[b] - joints[a]) / np.linalg.norm(joints[b] - joints[a])
        columns[a + b] = acting(a, None, along) - acting(b, None, along)
    for (body, names), (axis, along) in itertools.product(bodies.items(), axes.items()):
        for j in names:
            columns[f"{j}.{axis}@{body}"] = acting(body, joints[j], along) - acting(j, None, along)
    for j, support in data["supports"].items():
        support = {"type": support} if isinstance(support, str) else support
        if support.get("type") == "roller":
            angle = math.radians(support.get("angle", 90))
            columns[f"{j}.r"] = acting(j, None, [math.cos(angle), math.sin(angle)])
            continue
        columns |= {f"{j}.{a}": acting(j, None, axes[a]) for a in support.get("restrains", axes)}
        if support.get("type") == "fixed":
            body = next(body for body, names in bodies.items() if j in names)
            columns[f"{j}.m"] = acting(body, [0, 0], [0, 0], 1)
    loads = np.zeros(height)
    for load in data["loads"]:
        if "force" in load:
            loads += acting(load.get("on", load["at"]), joints[load["at"]], load["force"])
        elif "couple" in load:
            loads += acting(load["on"], [0, 0], [0, 0], load["couple"])
        else:
            a, b, (w, v) = joints[load["from"]], joints[load["to"]], np.array(load["distributed"])
            for t, weight in ((0, 1 / 6), (0.5, 4 / 6), (1, 1 / 6)):  # Simpson's rule is exact here
                force = weight * np.linalg.norm(b - a) * (w + t * (v - w))
                loads += acting(load["on"], a + t * (b - a), force)
    matrix = np.array(list(columns.values())).T
    rank = np.linalg.matrix_rank(matrix, tol=1e-10)
    status = (
        "unstable" if rank < height else "indeterminate" if rank < len(columns) else "determinate"
    )
    values = np.linalg.lstsq(matrix, -loads, rcond=1e-12)[0]
    if np.abs(matrix @ values + loads).max() > 1e-7:
        return status, {}
    free = np.abs(np.linalg.svd(matrix)[2][rank:]).sum(axis=0)
    return status, {n: v for n, v, f in zip(columns, values, free, strict=True) if f < 1e-8}


def pratt(panels, width=4, height=3, load=10):
    """A Pratt bridge of 4 × panels − 3 members, loaded along its bottom chord."""
    low, top = [f"L{i}" for i in range(panels + 1)], [f"U{i}" for i in range(panels + 1)]
    inner = range(1, panels)
    members = [*itertools.pairwise(low), *itertools.pairwise(top[1:-1])]
    members += [(low[0], top[1]), (top[-2], low[-1]), *((low[i], top[i]) for i in inner)]
    members += [(top[i], low[i + 1]) for i in range(1, panels // 2)]
    members += [(low[i], top[i + 1]) for i in range(panels // 2, panels - 1)]
    joints = {name: [i * width, 0] for i, name in enumerate(low)}
    return {
        "joints": joints | {top[i]: [i * width, height] for i in inner},
        "members": [list(ends) for ends in members],
        "supports": {low[0]: "pin", low[-1]: "roller"},
        "loads": [{"at": low[i], "force": [0, -load]} for i in inner],
    }
