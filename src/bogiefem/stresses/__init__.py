"""From a solution to stresses with their errors, and to the sizes of the next mesh."""
