"""The files of a GMNS folder."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from ...model.errors import GameError, shown
from ..ledger import Ledger, Unread
from ..tables.folder import table_files
from ..tables.headers import TableLayout, is_note
from ..tables.layouts import COSTS
from ..text import FilePath, in_file, read_texts
from .layouts import CONFIG, DEMAND, LINK, NODE, TOLLED_LINK
from .table import GmnsTable

_FIXES = {
    NODE.name: "Add it, with the columns node_id, zone_id, x_coord and y_coord.",
    LINK.name: "Add it, with the columns link_id, from_node_id, to_node_id, length, free_speed and capacity.",
    DEMAND.name: "Add it, with the columns o_zone_id, d_zone_id and volume, or name another file with "
    "--demand (in Python, demand).",
}
_SHAPES = re.compile(r"(link_?)?geometry")
_HARMLESS = re.compile(rf"{_SHAPES.pattern}|read ?me|licen[cs]e")
_MEANINGS = {
    r"(movement|turn|signal|timing).*": "Turn bans, turn penalties and signals are ignored: {}.",
    r"link_?types?": "{} is not read. To give links their own delay curves, fill in the columns VDF_alpha "
    "and VDF_beta of link.csv.",
    r".*(demand|trips).*": "Only one file of demand is read, and not {}. To choose it, give --demand "
    "(in Python, demand).",
    r".*": "These files are not read: {}.",
}


@dataclass(frozen=True)
class GmnsFiles:
    """What a folder holds."""

    node: GmnsTable
    link: GmnsTable
    demand: GmnsTable
    config: GmnsTable | None
    geometry: Path | None


def holds_gmns(path: FilePath) -> bool:
    """Whether this is a folder with a GMNS network. A game in tables may have nodes and links too."""
    if not os.path.isdir(path):
        return False
    with in_file(path):
        stems = {Path(name).stem.lower() for name in table_files(Path(path))}
    if any(COSTS.is_named(stem.rpartition("-")[2]) for stem in stems):
        return False
    if any(COSTS.is_worded(stem.rpartition("-")[2]) for stem in stems):
        return {"node", "link"} <= stems
    return bool(stems & {"node", "link"}) or {"nodes", "links"} <= stems


def read_tables(
    folder: FilePath, demand: FilePath | None, encoding: str | None, tolled: bool, ledger: Ledger
) -> GmnsFiles:
    """The tables, each with its own separator. The user is told of the folder's other files."""
    root = _path(folder, "folder")
    with in_file(folder):
        if not root.is_dir():
            raise GameError("This is no folder. Name the one that holds node.csv and link.csv.")
        names = table_files(root)
        files = {layout.name: root / _file(layout, names) for layout in (NODE, LINK)}
        files[DEMAND.name] = root / _file(DEMAND, names) if demand is None else _named(root, demand)
        if config := _pick(CONFIG, names):
            files[CONFIG.name] = root / config
    texts = dict(zip(files, read_texts(list(files.values()), encoding), strict=True))

    def table(layout: TableLayout) -> GmnsTable:
        path = files[layout.name]
        return GmnsTable(texts[layout.name], path.name if path.parent == root else str(path), layout, ledger)

    has_config = any(column in texts.get(CONFIG.name, "").lower() for column in CONFIG.keys)
    with in_file(folder):
        tables = GmnsFiles(
            table(NODE),
            table(TOLLED_LINK if tolled else LINK),
            table(DEMAND),
            table(CONFIG) if has_config else None,
            next((root / name for name in names if _SHAPES.fullmatch(Path(name).stem.lower())), None),
        )
    read = {path.resolve() for name, path in files.items() if has_config or name != CONFIG.name}
    held = [*(root / name for name in names), *sorted(root.glob("settings.y*ml"))]
    ledger.settle((path for path in held if path.resolve() not in read), (), _unread)
    return tables


def _path(path: object, argument: str) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise GameError(f"{argument} is {shown(type(path).__name__)}, not a path. Give a string or a Path.")
    return Path(path)


def _named(root: Path, demand: FilePath) -> Path:
    """A name that leads nowhere from the current folder may be meant for the network's."""
    path = _path(demand, "demand")
    return root / path if not os.path.exists(path) and os.path.exists(root / path) else path


def _pick(layout: TableLayout, names: list[str]) -> str | None:
    return layout.pick(name for name in names if not name.lower().endswith(".txt")) or layout.pick(names)


def _file(layout: TableLayout, names: list[str]) -> str:
    if name := _pick(layout, names):
        return name
    near = [shown(name) for name in names if layout.name in name.lower()]
    rename = f" Perhaps it is {' or '.join(near[:5])}." if near else ""
    raise GameError(f"There is no {layout.name}.csv.{rename} {_FIXES[layout.name]}")


def _unread(path: Path) -> Unread | None:
    if _HARMLESS.fullmatch(stem := path.stem.lower()) or is_note(stem):
        return None
    return Unread(path.name, next(text for words, text in _MEANINGS.items() if re.fullmatch(words, stem)))
