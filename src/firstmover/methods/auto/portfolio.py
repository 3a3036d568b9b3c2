"""`auto`: choose the techniques that suit a game, and share the time among them."""

from .. import enumeration
from ..contract import Search, Task


def obstacle(task: Task) -> str | None:
    """`auto` applies to every game."""
    return None


def run(task: Task, search: Search) -> None:
    """Run the portfolio."""
    enumeration.run(task, search)
