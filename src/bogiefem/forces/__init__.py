"""The analytical force module: numbers in, numbers out, in mm, N and MPa."""
