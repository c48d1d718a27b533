"""Runs many studies side by side, here or on a cluster, and reuses what is unchanged."""
