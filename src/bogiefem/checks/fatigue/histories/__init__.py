"""Load histories: from channels over time to the cycles that they give at each place."""
