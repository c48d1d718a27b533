"""Fatigue on the FE field."""
