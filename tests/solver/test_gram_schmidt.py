import numpy as np

from bogiefem.solver.linear.gram_schmidt import orthonormal_basis

A, B, C = np.random.default_rng(0).normal(size=(3, 50))


def test_the_basis_is_orthonormal_and_spans_tiny_and_nearly_equal_vectors():
    vectors = [0 * A, A, A + 1e-8 * B, 1e-20 * C, A - 3 * C]
    basis = orthonormal_basis(vectors, 1e-10, 5)
    np.testing.assert_allclose(basis @ basis.T, np.eye(3), atol=1e-14)
    for vector in vectors:
        assert np.linalg.norm(vector - basis @ vector @ basis) <= 1e-10 * np.linalg.norm(vector)


def test_it_stops_at_the_count_asked_for():
    assert len(orthonormal_basis([A, B, C], 1e-10, 2)) == 2


def test_a_vector_that_is_not_a_number_is_not_taken_for_zero():
    assert np.isnan(orthonormal_basis([np.nan * A], 1e-10, 1)).any()
