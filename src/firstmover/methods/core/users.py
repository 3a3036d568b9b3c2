"""What weight of followers might use each resource, in little time however large the network is."""

from ...model.game import Game
from ...model.network import link_users

_TRACED_PAIRS = 10**6
"""Up to this many links times trips, it is quick to find out who can reach each link."""


def possible_users(game: Game) -> dict[str, int]:
    """No load is greater, capacities aside. On a large network every trip is counted on every link."""
    counts = [group.count * group.weight for group in game.followers if group.origin is not None]
    if len(game.resources) * (100 + len(counts)) <= _TRACED_PAIRS:
        traced = link_users(game.resources, game.nodes, game.followers)
        users = {name: traced[name] for name in game.resources}
    else:
        travellers = sum(counts)
        users = {name: 0 if link.tail is None else travellers for name, link in game.resources.items()}
    for group in game.followers:
        for name in {name for action in group.actions for name in action}:
            users[name] += group.count * group.weight
    return users
