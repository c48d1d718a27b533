"""What a stored result depends on, and whether it is still current."""
