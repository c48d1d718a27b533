import dataclasses

import numpy as np
import skfem
from helpers import NU, STEEL, E, lever_mesh
from skfem.models.elasticity import lame_parameters, linear_elasticity

from bogiefem.solver.assembly import stiffness_matrix


def test_block_assembly_equals_scikit_fems_own_form_on_curved_elements(monkeypatch):
    monkeypatch.setattr("bogiefem.meshes.mesh._CHUNK", 500)
    mesh = dataclasses.replace(lever_mesh())
    assert len(mesh.integration) > 1
    basis = skfem.Basis(mesh.topology, skfem.ElementVector(skfem.ElementTetP2()), intorder=2)
    expected = linear_elasticity(*lame_parameters(E, NU)).assemble(basis)
    difference = stiffness_matrix(mesh, STEEL).tocsr() - expected
    assert np.abs(difference).max() < 1e-10 * np.abs(expected).max()
