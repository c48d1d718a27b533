"""What every package uses: errors, units, the study's base classes, verdicts and file reading."""
