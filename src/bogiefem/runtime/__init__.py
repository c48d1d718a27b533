"""Threads, child processes, compilation, atomic writes and fingerprints."""
