"""Channels over time, from a table, an RPC III file or a universal file."""
