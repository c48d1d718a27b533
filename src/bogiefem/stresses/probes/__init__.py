"""What points, lines and sections read."""
