"""Immutable values: games, profiles and results. Standard library only."""
