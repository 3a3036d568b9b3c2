"""The search behind `tolls`."""
