"""Load windows: narrow ranges that hold every equilibrium of singleton followers with increasing costs."""

from ...core.problem import Problem

MAX_CLASSES = 12
"""Up to this many, every set of classes is counted."""
MAX_PLACES = 2**59


def has_levels(problem: Problem) -> bool:
    """Whether there are followers, all selfish, of weight 1 and on single resources, and not too many."""
    return (
        bool(problem.classes)
        and problem.singleton_followers
        and problem.all_selfish
        and not problem.weighted
        and sum(group.size * len(group.actions) for group in problem.classes) < MAX_PLACES
    )


def has_windows(problem: Problem) -> bool:
    """Whether, besides, no follower ever gains from company."""
    return has_levels(problem) and problem.increasing
