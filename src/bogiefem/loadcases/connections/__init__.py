"""What joins two bodies."""
