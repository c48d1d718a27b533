"""For each parametric part, the supports and cases that its forces give."""
