"""Geometric queries on a mesh: point location, ray casting, sections and thickness."""
