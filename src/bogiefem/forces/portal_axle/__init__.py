"""The portal axle of a low-floor tram (Reichert 2023)."""
