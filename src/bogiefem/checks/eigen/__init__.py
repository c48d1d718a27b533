"""Natural frequencies and buckling factors as checks."""
