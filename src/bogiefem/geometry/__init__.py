"""Parts as solids with named faces. Only `kernel` and the meshing process load gmsh."""
