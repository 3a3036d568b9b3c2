"""What a user can ask of a game. Each question is reduced to optimistic searches."""
