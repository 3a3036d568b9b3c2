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
        weights = {group.name: group.weight for group in game.followers}
        for placement in profile.followers:
            load = placement.count * weights[placement.follower_class]
            for name in placement.action:
                self.loads[name] += load
        self.presence: dict[str, Fraction] = defaultdict(Fraction)
        for action, probability in profile.leader_strategy:
            for name in action:
                self.presence[name] += probability

    def cost(self, name: str, load: int) -> Fraction:
        """What a follower expects a resource with this load to cost, before its toll and any extra cost."""
        cost, share = self._resources[name].cost, self.presence.get(name, 0)
        if share and self._leader is not None:
            return share * cost(load + self._leader.weight) + (1 - share) * cost(load)
        return cost(load)

    def follower(self, name: str, load: int) -> Fraction:
        """The same with the toll."""
        toll = self._resources[name].toll
        return self.cost(name, load) + toll if toll else self.cost(name, load)

    def leader(self, name: str) -> Fraction:
        """What the leader pays on a resource, or would pay if the followers stayed."""
        assert self._leader is not None
        price = self._resources[name].leader_cost(self.loads[name] + self._leader.weight)
        return price + self._resources[name].toll + self._leader.extra_cost.get(name, 0)
