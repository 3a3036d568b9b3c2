"""Experiments: plan runs, measure each in a process of its own, and report from the records alone."""
