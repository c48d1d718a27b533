"""Meshes from files: gmsh, Abaqus and CalculiX, Nastran and VTU."""
