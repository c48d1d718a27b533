"""The family's references against closed forms. bogiefem is not run here."""

import itertools
import math

import numpy as np
import pytest
from verification.family import reference
from verification.family.members import REPORTED_SEED, Member, Notch, draw
from verification.family.outline import Curve
from verification.family.reference import NU, Section, peak_stress
from verification.family.statics import net_stress

WITHIN = 0.001
SHARPNESS = 2  # of Neuber's notch: its neck's radius, which is 1, over its root radius
ROOT = math.sqrt(SHARPNESS + 1)


def hyperbola(side, sign):
    """As a chain of arcs, from the bottom for the outer side. Its last point comes with it."""
    knots = 0.02 * 1.4 ** np.arange(17)
    knots = sign * np.concatenate([-knots[::-1], knots])

    def point(u):
        return complex(sign * math.cosh(u), math.sinh(u) / math.sqrt(SHARPNESS))

    curves = []
    for low, high in itertools.pairwise(knots):
        a, b, c = point(low), point((low + high) / 2), point(high)
        w = (c - a) / (b - a)
        centre = a + (b - a) * (w - abs(w) ** 2) / (2j * w.imag)
        is_straight = min(abs(low), abs(high)) > 2
        curves.append(Curve(side, xz(a), None if is_straight else xz(centre)))
    return curves, xz(c)


def xz(point):
    return point.real, point.imag


def on_ends(traction):
    return {
        "top": lambda r, n: np.array(traction(r)),
        "bottom": lambda r, n: -np.array(traction(r)),
    }


@pytest.fixture(scope="module")
def neuber_shaft():
    flank, (radius, end) = hyperbola("outer", 1)
    curves = [Curve("bottom", (0, -3 * end)), Curve("outer", (radius, -3 * end)), *flank]
    curves += [Curve("outer", (radius, end)), Curve("top", (radius, 3 * end))]
    section = Section([*curves, Curve("inner", (0, 3 * end))], 2, is_round=True, fineness=0.4)
    corners = [section.node_near(radius, z) for z in (-3 * end, 3 * end)]
    return section, radius, corners, section.node_near(1, 0)


@pytest.mark.slow
def test_neubers_groove_in_tension(neuber_shaft):
    section, radius, (low, _), root = neuber_shaft
    loads = on_ends(lambda r: [0 * r, 0 * r + 1 / radius**2])
    stress = section.stresses(reference.axisymmetric, loads, [(low, 1)])
    factor = SHARPNESS * (ROOT + 0.5 + NU) + (1 + NU) * (ROOT + 1)
    assert stress[2, root] == pytest.approx(factor / (SHARPNESS + 2 * NU * ROOT + 2), rel=WITHIN)


@pytest.mark.slow
def test_neubers_groove_in_torsion(neuber_shaft):
    section, radius, (low, _), root = neuber_shaft
    stress = section.stresses(reference.torsion, on_ends(lambda r: [r**2 / radius**4]), [(low, 0)])
    assert stress[5, root] == pytest.approx(0.75 * (1 + ROOT) ** 2 / (1 + 2 * ROOT), rel=WITHIN)


@pytest.mark.slow
def test_neubers_groove_in_bending(neuber_shaft):
    section, radius, (low, high), root = neuber_shaft
    loads = on_ends(lambda r: [0 * r, r / radius**4, 0 * r])
    stress = section.stresses(reference.first_harmonic, loads, [(low, 0), (high, 0)])
    above = 0.75 * (ROOT + 1) * (3 * SHARPNESS - (1 - 2 * NU) * ROOT + 4 + NU)
    below = 3 * ROOT**2 + (1 + 4 * NU) * ROOT + (1 + NU) / (1 + ROOT)
    assert stress[2, root] == pytest.approx(above / below, rel=WITHIN)


@pytest.mark.slow
def test_neubers_opposed_notches_in_plane_strain():
    (right, (half, end)), (left, _) = hyperbola("outer", 1), hyperbola("inner", -1)
    curves = [Curve("bottom", (-half, -3 * end)), Curve("outer", (half, -3 * end)), *right]
    curves += [Curve("outer", (half, end)), Curve("top", (half, 3 * end))]
    curves += [Curve("inner", (-half, 3 * end)), *left, Curve("inner", (-half, -end))]
    section = Section(curves, 2, is_round=False, fineness=0.4)
    low, high = (section.node_near(half, z) for z in (-3 * end, 3 * end))
    loads = on_ends(lambda r: [0 * r, 0 * r + 1 / half])
    stress = section.stresses(reference.plane_strain, loads, [(low, 0), (low, 1), (high, 0)])
    slope = math.sqrt(SHARPNESS)
    factor = 2 * ROOT**2 * slope / (ROOT**2 * math.atan(slope) + slope)
    at_root = stress[1:3, section.node_near(1, 0)]
    assert at_root == pytest.approx([NU * factor, factor], rel=WITHIN)


def unnotched(body, inner, outer, **loads):
    return Member(body, "whole", inner, outer, 40, Notch("U", 0, 0), (), 2 * math.pi, **loads)


def test_lames_tube():
    """The thickest that is drawn, whose stress falls most steeply from the bore."""
    hoop, radial = (40**2 + 20**2) / (40**2 - 20**2), -1
    exact = math.sqrt(hoop**2 - hoop * radial + radial**2)
    assert peak_stress(unnotched("tube", 20, 40, pressure=1)) == pytest.approx(exact, rel=WITHIN)


def test_plain_shaft_under_all_its_loads():
    shaft = unnotched("shaft", 0, 10, force=1e4, moment=5e4, torque=7e4)
    normal, shear = 1e4 / (math.pi * 100) + 5e4 / (math.pi * 250), 7e4 / (math.pi * 500)
    exact = math.sqrt(normal**2 + 3 * shear**2)
    assert (peak_stress(shaft), net_stress(shaft)) == pytest.approx((exact, exact), rel=WITHIN)


def test_statics_of_an_eccentric_ligament():
    """It is 8 × 5 mm, and 1 mm off the force's line."""
    bar = Member("bar", "whole", -5, 5, 20, Notch("V", 2, 0), ("outer",), 5, force=400, moment=100)
    assert net_stress(bar) == pytest.approx(400 / 40 + (400 * 1 + 100) / (5 * 8**2 / 6))


@pytest.mark.slow
@pytest.mark.parametrize("number", [m.number for m in draw(REPORTED_SEED) if not m.is_sharp][::4])
def test_halving_the_elements_changes_nothing(request, number):
    seed = request.config.getoption("--family-seed")
    member = draw(REPORTED_SEED if seed is None else seed)[number]
    # The error falls as the square of the size, so three quarters of it show.
    assert peak_stress(member) == pytest.approx(peak_stress(member, 2), rel=0.75 * WITHIN)
