"""Tables from CSV and xlsx files, as people and their programs really save them."""
