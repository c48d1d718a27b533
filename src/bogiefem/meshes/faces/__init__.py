"""Selects, lists and describes the faces of a mesh."""
