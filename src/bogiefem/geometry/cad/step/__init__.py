"""What a STEP file holds, by our own reading."""
