"""`firstmover convert`: a game from one file format to another."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..formats.files import read_game, write_game
from ..model.errors import GameError, shown
from ..model.game import Game
from .encoding import Encoding
from .terminal import tell

_SOURCE = "A game (.json, .xlsx or a folder of CSV files), a TNTP network (.tntp) or a GMNS folder."
_GMNS = "a GMNS folder, with node.csv and link.csv"
_OWN = "the file's own, or 0"
_TARGET = "A .json or .xlsx file, a folder for CSV files, .nfg or .agg for Gambit, or .mps or .lp for a MILP."


def convert(
    source: Annotated[Path, Argument(metavar="SOURCE", help=_SOURCE, readable=False)],
    output: Annotated[Path, Option("--output", "-o", metavar="TARGET", help=_TARGET, readable=False)],
    trips: Annotated[
        Path | None, Option(metavar="TRIPS.tntp", help="TNTP: the trips file.", readable=False)
    ] = None,
    demand: Annotated[
        Path | None,
        Option(metavar="DEMAND.csv", help="GMNS: the trips.", show_default="demand.csv", readable=False),
    ] = None,
    leader: Annotated[
        str | None, Option(metavar="ORIGIN:DESTINATION", help="Roads: the leader's trip, such as 1:20.")
    ] = None,
    unit: Annotated[
        str | None,
        Option(metavar="VEHICLES", help="Roads: vehicles for each player, the leader too.", show_default="1"),
    ] = None,
    length_unit: Annotated[
        str | None,
        Option(metavar="mile|foot|km|m", help="GMNS: of the lengths.", show_default="config.csv's, or mile"),
    ] = None,
    speed_unit: Annotated[
        str | None,
        Option(metavar="mph|kph|m/s", help="GMNS: of the speeds.", show_default="config.csv's, or mph"),
    ] = None,
    nodes: Annotated[
        Path | None, Option(metavar="NODES.tntp", help="TNTP: the node file, for maps.", readable=False)
    ] = None,
    toll_factor: Annotated[
        str | None, Option(metavar="X", help="TNTP: add X times its toll to a link.", show_default=_OWN)
    ] = None,
    toll_rate: Annotated[
        str | None,
        Option(metavar="X", help="Roads: charge X times a link's toll as revenue, apart from its time."),
    ] = None,
    distance_factor: Annotated[
        str | None, Option(metavar="Y", help="TNTP: add Y times its length to a link.", show_default=_OWN)
    ] = None,
    skip_unreachable: Annotated[
        bool, Option("--skip-unreachable", help="Roads: leave out and report trips that have no route.")
    ] = False,
    formulation: Annotated[
        str | None,
        Option(metavar="class-milp|general-milp", help="MILP: which one.", show_default="by the game"),
    ] = None,
    commitment: Annotated[
        str | None,
        Option(metavar="mixed|pure", help="MILP: whether the leader may randomise.", show_default="mixed"),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Convert a game between file formats, which are chosen by extension."""
    is_milp = output.suffix.lower() in (".mps", ".lp")
    if not is_milp:
        _refuse("a .mps or .lp target", formulation=formulation, commitment=commitment)
    notes: list[str] = []
    roads = {
        "leader": leader,
        "unit": unit,
        "toll_rate": toll_rate,
        "skip_unreachable": skip_unreachable or None,
    }
    tntp = {"trips": trips, "nodes": nodes, "toll_factor": toll_factor, "distance_factor": distance_factor}
    gmns = {"demand": demand, "length_unit": length_unit, "speed_unit": speed_unit}
    if _is_gmns(source):
        if trips:
            raise GameError("--trips applies only to a .tntp source. For a GMNS folder, write --demand.")
        if toll_factor is not None:
            raise GameError(
                "--toll-factor applies only to a .tntp source. For a GMNS folder, write --toll-rate."
            )
        _refuse("a .tntp source", **tntp)
        from ..formats.gmns import read_gmns

        game = _read_roads(read_gmns, source, roads | gmns | {"encoding": encoding}, notes)
    elif source.suffix.lower() == ".tntp" or (trips and source.suffix.lower() == ".txt"):
        if trips is None:
            raise GameError(f"{source}: A TNTP network needs its trips file. Add --trips TRIPS.tntp.")
        _refuse(_GMNS, **gmns)
        from ..formats.tntp import read_tntp

        game = _read_roads(read_tntp, source, roads | tntp | {"encoding": encoding}, notes)
    else:
        _refuse("a .tntp source", **tntp)
        _refuse(f"a .tntp source or {_GMNS}", **roads)
        _refuse(_GMNS, **gmns)
        game = read_game(source, encoding=encoding)
    if is_milp:
        from ..formats.milp import write_milp

        notes += [f"Warning: {text}" for text in write_milp(game, output, formulation, commitment or "mixed")]
    else:
        write_game(game, output)
    for note in (*notes, f"Wrote {output}."):
        tell(note)


def _refuse(purpose: str, **options: Any) -> None:
    for name, value in options.items():
        if value is not None:
            raise GameError(f"--{name.replace('_', '-')} applies only to {purpose}. Leave it out.")


def _is_gmns(source: Path) -> bool:
    if not os.path.isdir(source):
        return False
    from ..formats.gmns.folder import holds_gmns

    return holds_gmns(source)


def _read_roads(read: Callable[..., Game], source: Path, options: dict[str, Any], notes: list[str]) -> Game:
    leader = options.pop("leader")
    ends = None if leader is None else [end.strip() for end in leader.split(":")]
    if ends is None:
        notes.append(
            "The game has no leader, so it suits nash, anarchy, steer and tolls. "
            "For solve, add --leader ORIGIN:DESTINATION."
        )
    elif len(ends) != 2 or not all(ends):
        raise GameError(f"--leader is {shown(leader)}. Write ORIGIN:DESTINATION, two nodes such as 1:20.")
    given = {name: value for name, value in options.items() if value is not None}
    return read(source, leader=ends, **given, on_note=notes.append)
