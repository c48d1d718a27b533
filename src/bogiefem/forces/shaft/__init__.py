"""A turned shaft that drives a wheelset."""
