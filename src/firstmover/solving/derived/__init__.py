"""Games derived from the user's, whose optimistic value answers another question."""
