"""What a stored plane truss problem asks of a student, measured without the generator's code."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from kingpost.statics import from_data


def _cross(a, b):
    return a[0] * b[1] - a[1] * b[0]


def _floats(vector, structure):
    return np.array([float(x.subs(dict.fromkeys(structure.symbols, 1))) for x in vector])


def printed_answers(problem):
    """Count the boxes in which copying a load from the figure is within 1% of the key's size."""
    structure = from_data(problem.structure)
    sizes = [np.hypot(*_floats(load.force, structure)) for load in structure.loads]
    keys = [abs(float(Fraction(part.precise))) for part in problem.parts]
    return sum(any(abs(size - key) <= 0.01 * key for size in sizes) for key in keys)


def given_work(problem):
    """Return the numbers of answers, of zeros among them and of load components."""
    structure = from_data(problem.structure)
    components = sum(np.count_nonzero(_floats(load.force, structure)) for load in structure.loads)
    return len(problem.parts), sum(part.precise == "0" for part in problem.parts), components


def section_work(problem):
    """Return a three-member section's sloping members and moment centres off the truss, and the
    loads and reactions that stand in its three equations, on the side where they are fewer."""
    structure = from_data(problem.structure)
    at = {name: _floats(point, structure) for name, point in structure.joints.items()}
    asked = [part.quantity for part in problem.parts]
    lines = [(at[m.start], at[m.end] - at[m.start]) for m in structure.members if m.name in asked]
    # With two pins the ground is part of one side, and the whole truss cannot give the reactions.
    on_wall = sum(1 if support.direction else 2 for support in structure.supports) > 3
    side = {support.joint for support in structure.supports[: None if on_wall else 1]}
    for member in [m for m in structure.members if m.name not in asked] * len(at):
        if side & {member.start, member.end}:
            side |= {member.start, member.end}
    outer = [
        (load.at, axis)
        for load in structure.loads
        for axis in np.eye(2)[np.nonzero(_floats(load.force, structure))]
    ]
    for support in structure.supports:
        ways = [_floats(support.direction.vector, structure)] if support.direction else np.eye(2)
        outer += [(support.joint, way) for way in ways]
    terms, off_truss = {True: 0, False: 0}, 0
    for (start, way), (other, other_way) in combinations(lines, 2):
        parallel = abs(_cross(way, other_way)) < 1e-9
        if not parallel:
            centre = start + way * _cross(other - start, other_way) / _cross(way, other_way)
            off_truss += all(np.hypot(*(centre - point)) > 1e-6 for point in at.values())
        for joint, force in outer:
            terms[joint in side] += (
                abs(_cross(way if parallel else at[joint] - centre, force)) > 1e-9
            )
    sloping = sum(all(abs(way) > 1e-9) for _, way in lines)
    return int(sloping), int(off_truss), int(terms[False] if on_wall else min(terms.values()))
