"""When the followers are sure to have a pure equilibrium, whatever the leader commits to."""

from .costs import Cost, Polynomial, Power, is_increasing, turning_loads
from .game import Game, greatest_loads


def why_equilibria_exist(game: Game) -> str | None:
    """The reason as a clause, or None if there may be none (Harks and Klimm, 2012).

    In each case some potential falls with every move that gains, so best responses end. Tolls, capacities
    and controlled players change nothing.
    """
    selfish = [group for group in game.followers if group.count and group.selfish]
    if len({group.weight for group in selfish}) <= 1:
        return "the followers have equal weights"
    costs = [(game.resources[name].cost, load) for name, load in greatest_loads(game).items()]
    if all(_is_affine(cost, load) for cost, load in costs):
        return "every cost is affine"
    if all(
        group.origin is None and not group.extra_cost and max(map(len, group.actions)) == 1
        for group in selfish
    ) and all(is_increasing(cost, load) for cost, load in costs):
        return "each follower picks one resource, no cost falls, and no follower has extra costs"
    return None


def _is_affine(cost: Cost, greatest_load: int) -> bool:
    if greatest_load <= 2:
        return True
    if isinstance(cost, Polynomial):
        return not any(cost.coefficients[2:])
    if isinstance(cost, Power):
        return not cost.factor
    slope = cost(2) - cost(1)
    return all(cost(x) == cost(1) + slope * (x - 1) for x in turning_loads(cost, 1, greatest_load))
