"""The stresses that are counted at a place: for each direction, one number from the tensor.

Von Mises' stress has no sign, so it cannot be counted. But that of a swing is the greatest of many
linear measures of it, and each of those can be. So a sine gives what a plain cycle does.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from bogiefem.checks.fatigue.directions import ANGLES
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.stresses.nodal.tensors import COLUMNS, ROWS, as_matrices, von_mises

# Between a swing with no shear, at 0°, and pure shear. Up to 60° the normal stress is the greater.
_SHEAR_ANGLES = np.radians([66, 78, 90])
_NEGLIGIBLE = 1e-3
_LEADING, _MIXES = np.eye(3)[:1], 170
_DOUBLED = np.array([1.0, 1, 1, 2, 2, 2])
_IDENTITY = np.array([1.0, 1, 1, 0, 0, 0])
# Von Mises' stress as a quadratic form, with a little of the hydrostatic stress.
_ROOT = np.linalg.cholesky(np.diag(1.5 * _DOUBLED) - 0.49 * np.outer(_IDENTITY, _IDENTITY)).T


@dataclass(frozen=True, eq=False)
class Measures:
    """Each is (place, signal, ...). A measure's product with a tensor is a stress."""

    counted: Floats
    directions: Floats  # along which the mean stress is taken
    rivals: Floats  # if the normal stress swings more along these, the amplitude is cut to match

    def __add__(self, other: Self) -> Self:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*(np.concatenate(pair, axis=1) for pair in pairs))

    def among(self, is_own: Mask) -> Self:
        """With measures of nothing at the other places."""
        found = [np.zeros((len(is_own), *each.shape[1:])) for each in vars(self).values()]
        for whole, own in zip(found, vars(self).values(), strict=True):
            whole[is_own] = own
        return type(self)(*found)


# From the places' numbers and (place, 6, component) tensors; and whether all are wanted, or only
# those that are likely to govern.
Family = Callable[[Indices, Floats, bool], Measures]


@dataclass(eq=False)
class Signals:
    """A row for each. A cycle (a, m) of `weights` stands for (gain·a, offset + slope·m).

    The normal stress that does not follow the signal is added to that mean.
    """

    weights: Floats
    gains: Floats
    slopes: Floats
    offsets: Floats
    directions: Floats

    @classmethod
    def of(
        cls, measures: Measures, tensors: Floats, means: Floats, counted: CountedSignals
    ) -> Self:
        """Place by place. `means` are the tensors' over time."""
        along = _normal(measures.directions)
        weights, own, rival = (
            each @ tensors for each in (measures.counted, along, _normal(measures.rivals))
        )
        squares = np.maximum(np.vecdot(weights, weights), 1e-300)
        slopes, of_rival = (np.vecdot(each, weights) / squares for each in (own, rival))
        offsets, others = np.vecdot(along, means[:, None]), own - slopes[..., None] * weights
        others *= (np.vecdot(others, others) > _NEGLIGIBLE**2 * squares)[..., None]
        # One component may swing along this direction, although the sum of them all does not.
        alone = _share(own, rival) * np.abs(weights) / np.sqrt(squares)[..., None]
        gains = np.maximum(_share(slopes, of_rival), alone.max(axis=2))
        signs = np.copysign(1, slopes)[..., None]
        rows = signs * weights, others, gains, np.abs(slopes), offsets, measures.directions
        weights, others, *rest = (each.reshape(-1, *each.shape[2:]) for each in rows)
        return cls(counted.weights_of(weights, others), *rest)

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.gains)

    def __getitem__(self, rows: Indices | Mask | slice) -> Self:
        return type(self)(*(each[rows] for each in vars(self).values()))

    def __setitem__(self, rows: Indices, other: Self) -> None:
        for own, new in zip(vars(self).values(), vars(other).values(), strict=True):
            own[rows] = new


def of_parent_metal(tangents: Floats, is_loaded: Mask) -> Family:
    """From the (place, 2, 3) tangents of the surface, and where there is any stress across it."""

    def measures(places: Indices, tensors: Floats, is_whole: bool) -> Measures:
        leading = _swings(tensors)
        found = _normal_along(_principal_axes(leading[:, 0])) + _as_von_mises(leading)
        if is_whole:
            first, second = (_turned(tangents[places], ANGLES + turn) for turn in (0, np.pi / 2))
            one, other = _normal(first), _normal(second)
            # The mean in the surface, less the stress across it.
            mean, shear = 1.5 * (one + other) - _IDENTITY, (one - other) / 2
            found += _normal_along(first)
            for angle in _SHEAR_ANGLES:
                weighted = np.cos(angle) * mean + 3**0.5 * np.sin(angle) * shear
                found += Measures(weighted, first, second)
            if (own := is_loaded[places]).any() and (size := tensors.shape[2]) > 1:
                mixed, alone = _swings(tensors[own], _even_mixes(size)), tensors[own].swapaxes(1, 2)
                found += _as_von_mises(np.concatenate([mixed, alone], axis=1)).among(own)
        return found

    return measures


def in_any_direction(places: Indices, tensors: Floats, is_whole: bool) -> Measures:
    """The normal stress, of tensors in the plane of x and y."""
    found = _normal_along(_principal_axes(_swings(tensors)[:, 0])[:, :2])
    if is_whole:
        found += _normal_along(_turned(np.tile(np.eye(3)[:2], (len(places), 1, 1)), ANGLES))
    return found


def one_component(index: int) -> Family:
    def measures(places: Indices, tensors: Floats, is_whole: bool) -> Measures:
        nowhere = np.zeros((len(places), 1, 3))
        return Measures(np.tile(np.eye(6)[index], (len(places), 1, 1)), nowhere, nowhere)

    return measures


def _share(own: Floats, rival: Floats) -> Floats:
    """Of the greater of the two. It is 1 if neither is anything."""
    own, rival = np.abs(own), np.abs(rival)
    return np.divide(own, rival, out=np.ones_like(own), where=rival > own)


def _normal(directions: Floats) -> Floats:
    """The measure of the normal stress."""
    return np.asarray(_DOUBLED * directions[..., ROWS] * directions[..., COLUMNS])


def _normal_along(directions: Floats) -> Measures:
    return Measures(_normal(directions), directions, directions)


def _turned(tangents: Floats, angles: Floats) -> Floats:
    return np.asarray(np.c_[np.cos(angles), np.sin(angles)] @ tangents)


def _as_von_mises(swings: Floats) -> Measures:
    """Each gives its (place, swing, 6) tensor's von Mises stress, and no other tensor's more."""
    deviators = swings - swings[..., :3].mean(axis=2, keepdims=True) * _IDENTITY
    counted = 1.5 * _DOUBLED * deviators / np.maximum(von_mises(swings), 1e-300)[..., None]
    first, second, _ = np.moveaxis(_principal_axes(swings), 2, 0)
    return Measures(counted, first, first) + Measures(counted, second, first)


def _swings(tensors: Floats, mixes: Floats = _LEADING) -> Floats:
    """(place, mix, 6): mixes of the three with the greatest von Mises stress, each of size 1."""
    scaled = _ROOT @ tensors
    squares, modes = (each[..., :-4:-1] for each in np.linalg.eigh(scaled @ scaled.swapaxes(1, 2)))
    modes = modes / (squares + _NEGLIGIBLE * squares[:, :1] + 1e-300)[:, None]
    return np.asarray(mixes @ modes.swapaxes(1, 2) @ (scaled @ tensors.swapaxes(1, 2)))


def _even_mixes(components: int) -> Floats:
    """With about 11° between them: on half a circle, or Fibonacci's points on half a sphere."""
    if components == 2:
        return np.asarray(np.c_[np.cos(ANGLES), np.sin(ANGLES), 0 * ANGLES][::2])
    heights = (np.arange(_MIXES) + 0.5) / _MIXES
    angles, radii = np.arange(_MIXES) * np.pi * (3 - 5**0.5), np.sqrt(1 - heights**2)
    return np.asarray(np.c_[heights, radii * np.cos(angles), radii * np.sin(angles)])


def _principal_axes(swings: Floats) -> Floats:
    """(..., axis, 3), that of the greatest stress of either sign first."""
    values, axes = np.linalg.eigh(as_matrices(swings))
    order = np.argsort(-np.abs(values))[..., None]
    return np.take_along_axis(axes.swapaxes(-1, -2), order, axis=-2)
