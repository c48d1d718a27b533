"""What an IGES file holds, by our own reading."""
