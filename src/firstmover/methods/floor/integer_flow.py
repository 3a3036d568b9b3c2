"""Decide whether trips fit the capacities, by an integer flow for each origin and weight."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from ...engines.cpsat import Model
from ..core.contract import GaveUp
from ..core.fitting import UNDECIDED, decide, least_clash
from ..core.graph import Flows
from .network import Network

_MOST_VARIABLES = 2_000_000


def fitting_or_clash(network: Network) -> Flows | tuple[list[int], list[int]]:
    """A configuration that fits, or else classes and resources that clash, as few as time allows."""
    classes, limited = list(range(len(network.classes))), sorted(network.fillable)
    if (flows := _fitting(network, classes, limited)) is not None:
        return flows
    return least_clash(classes, limited, lambda some, own: _fitting(network, some, own) is None)


def _fitting(network: Network, classes: Sequence[int], limited: Collection[int]) -> Flows | None:
    """Routes for some classes within some capacities.

    Any routes add up to such flows. And any such flow splits into routes and cycles, which may be dropped.
    """
    graph, flows = network.graph, [Counter[tuple[int, ...]]() for _ in network.classes]
    starting, users = defaultdict(list), defaultdict[int, dict[int, int]](dict)
    for t in classes:
        if trip := network.trips[t]:
            starting[trip.origin, network.classes[t].weight].append((t, trip))
    if len(starting) * len(graph.ends) > _MOST_VARIABLES:
        raise GaveUp(f"{UNDECIDED}: the network is too large.")
    counts, carried = {}, {}

    def build(model: Model) -> None:
        for t in (t for t in classes if network.menus[t]):
            group = network.classes[t]
            counts[t] = {model.integer(0, group.count): action for action in network.menus[t]}
            model.row(dict.fromkeys(counts[t], 1), group.count, group.count)
            for count, action in counts[t].items():
                for i in action:
                    users[i][count] = group.weight
        for (origin, weight), members in starting.items():
            network.checkpoint()
            arriving = Counter[int]()
            for t, trip in members:
                arriving[trip.destination] += network.classes[t].count
            own = carried[origin, weight] = {
                i: model.integer(0, arriving.total())
                for i, (tail, head) in graph.ends.items()
                if head not in (origin, tail) and (graph.through[tail] or tail == origin)
            }
            for node in set(range(len(graph.through))) - {origin}:
                balance = {own[i]: 1 for i, _ in graph.entering[node] if i in own}
                balance |= {own[i]: -1 for i, _ in graph.leaving[node] if i in own}
                model.row(balance, arriving[node], arriving[node])
            for i, variable in own.items():
                users[i][variable] = weight
        for i in limited:
            model.row(users[i], high=network.most[i])

    if (values := decide(build, network.checkpoint)) is None:
        return None
    for t, actions in counts.items():
        flows[t].update(
            {action: values[count] * network.classes[t].weight for count, action in actions.items()}
        )
    for (origin, weight), members in starting.items():
        left = {i: values[variable] * weight for i, variable in carried[origin, weight].items()}
        for t, trip in members:
            while waiting := network.sizes[t] - flows[t].total():
                network.checkpoint()
                route = graph.shortest(trip, {i: 1 for i, flow in left.items() if flow}.get)
                flows[t][route] += (count := min(waiting, *(left[i] for i in route)))
                left.update({i: left[i] - count for i in route})
    return [dict(own) for own in flows]
