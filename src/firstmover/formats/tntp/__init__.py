"""A road network in TNTP files as a game: one player for every `unit` vehicles."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ...model.errors import GameError
from ...model.game import Game
from ...model.parts import Node, Resource
from ..graphs import link_names
from ..ledger import Ledger
from ..roads.demand import RoadMap, follower_classes
from ..roads.options import read_factor, read_leader, read_unit
from ..roads.times import Link, link_costs
from ..text import FilePath, in_file, read_text
from .network_file import parse_network
from .text import parse_nodes, parse_trips

_NO_ROUTE = "Check that the two files belong together, the direction of the links, and <FIRST THRU NODE>."


def read_tntp(
    net: FilePath,
    trips: FilePath,
    leader: Sequence[int | str] | None = None,
    unit: Any = 1,
    nodes: FilePath | None = None,
    *,
    toll_factor: Any = None,
    toll_rate: Any = None,
    distance_factor: Any = None,
    skip_unreachable: bool = False,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Game:
    """Read a network file and a trips file. `nodes` is a node file, for the map.

    `leader` is a pair (origin, destination), and she travels in addition to the trips. Every player stands
    for `unit` vehicles, so a link at load x costs its time at flow unit × x, plus toll_factor × its toll and
    distance_factor × its length. The factors default to the file's own, or to 0. With `toll_rate` in place of
    `toll_factor`, that multiple of its toll is the link's `toll`, which is revenue and no part of a total
    cost. `skip_unreachable` leaves out trips that have no route.

    `on_note` gets a sentence for each thing that was rounded or left out. Without it they are logged as
    warnings, except those on a slight rounding of the demand and on trips within a zone.
    """
    vehicles = read_unit(unit)
    factors = {
        "toll": read_factor(toll_factor, "toll factor"),
        "length": read_factor(distance_factor, "distance factor"),
    }
    if (rate := read_factor(toll_rate, "toll rate")) is not None and factors["toll"]:
        raise GameError(
            "Both a toll factor and a toll rate would charge each toll twice. Give the factor to count tolls "
            "as time, or the rate to count them as revenue."
        )
    net_text, trips_text = read_text(net, encoding), read_text(trips, encoding)
    with in_file(net):
        links, first_through, unused = parse_network(net_text, factors, rate)
    facts = _nodes(links, first_through, nodes, encoding, unused)
    ends = [(str(link.tail), str(link.head)) for link in links]
    with in_file(trips):
        demand, ledger = parse_trips(trips_text)
        classes = follower_classes(
            {trip: demand[trip] for trip in sorted(demand)},
            RoadMap(ends, facts, _NO_ROUTE),
            vehicles,
            ledger,
            skip_unreachable=skip_unreachable,
            verbose=bool(on_note),
        )
    with in_file(net):
        costs, approximations = link_costs(links, vehicles)
        game = Game(
            {
                name: Resource(cost, tail=link.tail, head=link.head, toll=link.toll)
                for name, cost, link in zip(link_names(ends), costs, links, strict=True)
            },
            read_leader(leader),
            classes,
            Path(net).stem.encode(errors="replace").decode().removesuffix("_net"),
            facts,
            unit=vehicles,
        )
    ledger.note(*unused, *approximations)
    ledger.report(tell=on_note)
    return game


def _nodes(
    links: list[Link], first_through: int, path: FilePath | None, encoding: str | None, ledger: Ledger
) -> dict[str, Node]:
    used = sorted({int(node) for link in links for node in (link.tail, link.head)})
    if path is None:
        return {str(node): Node(through=False) for node in used if node < first_through}
    text = read_text(path, encoding)
    with in_file(path):
        places = parse_nodes(text, ledger)
        if missing := [node for node in used if node not in places]:
            raise GameError(f"Node {missing[0]} of the network is missing. Add it, or leave out this file.")
    return {str(node): Node(places[node][0], places[node][1], node >= first_through) for node in used}
