"""From a solid to checked, curved 10-node tetrahedra with named faces."""
