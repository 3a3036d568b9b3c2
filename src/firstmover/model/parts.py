"""The parts of a game: resources, the leader, follower classes and network nodes."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeVar

from .costs import Cost, as_cost, cost_number
from .errors import GameError, expect_list, expect_name, shown
from .geometry import Polyline, as_polyline
from .numbers import exact, is_infinite, is_missing, whole

Action = tuple[str, ...]
Part = TypeVar("Part")
_BARRING = "To bar a player from a resource, list her actions without it."


def _fill(part: object, **fields: object) -> None:
    for name, value in fields.items():
        object.__setattr__(part, name, value)


def altered(part: Part, **fields: object) -> Part:
    """A copy of a part with some fields replaced, unchecked, for a game that we derive ourselves."""
    _fill(other := copy(part), **fields)
    return other


class ExtraCosts(Mapping[str, Fraction]):
    """What one player pays on each resource on top of its cost. Zeros are left out."""

    def __init__(self, costs: Mapping[str, Fraction]) -> None:
        self._costs = {name: cost for name, cost in costs.items() if cost}
        self.named = tuple(costs)
        """With the zeros, so that a game can refuse any misspelt name."""

    def of(self, action: Iterable[str]) -> Fraction:
        """The extra cost of a whole action."""
        return sum((self._costs[name] for name in action if name in self._costs), Fraction(0))

    def times(self, scale: int) -> dict[str, int]:
        """The costs times a multiple of their denominators."""
        return {name: cost.numerator * (scale // cost.denominator) for name, cost in self._costs.items()}

    def values(self) -> ValuesView[Fraction]:
        """Those of the dictionary, which are several times quicker than the inherited ones."""
        return self._costs.values()

    def items(self) -> ItemsView[str, Fraction]:
        """Likewise."""
        return self._costs.items()

    def __getitem__(self, name: str) -> Fraction:
        return self._costs[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._costs)

    def __len__(self) -> int:
        return len(self._costs)

    def __hash__(self) -> int:
        return hash(frozenset(self._costs.items()))

    def __repr__(self) -> str:
        return repr(self._costs)


@dataclass(frozen=True, init=False)
class Resource:
    """A shared resource. With `tail` and `head` it is a one-way link of a network.

    Its followers' load is at most `capacity`, and the leader comes on top. Every user also pays the `toll`,
    which is revenue and so no part of a total cost. A link's `geometry` is the line that a map draws for it.
    """

    cost: Cost
    leader_cost: Cost
    tail: str | None
    head: str | None
    capacity: int | None = None
    toll: Fraction = Fraction(0)
    geometry: Polyline | None = field(default=None, repr=False)

    def __init__(
        self,
        cost: Any,
        leader_cost: Any = None,
        *,
        tail: Any = None,
        head: Any = None,
        capacity: Any = None,
        toll: Any = None,
        geometry: Any = None,
    ) -> None:
        if (tail is None) != (head is None):
            raise GameError(f"{'from' if tail is None else 'to'} is missing. A link needs both of its ends.")
        follower = as_cost(cost, "cost")
        leader = follower if leader_cost is None else as_cost(leader_cost, "leader_cost")
        _fill(self, cost=follower, leader_cost=leader, tail=_node(tail, "from"), head=_node(head, "to"))
        _fill(self, capacity=as_capacity(capacity, "capacity"))
        if toll is not None:
            _fill(self, toll=cost_number(toll, "toll"))
        if geometry is not None:
            if tail is None:
                raise GameError('geometry is the shape of a link. Add "from" and "to", or remove it.')
            _fill(self, geometry=as_polyline(geometry, "geometry"))


@dataclass(frozen=True, init=False)
class Node:
    """Optional facts on a network node: its place on a map, and whether routes may pass through it.

    A node with a coordinate that is NaN has no place.
    """

    x: Fraction | None
    y: Fraction | None
    through: bool

    def __init__(self, x: Any = None, y: Any = None, through: bool = True) -> None:
        if any(value is not None and is_missing(value) for value in (x, y)):
            x = y = None
        if (x is None) != (y is None):
            raise GameError(f"{'x' if x is None else 'y'} is missing. Give both x and y, or neither.")
        if not isinstance(through, bool):
            raise GameError(f"through is {shown(through)}. Write true or false.")
        x, y = (None, None) if x is None else (exact(x, "x"), exact(y, "y"))
        _fill(self, x=x, y=y, through=through)


_NO_EXTRA_COSTS = ExtraCosts({})


@dataclass(frozen=True, init=False)
class Leader:
    """The player who commits. She has `actions`, or every simple route from `origin` to `destination`.

    She adds `weight` to a load, and pays `extra_cost[name]` on a resource on top of its cost.
    """

    actions: tuple[Action, ...]
    origin: str | None
    destination: str | None
    weight: int = 1
    extra_cost: ExtraCosts = _NO_EXTRA_COSTS

    def __init__(
        self,
        actions: Any = None,
        *,
        origin: Any = None,
        destination: Any = None,
        weight: Any = 1,
        extra_cost: Any = None,
    ) -> None:
        _fill(self, **_choices(actions, origin, destination))
        _fill(self, weight=whole(weight, "weight", least=1), extra_cost=_extra_costs(extra_cost))


class _Selfish:
    selfish = True


@dataclass(frozen=True, init=False)
class FollowerClass(_Selfish):
    """`count` followers with the same `actions`, or the same `origin` and `destination`.

    Each adds `weight` to a load, and pays `extra_cost[name]` on a resource on top of its cost.
    """

    name: str
    count: int
    actions: tuple[Action, ...]
    origin: str | None
    destination: str | None
    extra_cost: ExtraCosts = _NO_EXTRA_COSTS
    weight: int = 1

    def __init__(
        self,
        name: str,
        count: Any,
        actions: Any = None,
        *,
        origin: Any = None,
        destination: Any = None,
        extra_cost: Any = None,
        weight: Any = 1,
    ) -> None:
        _fill(self, name=expect_name(name, "name"), count=whole(count, "count"))
        _fill(self, weight=whole(weight, "weight", least=1))
        _fill(self, **_choices(actions, origin, destination), extra_cost=_extra_costs(extra_cost))


class Controlled(FollowerClass):
    """A class of a derived game whose players go where they are sent: it has no equilibrium condition."""

    selfish = False

    @classmethod
    def of(cls, group: FollowerClass, name: str, count: int) -> "Controlled":
        """So many players with the actions and costs of `group`."""
        _fill(controlled := object.__new__(cls), **{**vars(group), "name": name, "count": count})
        return controlled


def as_capacity(value: Any, place: str) -> int | None:
    """Read a capacity. One that is missing or infinite sets no limit."""
    try:
        return None if is_missing(value) or is_infinite(value) else whole(value, place)
    except GameError as error:
        raise GameError(f"{error} For no limit, leave it out or write null (in Python, None).") from None


def _extra_costs(costs: Any) -> ExtraCosts:
    if costs is None or isinstance(costs, ExtraCosts):
        return costs or _NO_EXTRA_COSTS
    if not hasattr(costs, "items"):
        raise GameError(f'extra_cost is {shown(costs)}. Write an object such as {{"near": 1, "far": 6}}.')
    read: dict[str, Fraction] = {}
    for name, cost in costs.items():
        if expect_name(name, "extra_cost: a key") in read:
            raise GameError(f"extra_cost names {shown(name)} twice. Keep one.")
        read[str(name)] = cost_number(cost, f"extra_cost.{name}", _BARRING)
    return ExtraCosts(read)


def as_action(value: Any, place: str) -> Action:
    """Read a resource name or a non-empty list of them. The order is kept, repeats are not."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return (expect_name(value, place),)
    names = expect_list(value, place, "resource names")
    if not names:
        raise GameError(f"{place} is an empty action. Name at least one resource.")
    return tuple(dict.fromkeys(expect_name(name, f"{place}[{k}]") for k, name in enumerate(names)))


def integer_as_name(value: Any) -> Any:
    """The digits of an integer, and any other value as it is."""
    is_id = isinstance(value, Integral) and not isinstance(value, bool) and abs(int(value)) < 10**100
    return str(value) if is_id else value


def _node(value: Any, place: str) -> str | None:
    return None if value is None else expect_name(integer_as_name(value), place)


def _choices(actions: Any, origin: Any, destination: Any) -> dict[str, Any]:
    if origin is None and destination is None:
        if actions is None:
            raise GameError('actions is missing. Add "actions", or "origin" and "destination".')
        distinct: dict[frozenset[str], Action] = {}
        for k, item in enumerate(expect_list(actions, "actions", "actions")):
            action = as_action(item, f"actions[{k}]")
            distinct.setdefault(frozenset(action), action)
        if not distinct:
            raise GameError("actions is empty. Every player needs at least one action: add one.")
        return {"actions": tuple(distinct.values()), "origin": None, "destination": None}
    if actions is not None:
        raise GameError('actions stands beside "origin" or "destination". Keep one of the two forms.')
    if origin is None or destination is None:
        raise GameError(
            f"{'origin' if origin is None else 'destination'} is missing. A trip needs both ends."
        )
    origin, destination = _node(origin, "origin"), _node(destination, "destination")
    if origin == destination:
        raise GameError(f"destination is {shown(origin)}, the origin itself. Choose another node.")
    return {"actions": (), "origin": origin, "destination": destination}
