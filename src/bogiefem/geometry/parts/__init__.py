"""The parametric parts: each is a table of dimensions and a blueprint."""
