"""gmsh's own files."""
