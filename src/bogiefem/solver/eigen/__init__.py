"""Natural frequencies and linear buckling."""
