"""The pieces of the plastic solver, against the elastic one and against their definitions."""

import numpy as np
import pytest
from helpers import STEEL, block_mesh

from bogiefem.solver.assembly import stiffness_matrix, thermal_forces
from bogiefem.solver.plastic.law import Law
from bogiefem.solver.plastic.strains import StrainOperator


@pytest.fixture(scope="module")
def operator():
    return StrainOperator(block_mesh(), [STEEL])


def test_below_yield_it_is_hookes_law(operator):
    mesh = block_mesh()
    moved = np.random.default_rng(0).normal(size=mesh.nodes.size)
    elastic = stiffness_matrix(mesh, STEEL) @ moved
    identity = np.broadcast_to(np.eye(5), (len(mesh.tets), 6, 5, 5))
    assert operator.forces(operator.strains(moved)) == pytest.approx(elastic, abs=1e-4)
    assert operator.stiffness(identity) @ moved == pytest.approx(elastic, abs=1e-4)
    expansion = operator.forces(operator.of_expansion(np.ones(1)))
    assert expansion == pytest.approx(thermal_forces(mesh, STEEL).ravel(), abs=1e-4)


def test_a_bar_yields_at_its_strength(operator):
    law = Law.of(operator.lengths, np.full(len(operator.bodies), STEEL.yield_strength))
    pulled = block_mesh().nodes * [1, -STEEL.nu, -STEEL.nu] * STEEL.yield_strength / STEEL.E
    strain = operator.strains(pulled.ravel()).ravel()
    assert law.shares(strain) == pytest.approx(1)
    assert law.shares(law.stress(3 * strain)) == pytest.approx(1)


def test_the_slope_is_the_work_of_the_stress():
    rng = np.random.default_rng(1)
    law, (strain, change) = Law(rng.uniform(0.5, 4, (3, 6))), rng.normal(size=(2, 97))
    assert law.slope(strain, change, 0.3) == pytest.approx(
        law.stress(strain + 0.3 * change) @ change
    )
