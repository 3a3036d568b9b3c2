"""`firstmover warm-up`."""

from ..solving.solve import warm_up as compile_everything
from .terminal import tell


def warm_up() -> None:
    """Compile the searches now, so that no solve has to."""
    tell("Compiling what is not cached yet. The first time, this takes about a minute.")
    compile_everything()
    tell("Ready.")
