import math

import numpy as np
import pytest
import skfem
from helpers import block_mesh, block_study, example, lever_mesh, mesh_of, study

from bogiefem import InputError, RunError
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.generation.quality import jacobian_ratios
from bogiefem.meshes.generation.untangle import LEAST_RATIO, untangle
from bogiefem.meshes.raw_mesh import EDGES


def test_mid_edge_nodes_are_in_scikit_fems_order():
    mesh = block_mesh()
    middles = mesh.nodes[mesh.tets[:, EDGES]].mean(axis=2)
    np.testing.assert_allclose(mesh.nodes[mesh.tets[:, 4:]], middles, atol=1e-9)


def test_no_node_is_stray_and_corners_come_first():
    mesh = lever_mesh()
    np.testing.assert_array_equal(np.unique(mesh.tets), np.arange(len(mesh.nodes)))
    assert mesh.tets[:, :4].max() + 1 == mesh.corner_count == mesh.tets[:, 4:].min()


def test_elements_are_curved_and_sized_by_curvature():
    mesh = lever_mesh()
    bore = mesh.nodes[mesh.face("near").node_indices]
    np.testing.assert_allclose(np.hypot(bore[:, 0] - 20, bore[:, 2]), 10, rtol=1e-9)
    assert np.count_nonzero(np.abs(bore[:, 1]) < 1e-9) >= 2 * 20
    assert mesh.volume == pytest.approx(10 * (200 * 40 - 2 * math.pi * 100), rel=1e-5)


def test_the_skin_is_closed_and_faces_outwards():
    mesh = lever_mesh()
    skin = mesh.skin
    by_gauss_theorem = skin.areas @ np.sum(skin.points * skin.normals, axis=1) / 3
    assert by_gauss_theorem == pytest.approx(mesh.volume, rel=1e-6)


def test_a_mesh_is_repeatable():
    first, second = (mesh_of(example("link", {"mesh.per_circle": 6})) for _ in range(2))
    np.testing.assert_array_equal(first.nodes, second.nodes)
    np.testing.assert_array_equal(first.tets, second.tets)


def test_too_fine_a_mesh_is_refused_before_it_is_made():
    with pytest.raises(InputError, match=r"Raise mesh\.size"):
        mesh_of(block_study((100, 100, 100), size=0.01))


def test_a_thin_part_gets_an_affordable_default_size():
    assert mesh_of(block_study((400, 400, 1))).nodes.size < 300_000


def test_a_coarse_thin_tube_comes_out_untangled():
    mesh = mesh_of(study("tube", {"inner": 47, "outer": 50, "length": 40}, size=20))
    assert jacobian_ratios(mesh.nodes, mesh.tets).min() >= LEAST_RATIO
    assert mesh.volume == pytest.approx(math.pi * (50**2 - 47**2) * 40, rel=5e-3)


def dented(on_skin):
    """A block with one mid-edge node pushed through an element."""
    mesh = block_mesh()
    tet = next(t for t in mesh.tets if (t[4] in mesh.skin.node_indices) == on_skin)
    nodes = mesh.nodes.copy()
    nodes[tet[4]] = nodes[tet[9]]
    assert jacobian_ratios(nodes, mesh.tets).min() < 0
    return mesh, nodes


def test_an_inner_node_is_repaired_without_touching_the_skin():
    mesh, nodes = dented(on_skin=False)
    repaired = untangle(nodes, mesh.tets, mesh.skin.triangles)
    assert jacobian_ratios(repaired, mesh.tets).min() >= LEAST_RATIO
    assert (repaired == nodes)[mesh.skin.node_indices].all()


def test_many_inner_nodes_are_repaired_at_once():
    mesh = block_mesh()
    inner = np.setdiff1d(mesh.tets[:, 4:], mesh.skin.node_indices)
    nodes = mesh.nodes.copy()
    nodes[inner] += np.random.default_rng(0).uniform(-0.7, 0.7, (len(inner), 3))
    assert (jacobian_ratios(nodes, mesh.tets) < 0).sum() > 30
    repaired = untangle(nodes, mesh.tets, mesh.skin.triangles)
    assert jacobian_ratios(repaired, mesh.tets).min() >= LEAST_RATIO
    assert (repaired == nodes)[mesh.skin.node_indices].all()


def test_a_skin_node_moves_if_it_has_to():
    mesh, nodes = dented(on_skin=True)
    repaired = untangle(nodes, mesh.tets, mesh.skin.triangles)
    assert jacobian_ratios(repaired, mesh.tets).min() >= LEAST_RATIO
    assert (repaired != nodes)[mesh.skin.node_indices].any()


def test_a_mirrored_element_is_refused():
    mesh = block_mesh()
    tet = mesh.tets[:1]
    with pytest.raises(RunError, match="1 inverted or flat elements"):
        untangle(mesh.nodes * [-1, 1, 1], tet, tet[:, SIDES])


def test_the_edges_are_numbered_as_scikit_fem_numbers_them():
    ours = lever_mesh().topology
    theirs = skfem.MeshTet1(ours.doflocs[:, : ours.nvertices].copy(), ours.t, sort_t=False)
    np.testing.assert_array_equal(ours.edges, theirs.edges)
    np.testing.assert_array_equal(ours.t2e, theirs.t2e)
    np.testing.assert_array_equal(ours.facets, theirs.facets)
