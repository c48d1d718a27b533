"""Whether static cases may be added up for a load history: no buckling, and no resonance."""
