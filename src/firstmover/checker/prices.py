"""What a resource costs a follower and the leader, under one profile."""

from collections import defaultdict
from fractions import Fraction

from ..model.game import Game
from ..model.profile import Profile


class ProfilePrices:
    """`loads` has every resource. `presence` is the probability of the leader, where she may be."""

    def __init__(self, game: Game, profile: Profile) -> None:
        self._resources, self._leader = game.resources, game.leader
        self.loads = dict.fromkeys(game.resources, 0)
        for placement in profile.followers:
            for name in placement.action:
                self.loads[name] += placement.count
        self.presence: dict[str, Fraction] = defaultdict(Fraction)
        for action, probability in profile.leader_strategy:
            for name in action:
                self.presence[name] += probability

    def follower(self, name: str, followers: int) -> Fraction:
        """What each of so many followers on a resource expects to pay, before her extra cost."""
        cost, share = self._resources[name].cost, self.presence.get(name, 0)
        if not share or self._leader is None:
            return cost(followers)
        return share * cost(followers + self._leader.weight) + (1 - share) * cost(followers)

    def leader(self, name: str) -> Fraction:
        """What the leader pays on a resource, or would pay if the followers stayed."""
        assert self._leader is not None
        price = self._resources[name].leader_cost(self.loads[name] + self._leader.weight)
        return price + self._leader.extra_cost.get(name, 0)
