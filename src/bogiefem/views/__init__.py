"""What people look at: pictures, the report, the viewer and the terminal."""
