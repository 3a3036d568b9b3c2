"""`firstmover convert`: a game from one file format to another."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..formats.files import read_game, write_game
from ..model.errors import GameError, shown
from ..model.game import Game
from .encoding import Encoding
from .terminal import tell

_SOURCE = "A game (.json, .xlsx or a folder of CSV files), or a TNTP network file (.tntp)."
_OWN = "the file's own, or 0"
_TARGET = "A .json or .xlsx file, a folder for CSV files, .nfg or .agg for Gambit, or .mps or .lp for a MILP."


def convert(
    source: Annotated[Path, Argument(metavar="SOURCE", help=_SOURCE, readable=False)],
    output: Annotated[Path, Option("--output", "-o", metavar="TARGET", help=_TARGET, readable=False)],
    trips: Annotated[
        Path | None, Option(metavar="TRIPS.tntp", help="TNTP: the trips file.", readable=False)
    ] = None,
    leader: Annotated[
        str | None, Option(metavar="ORIGIN:DESTINATION", help="TNTP: the leader's trip, such as 1:20.")
    ] = None,
    unit: Annotated[
        str | None,
        Option(metavar="VEHICLES", help="TNTP: vehicles for each player, the leader too.", show_default="1"),
    ] = None,
    nodes: Annotated[
        Path | None, Option(metavar="NODES.tntp", help="TNTP: the node file, for maps.", readable=False)
    ] = None,
    toll_factor: Annotated[
        str | None, Option(metavar="X", help="TNTP: add X times its toll to a link.", show_default=_OWN)
    ] = None,
    distance_factor: Annotated[
        str | None, Option(metavar="Y", help="TNTP: add Y times its length to a link.", show_default=_OWN)
    ] = None,
    skip_unreachable: Annotated[
        bool, Option("--skip-unreachable", help="TNTP: leave out and report trips that have no route.")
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
    options = {
        "unit": unit,
        "nodes": nodes,
        "toll_factor": toll_factor,
        "distance_factor": distance_factor,
        "skip_unreachable": skip_unreachable or None,
    }
    if source.suffix.lower() == ".tntp" or (trips and source.suffix.lower() == ".txt"):
        game = _read_network(source, trips, leader, {**options, "encoding": encoding}, notes)
    else:
        _refuse("a .tntp source", trips=trips, leader=leader, **options)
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


def _read_network(
    net: Path, trips: Path | None, leader: str | None, options: dict[str, Any], notes: list[str]
) -> Game:
    from ..formats.tntp import read_tntp

    if trips is None:
        raise GameError(f"{net}: A TNTP network needs its trips file. Add --trips TRIPS.tntp.")
    ends = None if leader is None else [end.strip() for end in leader.split(":")]
    if ends is None:
        notes.append(
            "The game has no leader, so it suits nash, anarchy and steer. "
            "For solve, add --leader ORIGIN:DESTINATION."
        )
    elif len(ends) != 2 or not all(ends):
        raise GameError(f"--leader is {shown(leader)}. Write ORIGIN:DESTINATION, two nodes such as 1:20.")
    given = {name: value for name, value in options.items() if value is not None}
    return read_tntp(net, trips, ends, **given, on_note=notes.append)
