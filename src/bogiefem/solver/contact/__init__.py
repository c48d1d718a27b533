"""Frictionless contact between bodies."""
