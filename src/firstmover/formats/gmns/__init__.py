"""A road network in the General Modeling Network Specification as a game, with times in minutes."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ...model.game import Game
from ...model.parts import Resource, altered
from ..ledger import Ledger
from ..places import system_of
from ..roads.demand import RoadMap, follower_classes
from ..roads.options import read_factor, read_unit
from ..roads.times import link_costs
from ..tables.store import only_row
from ..text import FilePath, in_file
from .distances import contradiction
from .folder import read_tables
from .geometry import read_shapes
from .links import free_name, read_links
from .nodes import read_nodes, read_sites
from .remainder import settle_columns
from .trips import leader_trip, read_trips
from .units import read_measures
from .zones import Zones

_NO_ROUTE = (
    "Check from_node_id, to_node_id and directed in link.csv. No route uses a link that is closed to cars, "
    "or passes through a centroid."
)


def read_gmns(
    folder: FilePath,
    demand: FilePath | None = None,
    leader: Sequence[int | str] | None = None,
    unit: Any = 1,
    length_unit: str | None = None,
    speed_unit: str | None = None,
    *,
    toll_rate: Any = None,
    skip_unreachable: bool = False,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Game:
    """Read a folder with node.csv and link.csv. Each link is a resource, named by its link_id.

    `demand` is the file of trips, by default the folder's demand.csv. `leader` is a pair (origin,
    destination) of zones or nodes, and she travels in addition to the trips. Every player stands for `unit`
    vehicles. `length_unit` is "mile", "foot", "km" or "m", and `speed_unit` is "mph", "kph" or "m/s". They
    default to those of config.csv, or to miles and mph. `skip_unreachable` leaves out trips with no route.
    `toll_rate` is the minutes that one unit of the column toll is worth. Without it tolls are left out.

    `on_note` gets a sentence for each thing that was assumed, rounded or left out. Without it they are logged
    as warnings, except those that tell of no guess and of no loss beyond a slight rounding.
    """
    vehicles, ledger, verbose = read_unit(unit), Ledger(), bool(on_note)
    rate = read_factor(toll_rate, "toll rate")
    tables = read_tables(folder, demand, encoding, rate is not None, ledger)
    with in_file(folder):
        config = only_row(tables.config) if tables.config else None
        name, crs = (config.text(column) if config else "" for column in ("dataset_name", "crs"))
        measures, sites = read_measures(length_unit, speed_unit, config), read_sites(tables.node)
        links, rows, lengths = read_links(tables.link, sites, measures, rate, verbose)
        ends = {name: (str(link.tail), str(link.head)) for name, link in links.items()}
        zones = Zones(
            sites, read_nodes(tables.node, sites, {node for pair in ends.values() for node in pair})
        )
        trips, hers = read_trips(tables.demand, zones, sites), leader_trip(leader, zones, sites, ledger)
        zones.settle(ledger)
        lines = read_shapes(tables.link, rows, ends, zones.nodes, tables.geometry, encoding)
        settle_columns(tables, rate is not None)
        taken = set(ends)
        ends |= {free_name(f"{tail}-{head}", taken): (tail, head) for tail, head in zones.connectors}
        classes = follower_classes(
            trips.demand,
            RoadMap(ends.values(), zones.nodes, _NO_ROUTE, trips.nodes.__getitem__),
            vehicles,
            ledger,
            skip_unreachable=skip_unreachable,
            verbose=verbose,
            place=lambda trip: trips.rows[trip].place(),
        )
        curves, approximations = link_costs(list(links.values()), vehicles)
        roads = {
            key: altered(
                Resource(cost, tail=link.tail, head=link.head, toll=link.toll), geometry=lines.get(key)
            )
            for (key, link), cost in zip(links.items(), curves, strict=True)
        }
        game = Game(
            {key: roads.get(key) or Resource(0, tail=tail, head=head) for key, (tail, head) in ends.items()},
            hers,
            classes,
            name or Path(folder).resolve().name.encode(errors="replace").decode(),
            zones.nodes,
            unit=vehicles,
            crs=system_of(crs),
        )
    ledger.note(*approximations, *filter(None, [contradiction(lengths, zones.nodes, measures, crs)]))
    ledger.report(tell=on_note)
    return game
