"""A wheel that is pressed on an axle."""
