"""The attributes of a graph's edges or nodes, with their defaults and a record of those that were read."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from numbers import Real
from typing import Any

from ..model.errors import GameError, shown, suggestion
from ..model.numbers import is_missing
from .ledger import Ledger, Unread

Attribute = str | Callable[[Mapping[str, Any]], Any]

_CHARGE = "(toll|fee|fare|charge|surcharge|price|penalty)s?"
_LIMIT = "capacity|capacities|cap|limit|seats|slots|max (users|followers|load|flow|vehicles)"
_SUGGESTS = {
    "leader_extra_cost": f"leader.* (extra costs?|{_CHARGE})|(extra costs?|{_CHARGE}) leader",
    "leader_cost": "leader .*|.* leader|leadercost",
    "extra_cost": "(.* )?extra ?costs?( .*)?",
    "toll": f"(.* )?{_CHARGE}( .*)?",
    "capacity": f"(?!speed)(.* )?({_LIMIT})( .*)?",
}
"""The argument that an edge attribute of these words may be meant for. The first that fits counts."""
_CLOSED = "(is )?(closed|blocked|disabled)"
_OPEN = "(is )?(open|enabled|active)"
_ON_NODES = f"(.* )?(costs?|delay|demand|supply|{_CHARGE}|{_LIMIT})|{_CLOSED}"
_THROUGH = "((pass|no|is) )?(through|thru)( .*)?|(is )?centroid"


class Attributes:
    """Each edge's or node's attributes by its name, on top of the `defaults` of a GraphML or GEXF file."""

    def __init__(self, data: Mapping[str, Mapping[str, Any]], defaults: Any) -> None:
        if isinstance(defaults, Mapping) and defaults:
            data = {name: {**defaults, **own} for name, own in data.items()}
        self.data = data
        self.held = dict.fromkeys(key for own in data.values() for key in own)
        self.read: set[Any] = set()

    def of_edges(self, key: Any, argument: str, needed: bool = True) -> dict[str, Any]:
        """What an attribute or a function gives on each edge, less None and NaN."""
        values = {}
        for name, data in self.data.items():
            try:
                value = key(_Watched(data, self.read)) if callable(key) else data.get(key)
            except Exception as error:
                raise _failure(name, data, argument, error) from error
            if value is not None and (argument == "cost" or not is_missing(value)):
                values[name] = value
        if not callable(key) and self.data:
            self.read.add(key)
        if needed and not callable(key) and key not in list(self.held):
            fix = suggestion(key, map(str, self.held))
            raise GameError(f"No edge has the attribute {shown(key)}. Check {argument}. {fix}")
        return values

    def values(self, key: Any) -> Iterable[Any]:
        """One attribute, wherever it is given."""
        return (own[key] for own in self.data.values() if key in own and not is_missing(own[key]))


class _Watched(dict[str, Any]):
    """An edge's attributes, which note those that a user's function asks for."""

    def __init__(self, data: Mapping[str, Any], read: set[Any]) -> None:
        super().__init__(data)
        self._read = read

    def __getitem__(self, key: str) -> Any:
        self._read.add(key)
        return super().__getitem__(key)

    def get(self, key: str, default: Any = None) -> Any:
        self._read.add(key)
        return super().get(key, default)


def settle_attributes(
    graph: Any, edges: Attributes, nodes: Attributes, given: Collection[str], ledger: Ledger
) -> None:
    """Name the unread attributes that speak of a cost, a limit or a closure. `given` arguments settle theirs.

    A road's name or length is only ever part of a cost by the user's choice, so it draws no word.
    """
    spelt = {_words(key).removesuffix("s"): key for key in edges.read}

    def on_edges(key: Any) -> Unread | None:
        words = _words(key)
        argument = next((name for name, fits in _SUGGESTS.items() if re.fullmatch(fits, words)), None)
        twin, is_on = spelt.get(words.removesuffix("s")), not all(map(_is_off, edges.values(key)))
        if twin is not None and any(key in own and twin not in own for own in edges.data.values()):
            fix = f'Rename it "{twin}" if it means the same.'
        elif argument == "capacity" and argument not in given:
            fix = f'Pass capacity="{key}" if it is the most followers that a link admits, or capacity=False.'
        elif argument == "toll" and {"toll", "extra_cost"}.isdisjoint(given) and is_on:
            fix = f'Pass extra_cost="{key}" to count it as a cost, toll="{key}" as revenue, or toll=False.'
        elif argument not in (None, "toll", *given) and is_on:
            fix = f'Pass {argument}="{key}" to use it, or {argument}=False.'
        elif (re.fullmatch(_CLOSED, words) and is_on) or (
            re.fullmatch(_OPEN, words) and any(map(_is_off, edges.values(key)))
        ):
            fix = "Every edge is open. To close one, remove it from the graph."
        elif re.fullmatch("one ?way|directed", words) and not graph.is_directed():
            if not is_on:
                return None
            fix = "The graph is undirected, so each edge leads both ways. Use a DiGraph."
        else:
            return None
        return Unread(f'"{key}"', f"The edges' attribute {{}} is not used. {fix}")

    def on_nodes(key: Any) -> Unread | None:
        if re.fullmatch(_THROUGH, _words(key)):
            fix = "Write through=False where no route may pass."
        elif re.fullmatch(_ON_NODES, _words(key)) and not all(map(_is_off, nodes.values(key))):
            fix = "Costs and limits belong on edges, and the demand in followers."
        else:
            return None
        return Unread(f'"{key}"', f"The nodes' attribute {{}} is not used. {fix}")

    def on_graph(key: Any) -> Unread | None:
        if key in edges.read or key in ("capacity", "extra_cost", "toll"):
            fix = "Only those of edges and nodes count, and the arguments of game_from_graph."
            return Unread(f'"{key}"', f"The graph's own attribute {{}} is not used. {fix}")
        return None

    ledger.settle(edges.held, edges.read, on_edges)
    ledger.settle(nodes.held, nodes.read, on_nodes)
    ledger.settle(getattr(graph, "graph", ()), {"name"}, on_graph)


def _words(key: Any) -> str:
    return " ".join(re.findall("[a-z0-9]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", str(key)).lower())) or str(key)


def _is_off(value: Any) -> bool:
    if isinstance(value, str) or type(value).__name__ in ("bool", "bool_"):
        return str(value).lower() in ("", "0", "no", "false")
    return isinstance(value, Real) and value == 0


def _failure(name: str, data: Mapping[str, Any], argument: str, error: Exception) -> GameError:
    if isinstance(error, KeyError) and error.args and error.args[0] not in list(data):
        return GameError(
            f"Edge {name}: {argument} fails for want of {shown(error.args[0])}. Give the edge that attribute."
        )
    return GameError(
        f"Edge {name}: {argument} fails ({type(error).__name__}: {error}). Give the name of an attribute, or "
        "a function that takes an edge's attributes. For a cost, it may return a function of the load."
    )
