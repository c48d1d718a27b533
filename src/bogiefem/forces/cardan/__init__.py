"""A cardan shaft between a motor on the body and an axle gearbox (Brůžek 2017)."""
