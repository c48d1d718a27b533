"""Hand-calculated values beside their counterparts in the FE result."""
