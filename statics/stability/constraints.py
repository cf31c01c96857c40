"""The equations of equilibrium in floats, to search for what makes them fail.

The exact solver says how many mechanisms and redundants there are. This only finds where.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..forces import all_forces, body_key, moment_axes
from ..free_bodies.free_body import FreeBodies, wrench
from ..structure import Structure

Array = NDArray[np.float64]

NOTHING = 1e-9  # beside entries near 1


class RigidPart(NamedTuple):
    """Joints and bodies that move as one."""

    joints: tuple[str, ...]
    bodies: tuple[str, ...] = ()


class Constraints:
    """A row for each equation and a column for each unknown force.

    By virtual work, a motion is a vector of rows that does no work against any column: each
    joint's movement, then each body's at the first joint, and its turn times the extent.
    """

    def __init__(self, structure: Structure) -> None:
        parts, size = FreeBodies(structure), structure.dimension
        self.structure, self.geometry = structure, parts.geometry
        self.unknowns = all_forces(structure).unknowns
        origin, extent = np.array(parts.geometry.origin), parts.geometry.extent
        # Measured from the first joint, in extents.
        self.places = {
            j: (np.array(at) - origin) / extent for j, at in self.geometry.places.items()
        }
        self.freedoms = size + len(moment_axes(structure))  # of one rigid body
        self.rows: dict[str, slice] = {}
        height = 0
        for key in parts.forces:
            count = size if key in structure.joints else self.freedoms
            self.rows[key], height = slice(height, height + count), height + count
        columns = {unknown.name: index for index, unknown in enumerate(self.unknowns)}
        matrix = np.zeros((height, len(columns)))
        for key, forces in parts.forces.items():
            for force in forces:
                if force.quantity:
                    entries = wrench(self.geometry, force, key not in structure.joints)
                    matrix[self.rows[key], columns[force.quantity]] += entries
        self.matrix: Array = matrix / np.maximum(np.abs(matrix).max(axis=0), NOTHING)

    def columns(self, *kinds: str) -> list[int]:
        return [index for index, unknown in enumerate(self.unknowns) if unknown.kind in kinds]

    def rigid_motions(self, part: RigidPart) -> Array:
        """Return as columns the slides and turns of a part, with all else staying where it is."""
        motions, size = np.zeros((len(self.matrix), self.freedoms)), self.structure.dimension
        for joint in part.joints:
            motions[self.rows[joint]] = np.hstack([np.eye(size), _turning(self.places[joint])])
        for body in part.bodies:
            motions[self.rows[body_key(body)]] = np.eye(self.freedoms)
        return motions

    def stretch(self, start: str, end: str) -> Array:
        """Return the column that a new member between two joints would have."""
        column, span = np.zeros(len(self.matrix)), self.places[end] - self.places[start]
        column[self.rows[start]], column[self.rows[end]] = -span, span
        return column

    def rigid_parts(self, motions: Array) -> list[RigidPart]:
        """Group the members and bodies of a plane structure that none of `motions` moves apart."""
        structure = self.structure
        pieces = [RigidPart((member.start, member.end)) for member in structure.members]
        pieces += [RigidPart(body.joints, (body.name,)) for body in structure.bodies]
        groups: list[tuple[Array, list[RigidPart]]] = []
        for piece in pieces:
            movement = self.movement(piece, motions)
            alike = (g for other, g in groups if np.abs(other - movement).max(initial=0) < 1e-7)
            group = next(alike, None)
            if group is None:
                groups.append((movement, [piece]))
            else:
                group.append(piece)
        return [self._joined(each) for _, group in groups for each in _connected(group)]

    def movement(self, part: RigidPart, motions: Array) -> Array:
        """Return a plane part's slides along x and y and its turn, in each of `motions`."""
        if part.bodies:
            return motions[self.rows[body_key(part.bodies[0])]]
        first, *others = part.joints
        last = max(others, key=lambda j: float(np.abs(self.places[j] - self.places[first]).sum()))
        span = self.places[last] - self.places[first]
        apart = motions[self.rows[last]] - motions[self.rows[first]]
        turn = (span[0] * apart[1] - span[1] * apart[0]) / (span @ span)
        slide = motions[self.rows[first]] - np.outer(_turning(self.places[first]), turn)
        return np.vstack([slide, turn])

    def _joined(self, pieces: Sequence[RigidPart]) -> RigidPart:
        joints = {joint for piece in pieces for joint in piece.joints}
        bodies = tuple(body for piece in pieces for body in piece.bodies)
        return RigidPart(self.in_order(joints), bodies)

    def in_order(self, joints: Collection[str]) -> tuple[str, ...]:
        return tuple(joint for joint in self.structure.joints if joint in joints)


def null_space(matrix: Array) -> Array:
    """Return as orthonormal columns the vectors that `matrix` takes to zero."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, sizes, vectors = np.linalg.svd(matrix)
    return np.asarray(vectors[int(np.sum(sizes > NOTHING)) :].T)


def column_space(matrix: Array) -> Array:
    vectors, sizes, _ = np.linalg.svd(matrix, full_matrices=False)
    return np.asarray(vectors[:, sizes > NOTHING])


def anchors(structure: Structure) -> set[str]:
    """Return the pins that belong to the ground: each holds a cable or one link, and no more."""
    ends = [joint for member in structure.members for joint in (member.start, member.end)]
    on_bodies = {joint for body in structure.bodies for joint in body.joints}
    return {
        support.joint
        for support in structure.supports
        if len(support.restrains) == structure.dimension
        and support.joint not in on_bodies
        and ends.count(support.joint) < 2
    }


def _turning(place: Array) -> Array:
    """Return how a point moves in a unit turn about each axis."""
    if len(place) == 2:
        return np.array([[-place[1]], [place[0]]])
    return np.asarray(np.cross(np.eye(3), place).T, dtype=float)


def _connected(pieces: Iterable[RigidPart]) -> list[list[RigidPart]]:
    groups: list[list[RigidPart]] = []
    for piece in pieces:
        touching = [g for g in groups if any(set(piece.joints) & set(p.joints) for p in g)]
        groups = [group for group in groups if group not in touching]
        groups.append([*(other for group in touching for other in group), piece])
    return groups
