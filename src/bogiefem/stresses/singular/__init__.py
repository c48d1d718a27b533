"""Edges at which elastic stress has no finite value."""
