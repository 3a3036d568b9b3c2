"""Time one worker against two threads and two Dask workers, and estimate the speed-up on many.

    python benchmarks/cluster.py GAME... [--time-limit SECONDS] [--subtrees FILE.jsonl]

It starts its own scheduler and workers on the loopback address, and needs two idle cores.
"""

import argparse
import heapq
import json
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from unittest.mock import patch

from distributed import Client

from firstmover import Game, Result, read_game, solve
from firstmover.bench.machine import hardware
from firstmover.methods.auto.cluster import caller
from firstmover.methods.auto.cluster.runner import Runner
from firstmover.methods.auto.tree_search.search import Tree

LONG_SECONDS = 10
LATENCY_SECONDS = 0.01
"""Assumed for each journey between the caller and a worker."""
ESTIMATED_FOR = (2, 16, 256)
LOOPBACK = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


class Subtree(NamedTuple):
    """An open subtree that one worker took: the one that left it open, or −1, and the time of its dive.

    The time includes the local search since the dive before. Its size is that of all its descendants.
    """

    parent: int
    seconds: float


@contextmanager
def two_workers() -> Iterator[Client]:
    """A client of a new cluster with two workers of one thread."""
    with TemporaryDirectory() as folder, ExitStack() as stack:

        def start(*arguments: str) -> None:
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)

        card = str(Path(folder, "scheduler.json"))
        start("scheduler", "--port=0", f"--scheduler-file={card}")
        for _ in range(2):
            start("worker", f"--scheduler-file={card}", "--nthreads=1", "--no-nanny", "--local-directory=.")
        with Client(scheduler_file=card, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            yield client


def on_one_worker(game: Game, time_limit: float) -> tuple[Result, list[Subtree]]:
    """Solve the game, and record its subtrees in the order in which they were searched."""
    subtrees: list[Subtree] = []
    parents: dict[int, int] = {}
    last, reopen = time.monotonic(), Tree._reopen

    def record(tree: Tree, start: Any, left: Any, *more: Any) -> None:
        nonlocal last
        before, last = last, time.monotonic()
        subtrees.append(Subtree(parents.pop(id(start.path), -1), round(last - before, 6)))
        parents.update((id(path), len(subtrees) - 1) for *_, path in left)
        reopen(tree, start, left, *more)

    with patch.object(Tree, "_reopen", record):
        return solve(game, time_limit=time_limit, workers=1), subtrees


def on_dask(game: Game, time_limit: float, client: Client) -> tuple[Result, float]:
    """Solve the game, and measure the caller's processor time for each task."""
    clock, start = [], Runner.start

    def timed(*arguments: Any) -> int:
        clock.append(time.process_time())
        return start(*arguments)

    with patch.object(Runner, "start", timed):
        result = solve(game, time_limit=time_limit, scheduler=client)
    return result, (clock[-1] - clock[0]) / len(clock) if clock else 0.0


def estimated_seconds(subtrees: Sequence[Subtree], workers: int, handling: float) -> float:
    """Replay the recorded subtrees under the caller's own rules, where each task takes it `handling` seconds.

    This assumes that the tree stays the same. In truth it shrinks when more workers find the optimum sooner,
    and grows when they search what one worker would have pruned.
    """
    children: list[list[int]] = [[] for _ in subtrees]
    for number, subtree in enumerate(subtrees):
        if subtree.parent >= 0:
            children[subtree.parent].append(number)

    def work(lent: list[int], seconds: float) -> float:
        spent = 0.0
        while lent and spent < seconds:
            number = heapq.heappop(lent)
            spent += subtrees[number].seconds
            for child in children[number]:
                heapq.heappush(lent, child)
        return spent

    waiting = [number for number, subtree in enumerate(subtrees) if subtree.parent < 0]
    now = work(waiting, caller.HEAD_START_SECONDS)
    free_at = [0.0] * workers
    returns: list[tuple[float, list[int]]] = []
    while waiting or returns:
        while waiting and (vacancies := caller.TASKS_PER_THREAD * workers - len(returns)):
            lent = [heapq.heappop(waiting) for _ in range(caller.task_subtrees(len(waiting), vacancies))]
            now += handling
            begins = max(now + LATENCY_SECONDS, free_at[0])
            ends = begins + work(lent, caller.task_seconds(now, workers, len(waiting)))
            heapq.heapreplace(free_at, ends)
            heapq.heappush(returns, (ends + LATENCY_SECONDS, lent))
        now = max(now, returns[0][0])
        while returns and returns[0][0] <= now:
            for number in heapq.heappop(returns)[1]:
                heapq.heappush(waiting, number)
    return now


def measure(path: Path, time_limit: float, client: Client) -> dict[str, Any]:
    """One game's record. It has speed-ups only if every run proved the same value."""
    game = read_game(path)
    one, subtrees = on_one_worker(game, time_limit)
    record: dict[str, Any] = {"game": path.name, "seconds": [one.seconds], "subtrees": subtrees}
    if one.status != "optimal" or not subtrees:
        return record
    threads = solve(game, time_limit=time_limit, workers=2)
    dask, handling = on_dask(game, time_limit, client)
    for result in (threads, dask):
        assert result.lower_bound <= one.upper_bound <= result.upper_bound, f"{path}: The runs disagree."
        record["seconds"].append(result.seconds)
    if threads.status == dask.status == "optimal":
        total = sum(subtree.seconds for subtree in subtrees)
        estimates = [total / estimated_seconds(subtrees, workers, handling) for workers in ESTIMATED_FOR]
        record["speed_ups"] = [one.seconds / threads.seconds, one.seconds / dask.seconds, *estimates]
    return record | {"handling_seconds": handling}


def row(*cells: object) -> None:
    """Print one row of a Markdown table."""
    print("|", " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells), "|", flush=True)


def main() -> None:
    """Print the table, one game at a time."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("games", nargs="+", type=Path, metavar="GAME")
    parser.add_argument("--time-limit", type=float, default=120, metavar="SECONDS", help="for each run")
    parser.add_argument("--subtrees", type=Path, metavar="FILE.jsonl", help="add each game's record here")
    options = parser.parse_args()
    columns = ["Two threads", "Two Dask workers", *(f"Estimate for {n}" for n in ESTIMATED_FOR)]
    row("Game", "One worker, s", "Subtrees", *columns)
    row("---", *["---:"] * (2 + len(columns)))
    long = []
    with two_workers() as client:
        for path in options.games:
            record = measure(path, options.time_limit, client)
            speed_ups = record.get("speed_ups", ["not compared"] * len(columns))
            row(record["game"], record["seconds"][0], f"{len(record['subtrees']):,}", *speed_ups)
            if "speed_ups" in record and record["seconds"][0] >= LONG_SECONDS:
                long.append(speed_ups)
            if options.subtrees:
                with options.subtrees.open("a") as file:
                    print(json.dumps(record), file=file)
    if long:
        means = map(geometric_mean, zip(*long, strict=True))
        row(f"Geometric mean of the {len(long)} that take {LONG_SECONDS} s or more", "", "", *means)
    machine = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in hardware().items())
    print(
        f"\nSpeed-ups over one worker ({machine}). The estimates are not measured: they replay one worker's "
        f"subtrees, with the caller's measured time for each task and {LATENCY_SECONDS} s for each journey. "
        "A game is not compared if some run left it open, or if it has no tree."
    )


if __name__ == "__main__":
    main()
