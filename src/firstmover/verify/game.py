"""A game file, read into numbered resources and players whose costs are whole multiples of one unit."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import lcm
from typing import Any

from .costs import PlainCost
from .routes import LinkGraph
from .text import Exact, Numeral, Rejection, expect, fields, items, number, whole

ONE = 1 << 30
"""Probabilities count in parts of this. It divides every cost, so expected costs are whole too."""
MAX_COUNT = 10**15
MAX_SCALED_BITS = 2 * 10**9
_CHOICES = "actions origin destination extra_cost weight"


class PlainResource:
    """`most` bounds the followers' load, and the leader adds `shift` to it. She may have no use for it."""

    def __init__(self, entry: Any) -> None:
        entry = fields(entry, "cost", "leader_cost capacity toll from to geometry")
        toll = 0 if entry.get("toll") is None else number(entry["toll"])
        self.forms = [PlainCost(entry["cost"], toll)]
        if entry.get("leader_cost") is not None:
            self.forms.append(PlainCost(entry["leader_cost"], toll))
        ends = entry.get("from"), entry.get("to")
        self.ends = None if ends == (None, None) else (_node(ends[0]), _node(ends[1]))
        self.capacity = None if _is_unlimited(entry.get("capacity")) else whole(entry["capacity"])
        self.most = self.shift = 0
        self.weights: set[int] = set()
        self.users: list[int] = []
        """The classes that list it."""

    def price(self, unit: int) -> None:
        """Set `cost` and `her_cost`, and the loads at which either turns, once the users are known."""
        if self.capacity is None or self.capacity >= self.most:
            self.capacity = None  # there is room for all who might move here
        else:
            self.most = self.capacity
        top = max(1, self.most + self.shift + max(self.weights, default=0))
        scaled = [form.scaled(unit, top) for form in self.forms]
        (self.cost, self.turns), (self.her_cost, self.her_turns) = scaled[0], scaled[-1]
        self.size = max(abs(cost(load)) for cost, turns in scaled for load in (1, *turns, top))


class PlainPlayer:
    """The leader or a class. `extra` is by resource, and `extras` by action."""

    def __init__(self, entry: dict[str, Any], numbers: dict[str, int]) -> None:
        def resource(name: Any) -> int:
            expect(isinstance(name, str) and name in numbers, "it names an unknown resource")
            return numbers[name]

        self.count, self.weight = whole(entry.get("count", 1)), whole(entry.get("weight", 1), 1)
        expect(max(self.count, self.weight) <= MAX_COUNT, f"a count or a weight is above {MAX_COUNT:,}")
        extra = {} if entry.get("extra_cost") is None else entry["extra_cost"]
        expect(isinstance(extra, dict), "extra_cost is not an object")
        self.written_extra = {resource(name): number(cost) for name, cost in extra.items()}
        self.trip, self.listed = None, list[frozenset[int]]()
        if entry.get("actions") is None:
            self.trip = _node(entry.get("origin")), _node(entry.get("destination"))
            expect(self.trip[0] != self.trip[1], "a trip ends at its origin")
        else:
            expect(entry.get("origin") is entry.get("destination") is None, "it has actions and a trip")
            named = (action if isinstance(action, list) else [action] for action in items(entry["actions"]))
            self.listed = list(dict.fromkeys(frozenset(map(resource, action)) for action in named))
            expect(self.listed and all(self.listed), "an action or a list of actions is empty")

    def price(self, unit: int, constants: dict[int, Exact]) -> None:
        """Set the `actions`, in which a resource of constant cost has become an extra cost."""
        self.extra = {e: int(cost * unit) for e, cost in self.written_extra.items()}
        self.actions = [action.difference(constants) for action in self.listed]
        self.extras = [
            sum(self.extra.get(e, 0) + int(constants.get(e, 0) * unit) for e in action)
            for action in self.listed
        ]
        self.holders: dict[int, list[int]] = {}
        """For each resource, the actions that hold it."""
        for a, action in enumerate(self.actions):
            for e in sorted(action):
                self.holders.setdefault(e, []).append(a)
        self.is_singleton = len(self.holders) == len(self.actions) and {*map(len, self.actions)} == {1}


class PlainGame:
    """Costs are in multiples of 1/`unit`. Long work calls `tick` often, which may raise to end it."""

    def __init__(self, document: Any, list_routes: bool, tick: Callable[[], None]) -> None:
        self.tick = tick
        document = fields(document, "format version resources leader followers", "name nodes unit crs")
        expect(document["format"] == "firstmover-game", "the format is not firstmover-game")
        expect(whole(document["version"], 1) <= 3, "its version is newer than 3")
        named, nodes = document["resources"], {} if document.get("nodes") is None else document["nodes"]
        expect(isinstance(named, dict) and isinstance(nodes, dict), "resources and nodes must be objects")
        numbers = {name: e for e, name in enumerate(named)}
        self.resources = [self._read(f"resources.{name}", PlainResource, named[name]) for name in named]
        self.leader = self._read("leader", PlainPlayer, fields(document["leader"], "", _CHOICES), numbers)
        self.classes = [
            self._read(f"followers[{t}]", PlainPlayer, fields(entry, "count", f"name {_CHOICES}"), numbers)
            for t, entry in enumerate(items(document["followers"]))
        ]
        through = {name: fields(node, "", "x y through").get("through", True) for name, node in nodes.items()}
        expect(all(type(flag) is bool for flag in through.values()), "through must be true or false")
        links = {e: resource.ends for e, resource in enumerate(self.resources) if resource.ends}
        self.roads = LinkGraph(links, {name for name in through if not through[name]}, tick)
        for player in (self.leader, *self.classes) if list_routes else ():
            if player.trip:
                player.listed, player.trip = self.roads.all_routes(player.trip), None
        self._price()

    def _read(self, place: str, kind: Callable[..., Any], *arguments: Any) -> Any:
        self.tick()
        try:
            return kind(*arguments)
        except Rejection as error:
            raise Rejection(f"in {place[:60]!a}, {error}") from None

    def _price(self) -> None:
        resources, leader, players = self.resources, self.leader, [self.leader, *self.classes]
        hers = [*leader.written_extra.values(), *(x for r in resources for x in r.forms[-1].numbers)]
        theirs = [x for r in resources for x in r.forms[0].numbers]
        theirs += [x for group in self.classes for x in group.written_extra.values()]
        self.unit = ONE * self._denominator(hers + theirs)
        self.grain = self.unit // self._denominator(hers)
        """What an action costs her is a multiple of this."""
        free = [(e, r) for e, r in enumerate(resources) if r.capacity is None and len(r.forms) == 1]
        self.constants = {e: r.forms[0].numbers[0] for e, r in free if len(r.forms[0].numbers) == 1}
        for player in players:
            self.tick()
            player.price(self.unit, self.constants)
        for e in self.roads.links if leader.trip else leader.holders:
            resources[e].shift = leader.weight
        travellers = [group for group in self.classes if group.trip]
        self.has_trips, crowd = bool(travellers), sum(group.count * group.weight for group in travellers)
        weights = {group.weight for group in travellers}
        for e in self.roads.links:
            resources[e].most, resources[e].weights = crowd, set(weights)
        for t, group in enumerate(self.classes):
            for e in group.holders:
                resources[e].users.append(t)
                resources[e].weights.add(group.weight)
                resources[e].most += group.count * group.weight
        for resource in resources:
            self.tick()
            resource.price(self.unit)
            tables = [] if leader.trip or travellers else [own for own in resource.forms if own.is_table]
            reach = resource.most + resource.shift
            expect(
                all(len(own.numbers) >= reach for own in tables), "a table of costs misses a possible load"
            )
        dearest_extra = max(sum(map(abs, player.extra.values())) for player in players)
        self.barrier = 4 * (sum(resource.size for resource in resources) + dearest_extra + self.unit)
        """Over four times any action's cost. As the join of a full resource, it deters every move there."""

    def _denominator(self, numbers: list[Exact]) -> int:
        common = 1
        for denominator in {entry.denominator for entry in numbers}:
            self.tick()
            common = lcm(common, denominator)
            expect(common.bit_length() * len(numbers) < MAX_SCALED_BITS, "its common denominator is too long")
        return common

    def scaled(self, values: Iterable[Any]) -> list[int]:
        """Numbers of a step that are costs, in the unit and rounded down. Any rounding is sound for those."""
        return [self.tick() or number(value) * self.unit // 1 for value in values]

    def rounded_up(self, cost: int) -> int:
        """A lower bound on what one action costs her is as good as the next multiple of the grain."""
        return -(-cost // self.grain) * self.grain

    def cost_of(self, scaled: int) -> Fraction:
        """The cost that so many units stand for."""
        return Fraction(scaled, self.unit)


def _node(value: Any) -> str:
    expect(type(value) in (str, int), "a node's name is missing, or is neither text nor an integer")
    return str(value)


def _is_unlimited(value: Any) -> bool:
    if isinstance(value, Numeral):
        return value.text in ("NaN", "Infinity")
    spelling = value.strip().lower().removeprefix("+") if isinstance(value, str) else ""
    return value is None or spelling in ("inf", "infinity", "∞")
