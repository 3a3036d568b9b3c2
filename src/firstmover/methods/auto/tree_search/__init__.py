"""Branch and bound over loads, probabilities and counts, in outward-rounded integer arithmetic."""
