"""Measure the road networks of a folder of TNTP files, and write their section of the benchmarks page."""

import argparse
import multiprocessing
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from section import Section, over
from suites import RECORDS

from firstmover import Game, GameError, Result, check, read_game, read_tntp, solve, write_game
from firstmover.bench.machine import hardware, own_peak_megabytes
from firstmover.bench.summary import figure
from firstmover.formats.atomic import write_atomic
from firstmover.methods.route_search.expand import listed


class Trial(NamedTuple):
    """How a network is read, and what is asked of it."""

    leader: tuple[int, int] = (1, 20)
    unit: int = 10
    seconds: int = 60
    flow_error: float | None = None


TRIALS = {
    "Braess": Trial(leader=(1, 2), unit=1),
    "SiouxFalls": Trial(seconds=30, flow_error=1),
    "EMA": Trial(leader=(1, 50)),
    "Anaheim": Trial(),
    "Barcelona": Trial(leader=(1, 50)),
}
MEMORY_MB = 2000
HEADINGS = ["Network", "Links", "Classes", "Followers", "Unit", "Leader", "Limit (s)", "Status", "Cost"]
HEADINGS += ["Bound", "Gap (%)", "Flow error (%)", "Convert (s)", "First (s)", "Time (s)", "Memory (MB)"]


def converted(folder: Path, name: str, trial: Trial) -> Game:
    """The game as a user gets it: read from TNTP, written to a game file and read again."""
    game = read_tntp(folder / f"{name}_net.tntp", folder / f"{name}_trips.tntp", trial.leader, trial.unit)
    with tempfile.TemporaryDirectory() as scratch:
        write_game(game, Path(scratch) / "game.json")
        return read_game(Path(scratch) / "game.json")


def flow_error(path: Path, result: Result, unit: int) -> float | None:
    """The total absolute difference from the published flows, as a percentage of their sum."""
    if not path.exists() or result.loads is None:
        return None
    rows = [line.split() for line in path.read_text().splitlines()[1:] if line.strip()]
    flows = {f"{row[0]}-{row[1]}": float(row[2]) for row in rows}
    return (
        100 * sum(abs(unit * result.loads[link] - flow) for link, flow in flows.items()) / sum(flows.values())
    )


def faults(game: Game, result: Result) -> Iterator[str]:
    """What the checker finds, and for a small network, any difference from enumeration."""
    if check(game, result):
        yield "no checked equilibrium"
    if (small := listed(game)) is not None:
        truth = solve(small, method="enumerate")
        if not (result.status == truth.status == "optimal" and result.leader_cost == truth.leader_cost):
            yield "not proved optimal at the value that enumeration gives"


def measure(folder: Path, name: str) -> tuple[list[object], list[str]]:
    """One row of the table, and its misses. Run it in a fresh process, for the peak memory."""
    trial, start = TRIALS[name], time.perf_counter()
    game = converted(folder, name, trial)
    converting = time.perf_counter() - start
    result = solve(game, time_limit=trial.seconds, workers=1)
    memory, error = own_peak_megabytes(), flow_error(folder / f"{name}_flow.tntp", result, trial.unit)
    first = next((moment.seconds for moment in result.history if moment.upper_bound is not None), None)
    misses = [*faults(game, result), *over("the memory", memory, MEMORY_MB, "MB")]
    if trial.flow_error is not None:
        misses += over("the flow error", error, trial.flow_error, "%")
    row: list[object] = [name, len(game.resources), len(game.followers), sum(c.count for c in game.followers)]
    row += [trial.unit, "{}:{}".format(*trial.leader), trial.seconds, result.status]
    row += [figure(None if v is None else float(v), 5) for v in (result.leader_cost, result.lower_bound)]
    row += [figure(value) for value in (100 * result.gap, error, converting, first, result.seconds, memory)]
    return row, misses


def report(folder: Path, names: list[str]) -> str:
    """The section, in Markdown."""
    section, rows, machine = Section(), [], hardware()
    for name in names:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            row, misses = pool.apply(measure, (folder, name))
        print(*row, file=sys.stderr)
        rows.append(row)
        section.miss(name, misses)
    section.say("## Road networks")
    section.say(
        "The data is from Transportation Networks for Research Core Team, *Transportation Networks for "
        "Research*, github.com/bstabler/TransportationNetworks. Each network is converted, then solved with "
        "a mixed commitment on one worker, and the answer is checked. A network with few routes is also "
        "enumerated. The flow error is the total absolute difference between the followers' flows and the "
        "published equilibrium of infinitely small travellers, over the total published flow."
    )
    section.table(HEADINGS, rows)
    section.say("Targets missed: " + (" ".join(section.misses) or "none."))
    section.say(f"From `python benchmarks/networks.py FOLDER`, on {machine['cpu']} ({machine['system']}).")
    return "\n\n".join(section.blocks) + "\n"


def main() -> None:
    """Measure the networks and write the record."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder with SiouxFalls_net.tntp and the others")
    parser.add_argument("--only", action="append", choices=TRIALS, help="one network; may be repeated")
    parser.add_argument("--output", type=Path, default=RECORDS / "networks.md", help="the file to write")
    options = parser.parse_args()
    options.output.parent.mkdir(exist_ok=True)
    write_atomic(options.output, report(options.folder, options.only or list(TRIALS)))


if __name__ == "__main__":
    try:
        main()
    except GameError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
