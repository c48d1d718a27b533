"""A study's model for other tools."""
