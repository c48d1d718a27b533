"""Where the next mesh must be finer for the stresses, and by how much."""
