"""Textbook formulas that several models use."""
