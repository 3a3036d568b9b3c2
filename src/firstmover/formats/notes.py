"""Tell the user what a reader guessed, approximated or left out."""

from ..model.errors import GameError


def warn(text: str) -> None:
    """Log a warning, which reaches standard error unless the program has set up logging."""
    import logging

    logging.getLogger("firstmover").warning("%s", GameError(text))  # which disarms control characters
