"""Time one worker against two threads and two Dask workers.

It starts its own scheduler and workers on the loopback address, and needs two idle cores. It resumes from
records/cluster.json, so delete that to measure a changed solver.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any

from distributed import Client
from section import Section
from suites import RECORDS, longest, records_of

from firstmover import solve
from firstmover.bench.families import Source, generate, label
from firstmover.bench.machine import hardware, own_peak_megabytes
from firstmover.bench.plan import grid
from firstmover.bench.summary import figure
from firstmover.formats.atomic import write_atomic

Trial = dict[str, Any]
LONG_SECONDS = 10
UNTRIED = "general resources=25 followers=3r action_size=4,5", "201..300"
_PATIENCE = 2.5
"""A run may take so many times as long as expected."""
LOOPBACK = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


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


def measure(source: Source, time_limit: float, client: Client) -> Trial:
    """One game's record. It has speed-ups only if one worker proved the value, and took long."""
    game = generate(source)
    one = solve(game, time_limit=time_limit, workers=1)
    trial: Trial = {"game": source, "seconds": [one.seconds]}
    if one.status != "optimal" or one.seconds < LONG_SECONDS:
        return trial
    threads = solve(game, time_limit=_PATIENCE * one.seconds, workers=2)
    dask = solve(game, time_limit=_PATIENCE * one.seconds, scheduler=client)
    for result in (threads, dask):
        assert result.lower_bound <= one.upper_bound <= result.upper_bound, f"{source}: The runs disagree."
        trial["seconds"].append(result.seconds)
    return trial | {
        "speed_ups": [one.seconds / threads.seconds, one.seconds / dask.seconds],
        "open": [result.status != "optimal" for result in (threads, dask)],
        "peak_mb": max(client.run(own_peak_megabytes).values()),
        "hardware": hardware(),
    }


def candidates(folder: Path) -> Iterator[tuple[Source, float]]:
    """Games with a time limit: those that Table 2's records show to take long, and then untried ones."""
    proved = [record for record in longest(records_of(folder, "table2")) if record.status == "optimal"]
    for record in sorted(proved, key=lambda record: record.seconds or 0):
        if (record.seconds or 0) >= LONG_SECONDS:
            yield record.game, _PATIENCE * record.time_limit
    for source in grid(*UNTRIED):
        yield source, _PATIENCE * LONG_SECONDS


def report(trials: Sequence[Trial]) -> str:
    """The section, in Markdown."""
    section, compared = Section(), [trial for trial in trials if "speed_ups" in trial]
    rows = [
        [f"`{label(t['game'])}`", figure(t["seconds"][0]), *map(figure, t["speed_ups"])] for t in compared
    ]
    means = map(geometric_mean, zip(*(trial["speed_ups"] for trial in compared), strict=True))
    rows.append([f"Geometric mean of {len(compared)}", "", *map(figure, means)])
    section.say("## Threads and clusters")
    section.say(
        f"Speed-ups over one worker, on general games that it proves in {LONG_SECONDS} s or more. "
        "The Dask workers have one thread each, and share two cores with the scheduler and the caller. "
        f"The larger one's peak memory was {figure(max(trial['peak_mb'] for trial in compared))} MB."
    )
    section.table(["Game", "One worker (s)", "Two threads", "Two Dask workers"], rows)
    if unfinished := sum(sum(trial["open"]) for trial in compared):
        section.say(
            f"{unfinished} of these runs proved nothing, and count as {_PATIENCE} times one worker's."
        )
    section.say(
        "These games end on a lucky find, and were chosen because one worker's came late. So the "
        "speed-ups scatter widely, and their mean flatters a second worker."
    )
    machine = compared[0]["hardware"]
    section.say(f"From `python benchmarks/cluster.py`, on {machine['cpu']} ({machine['system']}).")
    return "\n\n".join(section.blocks) + "\n"


def main() -> None:
    """Measure games until there are enough or the time is up, and write the section after each."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--games", type=int, default=15, help="how many to compare")
    parser.add_argument("--minutes", type=float, default=math.inf, help="begin no game after so long")
    parser.add_argument("--records", type=Path, default=RECORDS, metavar="FOLDER")
    options = parser.parse_args()
    end, path = time.monotonic() + 60 * options.minutes, options.records / "cluster.json"
    trials: list[Trial] = json.loads(path.read_text()) if path.exists() else []
    with two_workers() as client:
        solve(generate(grid(*UNTRIED)[0]), time_limit=1, scheduler=client)  # the workers load the search
        for source, time_limit in candidates(options.records):
            if sum("speed_ups" in trial for trial in trials) >= options.games or time.monotonic() > end:
                break
            if all(trial["game"] != source for trial in trials):
                trials.append(trial := measure(source, time_limit, client))
                print(label(source), *map(figure, trial["seconds"]), file=sys.stderr)
                write_atomic(path, "[\n" + ",\n".join(map(json.dumps, trials)) + "\n]\n")
                if "speed_ups" in trial:
                    write_atomic(path.with_suffix(".md"), report(trials))


if __name__ == "__main__":
    main()
