"""Runs gmsh on a solid, and checks and repairs what it gives."""
