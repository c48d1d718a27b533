"""Study files, the run and the command line."""
