"""Outlines, and the operations that make solids of them."""
