"""Supports and loads on named faces, and for each part the cases that its forces give."""
