"""Variants of one study: sweeps, and the search for the lightest that passes."""
