"""Seek a set that breaks Hall's condition among singleton followers, by augmenting paths."""

from collections import defaultdict
from typing import Any

from ...verify.case import Case

MAX_PATHS = 200
"""For one source. The flow only proposes, so it may give up."""


class SeatFlow:
    """Sources send weight to sinks. An edge has a limit, and a *room*.

    A sink takes no more than any of its edges' rooms from the edges whose room is no greater.
    """

    def __init__(self, edges: dict[int, dict[int, tuple[int, int]]]) -> None:
        self.edges = edges
        self.taken: dict[int, dict[int, int]] = defaultdict(dict)
        """By sink, and then by source."""

    def send(self, source: int, weight: int) -> list[int] | None:
        """Return the sources that together have too little room, if there are any."""
        for _ in range(MAX_PATHS + len(self.edges[source])):
            if weight <= 0:
                break
            reached: dict[int, Any] = {source: None}
            if not (sent := self._augment(reached, weight)):
                return list(reached)
            weight -= sent
        return None

    def _space(self, source: int, sink: int) -> tuple[int, list[int]]:
        """How much the sink takes from the source, and which others must make way for that."""
        if not (taken := self.taken[sink]):
            return self.edges[source][sink][1], []
        order = sorted((self.edges[other][sink][1], other != source, other) for other in {source, *taken})
        total, space = 0, None
        for room, _, other in order:
            total += taken.get(other, 0)
            if other == source or space is not None:
                if total >= room:
                    rivals = [rival for own, _, rival in order if own <= room and rival in taken]
                    return space or total, rivals or [source]
                space = room - total if space is None else min(space, room - total)
        return space or 0, []

    def _augment(self, reached: dict[int, Any], weight: int) -> int:
        queue = [(source, weight) for source in reached]
        for source, weight in queue:
            for sink, (limit, _) in self.edges[source].items():
                taken = self.taken[sink]
                if (left := limit - taken.get(source, 0)) > 0:
                    space, rivals = self._space(source, sink)
                    if not rivals:
                        return self._shift(reached, source, sink, min(weight, left, space))
                    for rival in rivals:
                        if rival not in reached:
                            reached[rival] = source, sink
                            queue.append((rival, min(weight, left, space, taken[rival])))
        return 0

    def _shift(self, reached: dict[int, Any], source: int, sink: int, weight: int) -> int:
        while True:
            self.taken[sink][source] = self.taken[sink].get(source, 0) + weight
            if reached[source] is None:
                return weight
            rival, (source, sink) = source, reached[source]
            self.taken[sink][rival] -= weight
            if not self.taken[sink][rival]:
                del self.taken[sink][rival]


def seating(case: Case) -> tuple[SeatFlow, list[Any] | None]:
    """Places for the followers who have none for sure, or a step that counts too few places or followers."""
    game, edges = case.game, dict[int, dict[int, tuple[int, int]]]()
    sure = [
        sum([game.classes[t].weight * case.terms[t][e].fewest for t in resource.users])
        for e, resource in enumerate(game.resources)
    ]
    for t, group in enumerate(game.classes):
        game.tick()
        own = [
            (group.weight * (terms.most - terms.fewest), case.domains[e].room(terms.cap) - sure[e], e)
            for e, terms in case.terms[t].items()
            if terms.most > terms.fewest
        ]
        own.sort(key=lambda edge: -edge[1])
        edges[t] = {e: (limit, room) for limit, room, e in own if room > 0}
    free = [
        c.weight * (c.count - sum(own.fewest for own in case.terms[t].values()))
        for t, c in enumerate(game.classes)
    ]
    seats = SeatFlow(edges)
    for t in sorted(edges, key=lambda t: sum(room for _, room in edges[t].values())):
        game.tick()
        if crowded := seats.send(t, free[t]):
            resources = {e for t in crowded for e in game.classes[t].holders}
            return seats, ["count", sorted(crowded), [[e, 1] for e in sorted(resources)]]
    needs = {
        e: domain.lightest - sure[e] for e, domain in enumerate(case.domains) if domain.lightest > sure[e]
    }
    users = {e: [t for t in game.resources[e].users if e in edges[t]] for e in needs}
    filling = SeatFlow({e: {t: (edges[t][e][0], free[t]) for t in users[e]} for e in needs})
    for e, need in needs.items():
        game.tick()
        if starved := filling.send(e, need):
            classes = {t for e in starved for t in game.resources[e].users}
            return seats, ["count", sorted(classes), [[e, -1] for e in sorted(starved)]]
    return seats, None
