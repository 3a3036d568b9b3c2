"""Tolls under which selfish followers cost least: searches for a configuration, and its least tolls."""
