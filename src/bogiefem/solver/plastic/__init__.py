"""Ideal plasticity at small strain: the path of a load to collapse."""
