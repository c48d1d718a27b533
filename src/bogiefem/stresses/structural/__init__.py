"""Structural stress: what the material carries at a singular edge, without the edge's own peak."""
