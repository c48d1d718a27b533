"""Tables from CSV files and workbooks, as people and their programs really save them."""
