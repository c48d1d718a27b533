"""The bodies of an assembly, where they touch, and the outlines that divide their faces."""
