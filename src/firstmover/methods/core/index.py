"""Who can use what. An *option* is a resource at one load, and a *slot* a class on one action."""

from bisect import bisect_left
from collections.abc import Sequence

from .buffers import integers, pieces
from .problem import Configuration, Problem


class Index:
    """The fields are described in `index.pxd`."""

    def __init__(self, problem: Problem, windows: Sequence[tuple[int, int]]) -> None:
        groups = problem.classes
        slots = [action for group in groups for action in group.actions]
        users: list[list[int]] = [[] for _ in windows]
        for s, action in enumerate(slots):
            for i in action:
                users[i].append(s)
        self.option_start, self.load = pieces([range(low, high + 1) for low, high in windows])
        self.slot_start, self.slot_class = pieces(
            [[t] * len(group.actions) for t, group in enumerate(groups)]
        )
        self.member_start, self.member = pieces(slots)
        self.user_start, self.user = pieces(users)
        self.user_member = integers(sorted(range(len(self.member)), key=list(self.member).__getitem__))
        self.action_start, self.action_member = pieces(problem.leader_actions)
        self.class_size = integers([group.size * group.weight for group in groups])
        self.class_weight = integers([group.weight for group in groups])
        self.joins, self.join_weight = len(problem.weights), integers(problem.weights)
        self.class_join = integers([bisect_left(problem.weights, group.weight) for group in groups])
        self.selfish = integers([group.selfish for group in groups])
        self.disjoint = integers([group.is_disjoint() for group in groups])
        self.resources, self.classes, self.slots = len(windows), len(groups), len(slots)
        self.actions, self.options = len(problem.leader_actions), len(self.load)

    def configuration(self, counts: Sequence[int]) -> list[dict[int, int]]:
        """The configuration that puts the load `counts[s]` on slot s."""
        loads, starts, configuration = [int(count) for count in counts], list(self.slot_start), []
        for start, end, weight in zip(starts, starts[1:], list(self.class_weight), strict=False):
            configuration.append({a: load // weight for a, load in enumerate(loads[start:end]) if load})
        return configuration

    def counts(self, configuration: Configuration) -> list[int]:
        """The load on each slot."""
        return [
            configuration[t].get(s - self.slot_start[t], 0) * self.class_weight[t]
            for s, t in enumerate(self.slot_class)
        ]
