"""Supports and inertia relief, as the linear system takes them."""
