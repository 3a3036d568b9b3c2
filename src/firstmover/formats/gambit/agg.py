"""Gambit's action-graph form: a node for each action, the leader's apart, and a sum for each resource."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, pairwise, product
from math import log10

from ...model.errors import GameError, shown
from ...model.game import Game
from ...model.numbers import rounded
from ...model.parts import Action
from .players import Players, check_size, groups_of, joined, payoffs

_Key = tuple[bool, frozenset[str], Fraction]
"""Players share an action's node if they pay the same there."""


def agg_text(game: Game) -> str:
    """The text of an .agg file."""
    groups = groups_of(game)
    if heavy := next((group for group in groups if group.weight > 1), None):
        place = "leader.weight" if heavy.leads else f"The weight of {shown(heavy.name)}"
        raise GameError(f"{place} is {heavy.weight}, but an .agg file counts every player once. Write .nfg.")
    users: dict[str, dict[int, list[Action]]] = defaultdict(lambda: defaultdict(list))
    for k, group in enumerate(groups):
        for action in group.actions:
            for name in action:
                users[name][k].append(action)
    greatest = {name: sum(groups[k].size for k in found) for name, found in users.items()}
    nodes: dict[_Key, _Node] = {}
    for group in groups:
        for action in group.actions:
            if (key := _key(group, action)) not in nodes:
                nodes[key] = _Node(group, action, [greatest[name] for name in action])
                nodes[key].find_rivals(groups, users)
    sizes = [node.magnitude + log10(len(node.action)) for node in nodes.values()]
    sizes += [log10(group.size * len(group.actions)) for group in groups]
    largest = max(sizes)
    total = largest + log10(sum(10 ** (size - largest) for size in sizes))
    check_size(total, "entries", "Use fewer followers, or actions with fewer resources.")
    return joined(line for part in (_graph(groups, nodes), _tables(game, nodes.values())) for line in part)


def _key(group: Players, action: Action) -> _Key:
    return group.leads, frozenset(action), group.extra_cost.of(action)


class _Node:
    """An action, and a set of load vectors that holds every one a player on it can meet.

    Gambit ignores vectors that cannot occur, so either of two sets serves, and the smaller is taken:
    every load from 1 up on each resource, or every way for the groups to spread over this action.
    """

    def __init__(self, group: Players, action: Action, greatest: list[int]) -> None:
        self.leads, self.action, self.greatest = group.leads, action, greatest
        self.extra_cost = group.extra_cost.of(action)
        self.magnitude = sum(map(log10, greatest))
        self.rivals: list[tuple[int, list[frozenset[str]]]] | None = None

    def find_rivals(self, groups: list[Players], users: dict[str, dict[int, list[Action]]]) -> None:
        """Keep each group's size and its overlaps with this action, if they give the smaller set."""
        own, rivals, magnitude, seen = frozenset(self.action), [], 0.0, set()
        for k in (k for name in self.action for k in users[name] if len(own) > 1):
            if k not in seen:
                seen.add(k)
                overlaps = list({own.intersection(action) for action in groups[k].actions})
                rivals.append((groups[k].size, overlaps))
                magnitude += sum(log10((groups[k].size + j) / j) for j in range(1, len(overlaps)))
                if magnitude >= self.magnitude:
                    return
        if rivals:
            self.rivals, self.magnitude = rivals, magnitude

    def loads(self) -> list[tuple[int, ...]]:
        """The load vectors, in the order of the action's resources."""
        if self.rivals is None:
            return list(product(*(range(1, load + 1) for load in self.greatest)))
        reached = {(0,) * len(self.action)}
        for size, overlaps in self.rivals:
            added = set(self._spreads(size, overlaps))
            reached = {tuple(map(int.__add__, old, new)) for old in reached for new in added}
        return sorted(loads for loads in reached if all(loads))

    def _spreads(self, size: int, overlaps: list[frozenset[str]]) -> Iterator[tuple[int, ...]]:
        slots = size + len(overlaps) - 1
        for bars in combinations(range(slots), len(overlaps) - 1):
            loads: Counter[str] = Counter()
            for overlap, (left, right) in zip(overlaps, pairwise((-1, *bars, slots)), strict=True):
                if right - left > 1:
                    loads.update(dict.fromkeys(overlap, right - left - 1))
            yield tuple(loads[name] for name in self.action)


def _graph(groups: list[Players], nodes: dict[_Key, _Node]) -> Iterator[str]:
    index = {key: k for k, key in enumerate(nodes)}
    sources = defaultdict(list)
    for k, node in enumerate(nodes.values()):
        for name in node.action:
            sources[name].append(k)
    sums = {name: len(nodes) + k for k, name in enumerate(sources)}
    yield f"#AGG\n{sum(group.size for group in groups)}\n{len(nodes)}\n{len(sums)}"
    yield _row(len(group.actions) for group in groups for _ in range(group.size))
    for group in groups:
        yield from [_row(sorted(index[_key(group, a)] for a in group.actions))] * group.size
    yield from (_row([len(node.action), *(sums[name] for name in node.action)]) for node in nodes.values())
    yield from (_row([len(found), *found]) for found in sources.values())
    yield _row([0] * len(sums))


def _tables(game: Game, nodes: Iterable[_Node]) -> Iterator[str]:
    payoff, seen = payoffs(game), {True: dict[float, Fraction](), False: dict[float, Fraction]()}
    for node in nodes:
        rows = node.loads()
        yield f"1\n{len(rows)}"
        for loads in rows:
            exact = payoff(node.leads, node.action, loads) - node.extra_cost
            yield f"[{_row(loads)}] {_floating(exact, seen[node.leads])}"


def _floating(payoff: Fraction, seen: dict[float, Fraction]) -> str:
    """Gambit reads doubles. While unequal payoffs stay unequal, rounding keeps every pure equilibrium."""
    fits = not payoff or Fraction(1, 10**300) < abs(payoff) < 10**300
    if not fits or seen.setdefault(float(payoff), payoff) != payoff:
        raise GameError(
            f"An .agg file holds floating-point payoffs, which cannot tell this game's costs near "
            f"{rounded(-payoff)} apart. Write .nfg, which is exact, or round the costs."
        )
    return repr(float(payoff)).removesuffix(".0")


def _row(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))
