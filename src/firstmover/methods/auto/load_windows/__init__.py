"""Load windows: narrow ranges that hold every equilibrium of singleton followers with increasing costs."""

from ...problem import Problem


def has_windows(problem: Problem) -> bool:
    """Whether every follower is selfish, picks one resource, and never gains from company."""
    return problem.singleton_followers and problem.all_selfish and problem.increasing
