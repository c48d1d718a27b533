"""The link coupling of a tram wheel (Folwarczný 2018)."""
