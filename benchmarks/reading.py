"""Time reading and checking at the size of the largest testbed games, and at ten times that size.

python benchmarks/reading.py [--repeats 3] [--output benchmarks/records/reading.md]
"""

import argparse
import tempfile
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

from section import Section

from firstmover import Game, read_game, write_game
from firstmover.bench.machine import hardware
from firstmover.checker.equilibrium import audit
from firstmover.formats.atomic import write_atomic
from firstmover.generators import class_game, general_game
from firstmover.model.costs import numbers_of
from firstmover.model.game import players
from firstmover.model.profile import Choice, Placement, Profile

FAMILIES = {
    "Class game, r = 100, T = 4, n_t = 100": (class_game, (100, 4, 100), (317, 4, 317)),
    "General game, r = 25, n = 75, 5 resources an action": (general_game, (25, 75, 5), (25, 760, 5)),
}
FILES = {"Read JSON": "game.json", "Read CSV": "game", "Read .xlsx": "game.xlsx"}


def entries(game: Game) -> int:
    """Cost numbers, and resources in actions."""
    numbers = sum(len(numbers_of(r.cost)) + len(numbers_of(r.leader_cost)) for r in game.resources.values())
    return numbers + sum(len(action) for _, player in players(game) for action in player.actions)


def spread_profile(game: Game) -> Profile:
    """Everyone spreads over as many actions as they can, which gives the checker the most to do."""
    assert game.leader is not None
    strategy = tuple(Choice(action, Fraction(1, len(game.leader.actions))) for action in game.leader.actions)
    placements = [
        Placement(group.name, action, count)
        for group in game.followers
        for k, action in enumerate(group.actions)
        if (count := len(range(k, group.count, len(group.actions))))
    ]
    return Profile(strategy, tuple(placements))


def least_seconds(work: Callable[[], object], repeats: int) -> float:
    """The least processor time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure(game: Game, repeats: int) -> Iterator[float]:
    """The seconds for each of `FILES`, then for the check."""
    with tempfile.TemporaryDirectory() as folder:
        for name in FILES.values():
            write_game(game, Path(folder, name))
            yield least_seconds(partial(read_game, Path(folder, name)), repeats)
    profile = spread_profile(game)
    assert audit(game, profile).standings, "the checker stopped before it priced the actions"
    yield least_seconds(partial(audit, game, profile), repeats)


def rows(repeats: int) -> Iterator[list[str]]:
    """Three rows for each family: the testbed's largest game, the larger one, and their ratio."""
    for title, (generate, *sizes) in FAMILIES.items():
        games = (generate(*size) for size in sizes)
        small, large = ([entries(game), *measure(game, repeats)] for game in games)
        for name, (count, *seconds) in ((title, small), ("Ten times the size", large)):
            yield [name, f"{count:,}", *(f"{value:.3f}" for value in seconds)]
        yield ["Ratio", *(f"{b / a:.1f}" for a, b in zip(small, large, strict=True))]


def main() -> None:
    """Measure, then print and save the section."""
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("--repeats", type=int, default=3)
    options.add_argument("--output", type=Path, default=Path(__file__).parent / "records" / "reading.md")
    given = options.parse_args()
    machine = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in hardware().items())
    section = Section(["## Reading and checking"])
    section.say(
        f"Processor seconds from `python benchmarks/reading.py --repeats {given.repeats}`, which keeps the "
        f"least of its runs ({machine}). Entries are cost numbers and resources in actions. "
        "The checked profile spreads every class over its actions."
    )
    section.table(["Game", "Entries", *FILES, "Check"], rows(given.repeats))
    print(text := "\n\n".join(section.blocks))
    write_atomic(given.output, text + "\n")


if __name__ == "__main__":
    main()
