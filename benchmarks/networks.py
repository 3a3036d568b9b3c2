"""Measure the road networks of a folder of TNTP files, and write their section of the benchmarks page.

Each measurement runs in a fresh process and is saved at once. A later call takes only those that are missing.
"""

import json
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from measurements import Figures, options_for, take
from network_cases import sufficient_control, with_lorries, write_city
from network_page import INVENTED, section
from script import run_script

import firstmover
from firstmover import Game, GameError, Result
from firstmover.bench.machine import capacity, own_peak_megabytes
from firstmover.formats.tntp.network_file import parse_network
from firstmover.formats.tntp.text import parse_trips

CLOSE, ANY = Fraction(1, 200), Fraction(1)
"""Tolerances. The second stops at the first equilibrium."""


class Roads(NamedTuple):
    """How a network is read."""

    name: str
    unit: int
    leader: tuple[int, int] = (1, 20)
    toll: Fraction = Fraction(0)
    length: Fraction = Fraction(0)
    lorries: bool = False

    def files(self, folder: Path) -> list[Path]:
        """The network and the trips."""
        return [folder / f"{self.name}_{part}.tntp" for part in ("net", "trips")]

    def converted(self, folder: Path) -> tuple[Game, float]:
        """The game as it comes back from a game file, and the seconds that making the file took."""
        with tempfile.TemporaryDirectory() as scratch:
            if self.name == INVENTED:
                write_city(folder := Path(scratch), INVENTED)
            start, path = time.perf_counter(), Path(scratch, "game.json")
            options = {"toll_factor": self.toll, "distance_factor": self.length, "on_note": lambda note: None}
            game = firstmover.read_tntp(*self.files(folder), self.leader, self.unit, **options)
            firstmover.write_game(with_lorries(game) if self.lorries else game, path)
            seconds = time.perf_counter() - start
            return firstmover.read_game(path), seconds


SIOUX_FALLS, BARCELONA = Roads("SiouxFalls", 10), Roads("Barcelona", 10, (1, 50))
WINNIPEG, CITY = Roads("Winnipeg", 1, (1, 50)), Roads(INVENTED, 1)
CHICAGO = Roads("ChicagoSketch", 10, toll=Fraction(2, 100), length=Fraction(4, 100))


def solved(roads: Roads, tolerance: Fraction, limit: int, folder: Path, workers: int = 1) -> Figures:
    """One `solve`, whose answer must pass the checker."""
    game, converting = roads.converted(folder)
    result = firstmover.solve(game, time_limit=limit, workers=workers, tolerance=tolerance)
    memory = own_peak_megabytes()
    assert not firstmover.check(game, result), f"{roads.name} has no checked equilibrium"
    return {
        "network": roads.name,
        "links": len(game.resources),
        "classes": len(game.followers),
        "unit": roads.unit,
        "leader": "{}:{}".format(*roads.leader),
        "limit": limit,
        "convert": converting,
        "first": next(moment.seconds for moment in result.history if moment.upper_bound is not None),
        "seconds": result.seconds,
        "cost": float(result.leader_cost),
        "gap": 100 * result.gap,
        "flow error": None
        if roads.lorries
        else flow_error(folder / f"{roads.name}_flow.tntp", result, roads.unit),
        "memory": memory,
    }


def flow_error(path: Path, result: Result, unit: int) -> float | None:
    """The total absolute difference from the published flows, as a percentage of their sum."""
    if not path.exists():
        return None
    rows = [line.split() for line in path.read_text().splitlines()[1:] if line.strip()]
    flows = {f"{row[0]}-{row[1]}": float(row[2]) for row in rows}
    difference = sum(abs(unit * result.loads[link] - flow) for link, flow in flows.items())
    return 100 * difference / sum(flows.values())


def raced(roads: Roads, peer: Path, folder: Path) -> Figures:
    """Our first equilibrium, and straight after it the peer's assignment of the same files."""
    ours = solved(roads, ANY, 60, folder)
    net, trips = (path.read_text() for path in roads.files(folder))
    links, first_through, _ = parse_network(net, {"toll": roads.toll, "length": roads.length}, None)
    network = {
        "links": [(k.tail, k.head, k.capacity, k.free_flow_time, k.b, k.power, k.charge) for k in links],
        "trips": [(a, b, vehicles) for (a, b), vehicles in parse_trips(trips)[0].items() if a != b],
        "first_through": first_through,
    }
    with tempfile.TemporaryDirectory() as scratch:
        command = [peer, Path(__file__).with_name("network_peer.py"), output := Path(scratch, "peer.json")]
        done = subprocess.run(
            command, input=json.dumps(network, default=float), text=True, capture_output=True
        )
        if done.returncode:
            raise GameError(f"{peer} failed. Is AequilibraE installed for it?\n{done.stderr[-1000:]}")
        return ours | {"peer": json.loads(output.read_text())}


def totals(question: str, limit: int, folder: Path) -> Figures:
    """Each total of a question about Sioux Falls, with its bounds, in vehicle-minutes."""
    game, options = SIOUX_FALLS.converted(folder)[0], {"time_limit": limit, "workers": 1}
    if question == "anarchy":
        three = firstmover.anarchy(game, **options)
        parts = {"the social optimum": three.optimum, "the best equilibrium": three.best}
        parts["the worst equilibrium"] = three.worst
    elif question == "steer":
        parts = {"30% of every trip": firstmover.steer(game, "0.3", **options)}
    elif question == "steer detours":
        plan = firstmover.steer(game, "0.3", max_detour="0.1", **options)
        assert not firstmover.check(game, plan), "The plan fails its check."
        parts = {"30% with detours of at most 10%": plan}
    else:
        control = sufficient_control(game)
        share = sum(control.values()) / sum(group.count for group in game.followers)
        parts = {f"a chosen {share:.1%}": firstmover.steer(game, control, **options)}
    return {
        "limit": limit,
        "totals": {
            f"`{question.split()[0]}`, {name}": [
                round(game.unit * v) for v in (p.cost, p.lower_bound, p.upper_bound)
            ]
            for name, p in parts.items()
        },
    }


def overruns(roads: Roads, limit: int, folder: Path) -> Figures:
    """By how many seconds each question outlasts its limit."""
    game, late = roads.converted(folder)[0], {}
    questions = {
        "solve": firstmover.solve,
        "compare": firstmover.compare,
        "anarchy": firstmover.anarchy,
        "steer": partial(firstmover.steer, control="0.3"),
    }
    for name, ask in questions.items():
        start = time.perf_counter()
        ask(game, time_limit=limit, workers=1)
        late[name] = time.perf_counter() - start - limit
    return {"network": roads.name, "limit": limit, "late": late}


def plan(peer: Path | None) -> Iterator[tuple[str, Callable[[Path], Figures]]]:
    """The measurements by name. The first word says in which table they stand."""
    for roads in (BARCELONA, WINNIPEG, CHICAGO) if peer else ():
        yield f"race {roads.name}", partial(raced, roads, peer)
    for roads in (
        SIOUX_FALLS,
        SIOUX_FALLS._replace(unit=1),
        Roads("Anaheim", 10),
        BARCELONA,
        WINNIPEG,
        CHICAGO,
    ):
        yield f"solve {roads.name} {roads.unit}", partial(solved, roads, CLOSE, 60)
    for roads in (CHICAGO._replace(unit=1), CITY):
        yield f"first {roads.name}", partial(solved, roads, ANY, 120)
    for unit in (10, 1):
        yield f"lorries {unit}", partial(solved, SIOUX_FALLS._replace(unit=unit, lorries=True), CLOSE, 5)
    for question, limit in (("anarchy", 20), ("steer", 30), ("steer detours", 30), ("steer chosen", 10)):
        yield f"totals {question}", partial(totals, question, limit)
    yield f"limits {CHICAGO.name}", partial(overruns, CHICAGO, 8)
    if capacity(1) > 1:
        yield f"workers {CITY.name}", partial(solved, CITY, ANY, 120, workers=2)


def main() -> None:
    """Take the missing measurements, and write the section from all that there are."""
    parser = options_for(__doc__)
    parser.add_argument("--peer", type=Path, help="the Python of an environment that has AequilibraE")
    options = parser.parse_args()
    take(plan(options.peer), options, "networks", section)


if __name__ == "__main__":
    run_script(main)
