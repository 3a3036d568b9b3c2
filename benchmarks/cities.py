"""Time the commands that convert and read a city whose delay curves have the power 1.5.

python benchmarks/cities.py [--output benchmarks/records/reading_cities.md]
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

SIDES = (28, 87)
"""Of grids with 3,024 and 29,928 links."""
TRIPS_PER_ZONE = 40
COMMANDS = {
    "Convert TNTP": "convert net.tntp --trips trips.tntp --leader 1:2 -o city.json",
    "Convert GMNS": "convert . --leader 1:2 -o planned.json",
    "`info`": "info city.json",
}


def write_city(folder: Path, side: int) -> tuple[int, int]:
    """A grid in TNTP and in GMNS, with a zone at every eighth node. Returns its links and its trips."""
    draw, places = random.Random(side), list(product(range(side), repeat=2))
    node = {place: k for k, place in enumerate(places, 1)}
    links = [
        (a, b, round(draw.uniform(500, 4000), 3), round(draw.uniform(0.2, 3), 4))
        for a in places
        for east, north in ((1, 0), (-1, 0), (0, 1), (0, -1))
        if (b := (a[0] + east, a[1] + north)) in node
    ]
    zones = range(1, len(places) + 1, 8)
    trips = {o: [(d, draw.randint(1, 60)) for d in draw.sample(zones, TRIPS_PER_ZONE)] for o in zones}
    files = {
        "net.tntp": [f"<NUMBER OF LINKS> {len(links)}"]
        + [f"{node[a]} {node[b]} {capacity} 1 {minutes} 0.15 1.5 ;" for a, b, capacity, minutes in links],
        "trips.tntp": [f"Origin {o}\n" + " ".join(f"{d} : {n};" for d, n in own) for o, own in trips.items()],
        "node.csv": ["node_id,zone_id,x_coord,y_coord"]
        + [f"{k},{k},{x}.5,{y}.5" for (x, y), k in node.items()],
        "link.csv": ["link_id,from_node_id,to_node_id,VDF_fftt,VDF_cap,VDF_alpha,VDF_beta,geometry"]
        + [
            f"{k},{node[a]},{node[b]},{minutes},{capacity},0.15,1.5,"
            f'"LINESTRING ({a[0]}.5 {a[1]}.5, {a[0]}.6 {b[1]}.6, {b[0]}.5 {b[1]}.5)"'
            for k, (a, b, capacity, minutes) in enumerate(links)
        ],
        "demand.csv": ["o_zone_id,d_zone_id,volume"]
        + [f"{o},{d},{n}" for o, own in trips.items() for d, n in own],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    return len(links), TRIPS_PER_ZONE * len(zones)


def measure(command: str, folder: Path) -> tuple[float, float, float]:
    """A command's seconds by the clock and of the processor, and its peak memory in MB."""
    began, quiet = time.monotonic(), {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-m", "firstmover", *command.split()], cwd=folder, **quiet) as run:
        _, status, used = os.wait4(run.pid, 0)
    if status:
        sys.exit(f"firstmover {command} failed.")
    megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.monotonic() - began, used.ru_utime + used.ru_stime, megabytes


def rows() -> Iterator[list[str]]:
    """One for each city and command."""
    for side in SIDES:
        with tempfile.TemporaryDirectory() as scratch:
            links, trips = write_city(Path(scratch), side)
            for title, command in COMMANDS.items():
                clock, processor, memory = measure(command, Path(scratch))
                yield [f"{links:,}", f"{trips:,}", title, f"{clock:.2f}", f"{processor:.2f}", f"{memory:.0f}"]


def main() -> None:
    """Measure, then print and save the section."""
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("--output", type=Path, default=Path(__file__).parent / "records/reading_cities.md")
    given, figures = options.parse_args(), list(rows())

    # A child's peak memory counts its parent's, so the libraries are loaded last.
    from section import Section

    from firstmover.bench.machine import hardware
    from firstmover.formats.atomic import write_atomic

    machine = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in hardware().items())
    section = Section(["## Cities with a fractional power"])
    section.say(
        f"Whole commands, from `python benchmarks/cities.py` ({machine}). A city is a grid whose links have "
        "the power 1.5. `info` reads the converted game and describes it."
    )
    section.table(["Links", "Trips", "Command", "Time (s)", "Processor (s)", "Memory (MB)"], figures)
    print(text := "\n\n".join(section.blocks))
    write_atomic(given.output, text + "\n")


if __name__ == "__main__":
    main()
