"""What must hold of the method itself: patch tests, the rate of convergence, and objectivity."""

import math
from typing import Literal

import numpy as np
import pytest
from helpers import STEEL, block_faces, block_study, study, verification_study
from scipy.spatial.transform import Rotation

import bogiefem
from bogiefem.loadcases.loads import Load, NodalLoad
from bogiefem.loadcases.rigid import resultant
from bogiefem.meshes.element import TET, tabulate


@pytest.mark.parametrize("size", [10, 2.2], ids=["direct", "iterative"])
def test_patch(size, monkeypatch):
    """A uniform stress, here with six different components, must come out exact."""
    monkeypatch.setattr("bogiefem.solver.statics.DIRECT_BELOW", 15_000)
    sides, tensor = (30, 20, 10), np.array([[50, 10, -30], [10, -20, 25], [-30, 25, 40.0]])
    loads = [
        {
            "on": f"{name}{end}",
            "kind": "force",
            "force": list((2 * end - 1) * tensor[axis] * math.prod(sides) / sides[axis]),
        }
        for axis, name in enumerate("xyz")
        for end in (0, 1)
    ]
    result = bogiefem.run(block_study(sides, loads=loads, size=size))
    (case,) = result.cases
    assert result.solver.method == ("direct" if size == 10 else "two-level CG")
    assert np.abs(case.stress - [50, -20, 40, 10, 25, -30]).max() < 1e-3
    high, middle, low = np.linalg.eigvalsh(tensor)[::-1]
    assert np.abs(case.principal - [high, middle, low]).max() < 1e-3
    expected = math.hypot(high - middle, middle - low, low - high) / math.sqrt(2)
    assert case.peak_von_mises_mpa == pytest.approx(expected, rel=1e-5)
    assert case.peak_error == 0.005, "the least that is ever stated"


def test_a_slanted_plane_of_symmetry():
    cosine, sine = math.cos(math.radians(30)), math.sin(math.radians(30))
    along = [cosine, sine, 0]
    result = bogiefem.run(
        study(
            "tilted_block",
            {"size": [50, 10, 10], "degrees": 30},
            faces={
                "root": {"plane": {"point": [0, 0, 0], "normal": along}},
                "tip": {"plane": {"point": [50 * cosine, 50 * sine, 0], "normal": along}},
            },
            supports=[{"on": "root", "kind": "sliding"}],
            loads=[{"on": "tip", "kind": "pressure", "pressure": -80}],
            size=5,
        )
    )
    np.testing.assert_allclose(result.cases[0].von_mises, 80, rtol=1e-6)


AMPLITUDE = np.array([1.0, -2.0, 3.0]) * 1e-4


def wave(points, *axes):
    """sin πx · sin πy · sin πz, differentiated along these axes."""
    orders = np.bincount(np.array(axes, dtype=int), minlength=3)
    return np.pi ** len(axes) * np.sin(np.pi * (points + orders / 2)).prod(axis=-1)


class Manufactured(Load):
    """The body force that gives the displacement AMPLITUDE · wave, by Navier's equation."""

    kind: Literal["manufactured"] = "manufactured"

    def on_mesh(self, mesh, material):
        (lam, mu), forces = material.lame, np.zeros_like(mesh.nodes)
        for part in mesh.integration:
            points = part.values @ mesh.nodes[part.tets]
            second = np.array([[wave(points, a, b) for b in range(3)] for a in range(3)])
            density = (lam + mu) * np.einsum("abep,b->epa", second, AMPLITUDE)
            density += mu * np.trace(second)[..., None] * AMPLITUDE
            np.add.at(forces, part.tets, -part.values.T @ (density * part.volumes[..., None]))
        return NodalLoad(forces, resultant(mesh.nodes, forces))


def test_rates_of_convergence(verify):
    """The rate of convergence.

    A manufactured solution: a sine wave in a unit cube that is fixed all round, with a body force
    that the test adds as a load of its own. The rates are fitted over four single meshes, against
    the cube root of the number of elements. Theory gives 3 for displacements and 2 for stresses,
    over the whole volume; the nodes alone do better. The meshes are coarse, so 15 % is allowed.
    """
    errors, sizes, (lam, mu) = [], [], STEEL.lame
    shapes = tabulate(TET, np.random.default_rng(1).dirichlet(np.ones(4), 40)[:, 1:])[0]
    for size in (0.24, 0.17, 0.12, 0.085):
        supports = [{"on": face, "kind": "fixed"} for face in block_faces((1, 1, 1))]
        result = bogiefem.run(
            block_study((1, 1, 1), supports=supports, loads=[Manufactured()], size=size)
        )
        (case,), tets = result.cases, result.mesh.tets
        points, moved, stressed = (
            (shapes @ nodal[tets]).reshape(-1, nodal.shape[1])
            for nodal in (result.mesh.nodes, case.displacement, case.stress)
        )
        slopes = np.array([wave(points, a) for a in range(3)]).T[:, None] * AMPLITUDE[:, None]
        rows, columns = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
        stress = mu * (slopes[:, rows, columns] + slopes[:, columns, rows])
        stress[:, :3] += lam * np.trace(slopes, axis1=1, axis2=2)[:, None]
        misses = moved - np.outer(wave(points), AMPLITUDE), stressed - stress
        errors.append([np.sqrt(np.mean(miss**2)) for miss in misses])
        sizes.append(result.mesh.elements ** (-1 / 3))
    rates = np.polyfit(np.log(sizes), np.log(errors), 1)[0]
    verify("order of the displacements", rates[0], 3, within=0.15)
    verify("order of the stresses", rates[1], 2, within=0.15)


def turned_bracket(turn, shift):
    rotation = Rotation.from_rotvec(turn)

    def place(*point):
        return list(rotation.apply(point) + shift)

    def along(*vector):
        return list(rotation.apply(vector))

    result = bogiefem.run(
        verification_study(
            "bracket",
            {"fillet": 3, "turn": turn if any(turn) else None, "shift": shift},
            faces={"top": {"near": place(5, 5, 60)}, "tip": {"near": place(60, 5, 5)}},
            supports=[{"on": "top", "kind": "sliding"}],
            loads=[
                {"on": "tip", "kind": "force", "force": along(0, 0, -100), "at": place(70, 5, 5)},
                {"kind": "acceleration", "acceleration": along(0, 0, -1000)},
            ],
            size=5,
        )
    )
    (case,) = result.cases
    return case, rotation.inv().apply(case.reactions["top"].force_n)


def test_turning_and_moving_the_model(verify):
    """The same model, turned and moved.

    A filleted bracket is turned by 84° about a skew axis and moved by 3.7 m, with its support and
    its loads. The reference is the run in place. The meshes differ, so the peaks may differ by the
    tolerance of 2 %.
    """
    here, reaction = turned_bracket([0, 0, 0], [0, 0, 0])
    there, turned_back = turned_bracket([0.4, -1.1, 0.9], [1000, -2000, 3000])
    verify("peak, MPa", there.peak_von_mises_mpa, here.peak_von_mises_mpa, within=0.02)
    verify("deflection, mm", there.max_deflection_mm, here.max_deflection_mm, within=0.001)
    verify("reaction, N", turned_back[2], reaction[2], within=1e-4)
