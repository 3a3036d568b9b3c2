"""A result as a person sees it in a terminal: a few sentences and two short tables."""

import shutil
import sys
import textwrap
from collections.abc import Sequence

from ..model.game import Game
from ..model.result import Result
from ..model.wording import counted
from ..summaries.sentences import advice, commitment_rows, guarantee, load_rows, run_line
from ..summaries.text import action_text, printable, shortened
from .terminal import print_table, say

_ROWS = 20
_SAMPLE_ROWS = 10
_CELL = 1000  # room for a long route


def print_result(game: Game, result: Result) -> None:
    """What the leader should do, what it costs, how the followers spread, and what is proved."""
    if game.name:
        say(shortened(game.name, 200) + "\n")
    paragraph(advice(result))
    if result.leader_strategy is not None:
        _short_table(["Leader's action", "Probability", ""], commitment_rows(result), "<>>", "action")
        _print_followers(result)
    say()
    paragraph(guarantee(result))
    say(run_line(result))


def paragraph(text: str, indent: str = "") -> None:
    """Print text, wrapped in a terminal and on one line elsewhere."""
    text = printable(text)
    if sys.stdout is None or not sys.stdout.isatty():
        say(indent + text)
        return
    width = max(40, min(shutil.get_terminal_size().columns - 1, 100))
    lines = textwrap.wrap(text, width - len(indent), break_long_words=False, break_on_hyphens=False)
    say("\n".join(indent + line for line in lines))


def _print_followers(result: Result) -> None:
    placed = [(p.follower_class, action_text(p.action), f"{p.count:,}") for p in result.followers or ()]
    if len(placed) > _ROWS:
        _short_table(["Resource", "Followers", "Leader"], load_rows(result), "<>>", "resource")
        say("  Add --json, -o or --report to see each class.")
    elif placed:
        _short_table(["Follower class", "Action", "Followers"], placed, "<<>", "row")


def _short_table(headings: list[str], rows: Sequence[Sequence[str]], align: str, noun: str) -> None:
    kept = rows if len(rows) <= _ROWS else rows[:_SAMPLE_ROWS]
    print_table(headings, ([shortened(cell, _CELL) for cell in row] for row in kept), align)
    if hidden := len(rows) - len(kept):
        say(f"  and {counted(hidden, f'more {noun}')}")
