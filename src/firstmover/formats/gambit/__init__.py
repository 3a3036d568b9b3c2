"""Exports for Gambit. Its files hold payoffs and mark no leader, so costs are negated and she comes first."""
