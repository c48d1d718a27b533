"""Baselines: what each check was when a design was accepted, and what has moved since."""
