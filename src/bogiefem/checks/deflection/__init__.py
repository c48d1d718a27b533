"""The greatest deflection of the part, or of its faces, against a limit."""
