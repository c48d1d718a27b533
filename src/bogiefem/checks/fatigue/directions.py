"""At each place, the pair of stress states and the direction that do the most harm."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.forces.formulas.fatigue_strength import equivalent_amplitude
from bogiefem.meshes.surface import Surface
from bogiefem.stresses.nodal.tensors import as_matrices, von_mises

ANGLES = np.radians(np.arange(0, 180, 5))


@dataclass(frozen=True, eq=False)
class Governing:
    """A row for each place. Stresses in MPa."""

    pair: Indices
    direction: Floats
    amplitude: Floats
    mean: Floats
    equivalent: Floats


def governing(
    pairs: Sequence[tuple[Floats, Floats]], steady: Floats, normals: Floats, sensitivity: float
) -> Governing:
    """From pairs of (place, 6) tensors, and the normals of the surface."""
    count, tangents = len(normals), tangents_to(normals)
    best = Governing(np.zeros(count, np.intp), np.zeros((count, 3)), *np.zeros((3, count)))
    spans = [np.abs(first - second).sum() for first, second in pairs]
    for index in np.argsort(spans)[::-1]:
        first, second = pairs[index]
        swing, mean = (first - second) / 2, (first + second) / 2 + steady
        # Most pairs lose at most places by a bound that costs next to nothing.
        most = equivalent_amplitude(most_stress(swing), _norm(mean), sensitivity)
        hopeful = np.flatnonzero(most > best.equivalent)
        found = _worst_direction(swing[hopeful], mean[hopeful], tangents[hopeful], sensitivity)
        is_worse = found[-1] > best.equivalent[hopeful]
        places = hopeful[is_worse]
        best.pair[places] = index
        for kept, new in zip(list(vars(best).values())[1:], found, strict=True):
            kept[places] = new[is_worse]
    return best


def _worst_direction(
    swing: Floats, mean: Floats, tangents: Floats, sensitivity: float
) -> tuple[Floats, Floats, Floats, Floats]:
    """Of those in the surface, and the principal ones of the swing."""
    principal, axes = np.linalg.eigh(as_matrices(swing))
    in_surface = np.c_[np.cos(ANGLES), np.sin(ANGLES)] @ tangents
    directions = np.concatenate([axes.swapaxes(1, 2), in_surface], axis=1)
    amplitudes, means = (
        np.einsum("pda,pda->pd", directions @ as_matrices(tensors), directions)
        for tensors in (swing, mean)
    )
    # Ductile steel bears 1/√3 as much in shear, which normal stress alone would not show.
    greatest = np.maximum(np.abs(principal).max(axis=1), np.finfo(float).tiny)
    amplitudes = np.abs(amplitudes) * np.maximum(von_mises(swing) / greatest, 1)[:, None]
    equivalents = equivalent_amplitude(amplitudes, means, sensitivity)
    worst = np.arange(len(swing)), equivalents.argmax(axis=1)
    return directions[worst], amplitudes[worst], means[worst], equivalents[worst]


def tangents_to(normals: Floats) -> Floats:
    """(place, 2, 3)"""
    first = np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)])
    both = np.stack([first, np.cross(normals, first)], axis=1)
    return np.asarray(both / np.maximum(np.linalg.norm(both, axis=2, keepdims=True), 1e-300))


def most_stress(tensors: Floats) -> Floats:
    """Neither von Mises' stress nor any normal stress is greater."""
    return np.asarray(np.maximum(von_mises(tensors), _norm(tensors)))


def _norm(tensors: Floats) -> Floats:
    """No normal stress in any direction is greater."""
    return np.asarray(np.sqrt(tensors**2 @ [1, 1, 1, 2, 2, 2]))


def surface_normals(skin: Surface) -> Floats:
    """At an edge, the mean of both sides. Their length is of no account."""
    sums = np.zeros_like(skin.nodes)
    np.add.at(sums, skin.triangles, skin.normals_at_nodes)
    return sums[skin.node_indices]
