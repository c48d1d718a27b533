"""Stresses, checks against allowables, and the files that hold them."""
