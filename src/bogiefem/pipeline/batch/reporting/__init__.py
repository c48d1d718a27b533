"""The outcomes of a batch as a table, an overview page and JUnit XML."""
