"""Torsional vibration of a drivetrain (Jeřábek 2018)."""
