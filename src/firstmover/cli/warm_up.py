"""`firstmover warm-up`."""

from .terminal import tell


def warm_up() -> None:
    """Do nothing. The searches are compiled when the package is built."""
    tell("There is nothing to warm up: the searches were compiled when firstmover was built.")
