"""Answers in plain words and short tables. The command, the report and the notebook say the same thing."""
