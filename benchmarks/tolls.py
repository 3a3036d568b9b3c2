"""Measure `tolls` on road networks, and write its section of the benchmarks page.

Each measurement runs in a fresh process and is saved at once. A later call takes only those that are missing.
"""

import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from measurements import Figures, options_for, take
from networks import CHICAGO, SIOUX_FALLS, Roads
from script import run_script
from section import Section

import firstmover
from firstmover import Game
from firstmover.bench.machine import own_peak_megabytes
from firstmover.bench.summary import figure
from firstmover.model.result import Progress
from firstmover.solving.running.watching import watched_by

NINE_NODES = Path(__file__).parent.parent / "tests" / "cases" / "practice" / "nine-nodes.json"
TEN_LINKS = ("6-8", "8-6", "10-16", "16-10", "16-17", "17-16", "13-24", "24-13", "21-24", "24-21")
"""Five roads of Sioux Falls that are far over their capacity, in both directions."""


class Case(NamedTuple):
    """`scale` turns a total over players into one over vehicles, if the game does not say."""

    read: Callable[[Path], Game]
    limit: int
    on: tuple[str, ...] | None = None
    scale: float | None = None


def _nine_nodes(folder: Path) -> Game:
    return firstmover.read_game(NINE_NODES)


def _converted(roads: Roads, folder: Path) -> Game:
    return roads.converted(folder)[0]


CASES = {
    "Nine nodes": Case(_nine_nodes, 10, scale=1 / 100),
    "Sioux Falls": Case(partial(_converted, SIOUX_FALLS), 30),
    "Sioux Falls, ten links": Case(partial(_converted, SIOUX_FALLS), 30, TEN_LINKS),
    "Anaheim": Case(partial(_converted, Roads("Anaheim", 10)), 30),
    "Chicago Sketch": Case(partial(_converted, CHICAGO), 90),
}


def measure(case: Case, folder: Path) -> Figures:
    """One call, whose answer must pass the checker. Totals are over vehicles."""
    game, moments = case.read(folder), list[Progress]()
    with watched_by(lambda parts: moments.extend([parts["tolls"]] if "tolls" in parts else [])):
        start = time.perf_counter()
        answer = firstmover.tolls(game, case.on, time_limit=case.limit, workers=1)
    seconds, memory, scale = time.perf_counter() - start, own_peak_megabytes(), case.scale or game.unit
    assert not firstmover.check(game, answer), "The answer has no checked equilibrium."
    totals = {"baseline": answer.baseline.cost, "cost": answer.cost, "bound": answer.lower_bound}
    totals |= {"worst": answer.worst.cost, "revenue": answer.revenue}
    near = (m.seconds for m in moments if m.upper_bound is not None and m.upper_bound <= answer.cost * 1.0001)
    return {
        **{key: float(total * scale) for key, total in totals.items()},
        "links": len(game.resources),
        "tolled": len(answer.tolls),
        "gap": 100 * answer.gap,
        "limit": case.limit,
        "near": next(near, seconds),
        "seconds": seconds,
        "memory": memory,
        "notes": answer.notes,
    }


def report(records: Mapping[str, Figures]) -> Section:
    """The section of the page."""
    section, known = Section(), [(name, records[name]) for name in CASES if name in records]
    section.say("## Tolls")
    section.say(
        "[`tolls`](tolls.md) with one worker. Totals and revenues are over vehicles. A player is 10 "
        "vehicles, and on Hearn and Ramana's nine nodes a hundredth of one. The worst is the highest total "
        'found under the tolls, and "Near" is the time until the total was within 0.01% of its last value. '
        "With ten links the bound is still the social optimum."
    )
    headings = ["Network", "Tolled links", "No tolls", "Total", "Gap (%)", "Worst", "Revenue"]
    section.table([*headings, "Limit (s)", "Near (s)", "Memory (MB)"], (_row(*item) for item in known))
    machines = sorted({f"{own['hardware']['cpu']} ({own['hardware']['system']})" for _, own in known})
    section.say(
        f"From `python benchmarks/tolls.py FOLDER`, on {' and '.join(machines)}. "
        f"The ten links are {', '.join(TEN_LINKS)}."
    )
    return section


def _row(name: str, own: Figures) -> list[str]:
    def total(key: str) -> str:
        return f"{own[key]:,.{0 if own[key] > 10**5 else 3}f}"

    return [
        name,
        f"{own['tolled']:,} of {own['links']:,}",
        total("baseline"),
        total("cost"),
        figure(own["gap"], 2),
        total("worst"),
        total("revenue"),
        *(figure(own[key]) for key in ("limit", "near", "memory")),
    ]


def main() -> None:
    """Take the missing measurements, and write the section from all that there are."""
    plan = ((name, partial(measure, case)) for name, case in CASES.items())
    take(plan, options_for(__doc__).parse_args(), "tolls", report)


if __name__ == "__main__":
    run_script(main)
