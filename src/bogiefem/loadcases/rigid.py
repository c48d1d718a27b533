"""Rigid motions and resultants. Both are six numbers: three along the axes, three about them."""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats

ALIGNED = 1e-3  # rad


def rigid_motions(offsets: Floats) -> Floats:
    """How points at these offsets from a pivot move in each unit motion: (6, points, 3)."""
    axes = np.eye(3)[:, None]
    return np.concatenate([np.broadcast_to(axes, (3, *offsets.shape)), np.cross(axes, offsets)])


def symmetric_motions(normals: Floats, among: Sequence[int] = range(6)) -> Floats:
    """The mixes of some unit motions, in rows, that planes of symmetry with these normals allow.

    A symmetric shift lies in every plane, and a symmetric turn is about every plane's normal.
    """
    across, misfit = normals.T @ normals, np.zeros((6, 6))
    misfit[:3, :3], misfit[3:, 3:] = across, len(normals) * np.eye(3) - across
    sizes, mixes = np.linalg.eigh(misfit[np.ix_(among, among)])
    return np.asarray(mixes[:, sizes < ALIGNED**2 * max(len(normals), 1)].T)


def resultant(offsets: Floats, forces: Floats) -> Floats:
    """Force and moment about a pivot, of forces that act at these offsets from it."""
    products = offsets.T @ forces  # far quicker than a cross product for each node
    moment = (products - products.T)[[1, 2, 0], [2, 0, 1]]
    return np.concatenate([np.ones(len(forces)) @ forces, moment])


def about_origin(force: Floats, at: Floats) -> Floats:
    return resultant(at[None], force[None])


def about(pivot: Floats, resultants: Floats) -> Floats:
    """Resultants about the origin, taken about another point."""
    forces, moments = resultants[..., :3], resultants[..., 3:]
    return np.concatenate([forces, moments - np.cross(pivot, forces)], axis=-1)


def largest_force(six: Floats, nodes: Floats) -> float:
    """A resultant's largest component [N], its moments taken as forces at the farthest node."""
    return float(np.abs(six / np.repeat([1, np.abs(nodes).max()], 3)).max())
