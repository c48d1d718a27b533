"""Natural frequencies, and the check on the lowest."""
