"""What the pictures, the viewer and the report draw with. Only child processes load its VTK."""
