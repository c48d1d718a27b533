"""The loads on a two-axle bogie's frame."""
