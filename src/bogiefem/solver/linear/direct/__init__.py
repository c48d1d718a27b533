"""A multifrontal Cholesky factorisation."""
