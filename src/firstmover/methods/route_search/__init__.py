"""Road networks: list the routes where they are few, and generate them by shortest paths elsewhere."""
