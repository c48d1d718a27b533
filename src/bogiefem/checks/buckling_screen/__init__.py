"""The screen for instability, in the cases that no buckling check covers."""
