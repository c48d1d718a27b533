"""Linear elasticity on quadratic tetrahedra: statics, contact and eigenproblems."""
