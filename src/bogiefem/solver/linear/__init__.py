"""Sparse linear systems with constraints."""
