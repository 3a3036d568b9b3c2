"""Safe mixing: the mixed commitment whose worst equilibrium costs the leader least."""
