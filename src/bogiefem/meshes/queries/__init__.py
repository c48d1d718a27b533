"""Geometric questions about a mesh: points, rays, sections and thickness."""
