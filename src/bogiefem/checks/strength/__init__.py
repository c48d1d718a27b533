"""Static strength: von Mises stress against the allowable."""
