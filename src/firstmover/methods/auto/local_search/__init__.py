"""Local search over equilibria. It runs in floating point, and its finds are finished exactly."""
