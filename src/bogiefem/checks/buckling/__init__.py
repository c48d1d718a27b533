"""Linear buckling, and the stress that second-order theory adds."""
