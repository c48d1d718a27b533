"""The factorisation and the compiled loops, against NumPy's dense algebra."""

import functools

import numpy as np
import pytest
from helpers import STEEL, block_mesh, lever_mesh
from scipy.sparse import bsr_array, csc_array, eye_array, random_array

from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.solver.linear import batches
from bogiefem.solver.linear.batches import SparseColumns, axpby, column_dots, map_batches
from bogiefem.solver.linear.direct.cholesky import Cholesky
from bogiefem.solver.linear.direct.fronts import order_all_nodes
from bogiefem.solver.linear.direct.substitution import SinglePrecisionCholesky
from bogiefem.solver.linear.iterative import slivers
from bogiefem.solver.linear.iterative.coarse_space import prolongation_matrix
from bogiefem.solver.linear.iterative.two_level import TwoLevelMultigrid
from bogiefem.solver.linear.sparse_kernels import multiply

WIDTHS = pytest.mark.parametrize("width", [1, 4, 8])


@functools.cache
def sprung_block():
    mesh = block_mesh((40, 10, 10), 5)
    springs = bsr_array(1e3 * eye_array(mesh.nodes.size), blocksize=(3, 3))
    matrix, none = stiffness_matrix(mesh, STEEL) + springs, csc_array((mesh.nodes.size, 0))
    factor = Cholesky(matrix, order_all_nodes(mesh), none)
    return mesh, matrix, factor, np.linalg.inv(matrix.toarray())


def loads(width):
    return np.random.default_rng(width).normal(size=(sprung_block()[1].shape[0], width))


def test_the_factor_solves_and_gives_flexibilities():
    mesh, _, factor, inverse = sprung_block()
    assert len(order_all_nodes(mesh).fronts) > 5
    np.testing.assert_allclose(factor(loads(3)), inverse @ loads(3), atol=1e-14)
    patterns = random_array((20, len(inverse)), density=0.003, rng=1, format="csr")
    expected = patterns @ inverse @ patterns.T
    np.testing.assert_allclose(factor.flexibility(patterns), expected, atol=1e-15)


def test_the_halves_of_the_tree_share_only_its_top():
    elimination = order_all_nodes(sprung_block()[0])
    first, second, top = elimination.halves
    assert sorted(first + second + top) == list(range(len(elimination.fronts)))
    for half in (first, second):
        assert half
        for rank, index in enumerate(half):
            assert set(elimination.fronts[index].children) <= set(half[:rank])


@WIDTHS
@pytest.mark.parametrize("worth_halving", [0, np.inf], ids=["in halves", "whole"])
def test_each_column_of_a_batch_is_a_load_of_its_own(width, worth_halving, monkeypatch):
    monkeypatch.setattr(batches, "_WORTH_HALVING", worth_halving)
    mesh, matrix, _, inverse = sprung_block()
    given, result, factors = loads(width), loads(width), np.arange(1.0, width + 1)
    SinglePrecisionCholesky(matrix, order_all_nodes(mesh), csc_array(loads(0))).solve(
        single := given.astype(np.float32)
    )
    np.testing.assert_allclose(single, inverse @ given, atol=1e-3 * np.abs(single).max())
    multiply(matrix, given, result)
    np.testing.assert_allclose(result, matrix @ given, atol=1e-6)
    np.testing.assert_allclose(column_dots(given, result), np.sum(given * result, axis=0))

    result, amounts, shapes = given.copy(), loads(width)[:2], loads(2) * (loads(1) > 0)
    axpby(result, factors, given, -2 * factors)
    SparseColumns(np.hsplit(shapes, 2)).add_to(result, amounts)
    np.testing.assert_allclose(result, shapes @ amounts - factors * given, atol=1e-12)
    np.testing.assert_allclose(
        SparseColumns(np.hsplit(shapes, 2)).transpose_times(given), shapes.T @ given
    )


def test_the_corners_carry_curved_edges_along_in_any_linear_motion():
    mesh = lever_mesh()
    weights, corners = prolongation_matrix(mesh, np.zeros(len(mesh.nodes), bool)), mesh.corner_count
    assert np.abs(mesh.nodes[mesh.edge_ends].mean(axis=1) - mesh.nodes).max() > 0.1
    np.testing.assert_allclose(weights @ mesh.nodes[:corners], mesh.nodes, atol=0.01)


@pytest.mark.parametrize("flat", [0, np.inf], ids=["with slivers", "without"])
def test_the_preconditioner_is_symmetric_and_positive(flat, monkeypatch):
    monkeypatch.setattr(slivers, "_FLAT", flat)
    monkeypatch.setattr(batches, "_WORTH_HALVING", 0)
    mesh, matrix, *_ = sprung_block()
    is_held, coupled = np.zeros(len(mesh.nodes), bool), np.arange(5)
    approximate = TwoLevelMultigrid(matrix, csc_array(loads(0)), mesh, is_held, coupled)
    energies = loads(11).T @ approximate(loads(11))
    np.testing.assert_allclose(energies, energies.T, atol=1e-5 * energies.max())  # single precision
    assert np.linalg.eigvalsh(energies).min() > 0


@pytest.mark.parametrize("count", [0, 1, 2, 5, 40])
def test_batches_keep_the_columns_in_order(count):
    (doubled,) = map_batches(lambda _, batch: (2 * batch,), loads(count))
    np.testing.assert_array_equal(doubled, 2 * loads(count))
