"""What the questions return, and what can be done with any answer."""
