"""The section on road networks, from the records of `networks.py`."""

from collections.abc import Mapping, Sequence
from typing import Any

from section import Section

from firstmover.bench.summary import figure

INVENTED = "Invented"
COLUMNS = {
    "network": "Network",
    "links": "Links",
    "classes": "Classes",
    "unit": "Unit",
    "leader": "Leader",
    "cost": "Cost",
    "gap": "Gap (%)",
    "flow error": "Flow error (%)",
    "convert": "Convert (s)",
    "first": "First (s)",
    "seconds": "Time (s)",
    "memory": "Memory (MB)",
}
Records = Sequence[Mapping[str, Any]]


def section(records: Mapping[str, Mapping[str, Any]]) -> Section:
    """A part is left out if it has no records."""

    def kind(word: str) -> Records:
        return [record for name, record in records.items() if name.split()[0] == word]

    page = Section(["## Road networks"])
    machines = sorted({"{cpu} ({system})".format(**record["hardware"]) for record in records.values()})
    page.say(
        f"From `python benchmarks/networks.py FOLDER --peer PYTHON`, on {' and '.join(machines)}, with one "
        "worker and one run each. The data is from Transportation Networks for Research Core Team, "
        "*Transportation Networks for Research*, github.com/bstabler/TransportationNetworks. Chicago Sketch "
        "has its published toll and distance factors."
    )
    for word, write in (
        ("race", _race),
        ("solve", _solve),
        ("lorries", _lorries),
        ("totals", _totals),
        ("limits", _limits),
    ):
        if kind(word):
            write(page, kind(word))
    if kind("first"):
        _first(page, kind("first"), kind("workers"))
    return page


def _table(page: Section, records: Records, *without: str) -> None:
    keys = [key for key in COLUMNS if key not in without]
    rows = ([_cell(record[key]) for key in keys] for record in records)
    page.table([COLUMNS[key] for key in keys], rows)


def _cell(value: Any) -> str:
    return f"{value:,}" if isinstance(value, int) else value if isinstance(value, str) else figure(value)


def _race(page: Section, records: Records) -> None:
    page.say(
        f"The seconds to a first exact equilibrium, its check included, beside AequilibraE "
        f"{records[0]['peer']['version']} on one core. That runs bi-conjugate Frank-Wolfe to a relative "
        "gap of 1e-5, for infinitely small travellers. Neither time includes reading the files."
    )
    rows = ([r["network"], r["unit"], figure(r["first"]), figure(r["peer"]["seconds"])] for r in records)
    page.table(["Network", "Unit", "firstmover (s)", "AequilibraE (s)"], rows)


def _solve(page: Section, records: Records) -> None:
    page.say(
        f"`solve` with a mixed commitment, which stops at a gap of 0.5% or after {records[0]['limit']} s. "
        "The flow error is the total absolute difference between the followers' flows and the published "
        "equilibrium of infinitely small travellers, over the total published flow."
    )
    _table(page, records, "convert")


def _lorries(page: Section, records: Records) -> None:
    page.say(
        f"The same for {records[0]['limit']} s, with a tenth of each trip as lorries of weight 2. "
        "No equilibrium is sure to exist then, but best responses found one."
    )
    _table(page, records, "convert", "flow error")


def _totals(page: Section, records: Records) -> None:
    page.say(
        "Total costs on Sioux Falls with a unit of 10, in vehicle-minutes. For infinitely small travellers "
        "the optimum is 7,194,256 and the equilibrium 7,480,225, and with 30% of every trip under control "
        "Roughgarden's largest-latency-first rule gives 7,398,449. The chosen drivers are the fewest with "
        "whom such travellers reach the optimum, rounded up in each class."
    )
    rows = (
        [name, record["limit"], *map(_cell, values)]
        for record in records
        for name, values in record["totals"].items()
    )
    page.table(["Question", "Limit (s)", "Found", "Lower bound", "Upper bound"], rows)


def _limits(page: Section, records: Records) -> None:
    for record in records:
        late = ", ".join(f"`{name}` by {max(0, seconds):.2f} s" for name, seconds in record["late"].items())
        page.say(f"On {record['network']}, a limit of {record['limit']} s was overrun as follows: {late}.")


def _first(page: Section, records: Records, with_two: Records) -> None:
    page.say(
        "The largest games, as far as the first equilibrium. The invented city is a grid of 85 × 85 nodes "
        "with 720 zones. Converting reads the TNTP files and writes the game file."
    )
    _table(page, records, "leader", "cost", "gap", "seconds")
    for record in with_two:
        page.say(
            f"With two workers, the invented city's first equilibrium takes {figure(record['first'])} s."
        )
