"""Validation of the generators' arguments."""

from numbers import Integral

from ..model.errors import GameError, shown
from ..model.limits import MAX_ENTRIES


def integer(value: object, name: str, least: int | None = None, most: int | None = None) -> int:
    """Return `value` if it is a whole number within the limits given."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if (least is None or number >= least) and (most is None or number <= most):
            return number
    limits = "" if least is None else f" from {least} up" if most is None else f" from {least} to {most:,}"
    raise GameError(f"{name} is {shown(value)}. Give a whole number{limits}.")


def check_size(entries: int) -> None:
    """Refuse a game that would hold too many costs and action entries, before any is drawn."""
    if entries > MAX_ENTRIES:
        raise GameError(
            f"The game would hold too many costs and action entries: {shown(entries)}, "
            f"and the limit is {MAX_ENTRIES:,}. Ask for a smaller game."
        )
