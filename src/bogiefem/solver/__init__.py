"""Linear elasticity on scikit-fem's quadratic tetrahedra."""
