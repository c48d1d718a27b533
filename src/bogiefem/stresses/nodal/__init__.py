"""Stress fields at the nodes: their recovery, invariants, maxima and linearisation."""
