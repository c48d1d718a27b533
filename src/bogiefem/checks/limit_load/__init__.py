"""The load at which an ideally plastic part collapses."""
