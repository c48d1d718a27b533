"""report.html: one file that works offline and prints to A4."""
