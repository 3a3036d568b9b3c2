"""The questions a user can ask of a game. Owns the deadline and builds the answer."""
