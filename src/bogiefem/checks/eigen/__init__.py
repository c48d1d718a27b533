"""What vibration and buckling share: the errors of eigenvalues, and the modes' shapes."""
