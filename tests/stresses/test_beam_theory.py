"""A section's stresses for unit resultants, against the handbook's formulas."""

import math

import numpy as np
import pytest

from bogiefem.stresses.structural.beam_theory import CrossSection

CIRCLE = np.exp(2j * np.pi * np.arange(720) / 720)


def section(*loops):
    return CrossSection(np.concatenate(loops), np.concatenate([np.roll(z, -1) for z in loops]))


def highest(*loops, mirrors=()):
    """For each of the six resultants."""
    shape = section(*loops)
    return np.linalg.norm(shape.unit_stresses(np.array(mirrors, complex)), axis=1).max(axis=0)


def rectangle(width, height):
    corners = np.array([0, width, width + 1j * height, 1j * height, 0])
    return np.linspace(corners[:-1], corners[1:], 20, endpoint=False).T.ravel() + 3 - 7j


def test_a_tube():
    area, modulus = math.pi * (10**2 - 8**2), math.pi * (10**4 - 8**4) / 40
    expected = [area] * 3 + [modulus, modulus, 2 * modulus]
    assert 1 / highest(10 * CIRCLE, 8 * CIRCLE[::-1]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("width", "factor"), [(1, 0.208), (2, 0.246), (4, 0.282), (10, 0.312)])
def test_a_rectangle(width, factor):
    """The factors of Wt = k·b·t² are Saint-Venant's."""
    moduli = 1 / highest(rectangle(width, 1))
    assert moduli[3:5] == pytest.approx([width / 6, width**2 / 6])
    assert moduli[5] == pytest.approx(factor * width, rel=0.06)


def test_a_mirror_image_cancels_what_is_not_symmetric():
    assert highest(rectangle(2, 1), mirrors=[1]) == pytest.approx([0, 0.5, 0.5, 3, 0, 0], abs=1e-9)


@pytest.mark.parametrize(("width", "is_compact"), [(1, True), (2, True), (3, False)])
def test_a_compact_section_has_half_its_polar_moment_as_torsion_constant(width, is_compact):
    """Saint-Venant's constants are 0.84, 0.55 and 0.32 of it."""
    assert section(rectangle(width, 1)).is_compact == is_compact
