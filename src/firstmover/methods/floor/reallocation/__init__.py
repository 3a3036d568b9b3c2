"""Reallocation: choose who holds the full resources. Nobody can move onto one, so many choices are stable."""
