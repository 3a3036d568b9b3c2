"""The chain bound: with singleton followers, no join lies far below its price in a reference.

Take a reference y, with a price p_f for each resource and a step Δ_f that its cost never exceeds up to y_f.
Choose p_f so that any stay is at least p_f − Δ_f·max(0, y_f − x_f), and call p_f − stay_f the *drop* of f.
Let class t regret at most ρ_t at those prices. In an equilibrium x, if t uses g, and used f in y, then

    drop_g ≥ drop_f − w_t·Δ_f − ρ_t,

or a follower would move from g to f. This needs room on f, so y must fill no resource. Now x − y splits into
chains of such moves, from the resources that lost followers to ones that gained, and so have no drop. That
limits every drop in two ways, under any commitment and for any costs:

- A chain need pass no class and no resource twice, so a drop is at most the sum of so many losses.
- A drop d costs its resource d/Δ followers, who go where the drop is at most one loss less. Those resources
  lose followers too, so each further layer must hold more, and the followers run out.

Neither grows with the crowd, where the slack of the summed bound does.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import nlargest
from math import ceil, floor

from ....model.costs import turning_loads
from ...core.bounds import shortened
from ...core.contract import Search
from ...core.folding import foldable
from ...core.frontier import Frontier
from ...core.graph import Route
from ..assignment.settling import Assignment
from ..leader import Leading
from .certificate import link_terms
from .link_terms import LinkTerms

_SCANS, _ROUNDS, _GAP = 5, 12, 1e-9
_SECONDS_PER_RUN = 1e-5


def chain_bound(leading: Leading, assignment: Assignment, search: Search) -> Iterator[None]:
    """Bound each listed action. The reference has divisible followers, and costs held at their least."""
    network, terms, reference = assignment.network, link_terms(assignment), assignment.fork()
    lowest = [
        min(turning_loads(cost, 1, max(1, most)), key=curve.at)
        for cost, most, curve in zip(network.costs, network.most, terms.curves, strict=True)
    ]
    reference.lift_capacities()
    reference.reprice(lowest=lowest)
    for _ in range(_ROUNDS):
        if reference.settle(_SCANS, _GAP):
            break
        yield
    actions = network.graph.actions(leading.leader)
    chains = Chains(terms, reference.flows(), {i for action in actions for i in action})
    if chains.applies:
        least = {i: chains.least_cost(i) + leading.extra.get(i, 0) for i in chains.hers}
        scale = leading.scale
        bounds = [Fraction(ceil(sum([least[i] for i in action]) * scale), scale) for action in actions]
        search.raise_anchor_bounds({b: shortened(bound, search.upper) for b, bound in enumerate(bounds)})
    yield


class Chains:
    """The bound from any reference `flows`, for a leader who may use `hers`. Prices are those of `terms`.

    A constant resource that can be folded counts as unused, since it is only an extra cost.
    """

    def __init__(self, terms: LinkTerms, flows: Sequence[Mapping[Route, float]], hers: set[int]) -> None:
        self.terms, self.network, self.hers = terms, (network := terms.network), hers
        self.loads = [Fraction(0)] * len(network.most)
        constants = {network.graph.number[name] for name in foldable(network.game)}
        for own, size in zip(flows, network.sizes, strict=True):
            assert sum(map(Fraction, own.values())) == size
            for action, flow in own.items():
                (i,) = set(action) - constants
                self.loads[i] += Fraction(flow)
        heaviest = network.weights[-1]
        self.applies = all(self.loads[i] <= max(0, network.most[i] - heaviest) for i in network.fillable)
        if not self.applies:
            return
        self.prices, self.steps = zip(*map(self._price_and_step, range(len(self.loads))), strict=True)
        regrets = [self._regret(t, own) for t, own in enumerate(flows)]
        moves = min(len(flows), sum(map(bool, self.loads)))
        longest = sum(nlargest(moves, regrets)) + heaviest * sum(nlargest(moves - 1, self.steps))
        self.drop = self._by_layers(max(regrets) + heaviest * max(self.steps), longest)
        """No join lies further below its price, on a resource that has lost followers."""
        network.spend(_SECONDS_PER_RUN * (5 * len(self.loads) + sum(map(len, network.menus)) / 10))

    def _reach(self, i: int) -> int:
        """A follower who joins may find the cost of a load that is so much greater."""
        return self.network.weights[-1] + self.network.weight * (i in self.hers)

    def _price_and_step(self, i: int) -> tuple[int, int]:
        self.network.checkpoint()
        curve, load = self.terms.curves[i], self.loads[i]
        above = floor(load) + 1
        step = max(0, curve.shape(1, max(1, floor(load) + self._reach(i) - 1))[3]) if load else 0
        return curve.span(above, self.network.reach[i])[0] - ceil(step * (above - load)), step

    def _regret(self, t: int, flows: Mapping[Route, float]) -> int:
        """Each constant and each sum of extra costs is rounded down, which may hide a unit."""
        extras = self.network.extras[t]
        up, down = (Fraction(2) ** self.terms.shift / self.network.extra_scale).as_integer_ratio()
        paid = {
            action: sum([self.prices[i] for i in action])
            + sum([extras.get(i, 0) for i in action]) * up // down
            for action in self.network.menus[t]
        }
        return max(paid[action] + len(action) for action in flows) - min(paid.values())

    def _by_layers(self, loss: int, limit: int) -> int:
        """A drop above k losses costs k followers, and each needs `spread` more in the layers that follow.

        A layer with the drop d loses at least the share d / `height` of its followers, and must pass on both
        those and all that reach it.
        """
        height = max(ceil(step * load) for step, load in zip(self.steps, self.loads, strict=True))
        layers, spread, crowd = 1, 1, sum(self.network.sizes)
        while layers * loss < min(limit, height) and layers * spread <= crowd:
            spread = (1 + spread) * height // (height - layers * loss)
            layers += 1
        return min(limit, layers * loss) if layers * spread > crowd else limit

    def least_cost(self, i: int) -> Fraction:
        """The least that she pays on a resource, over the loads that are left. Runs of those are halved."""
        network, curve, hers = self.network, self.terms.curves[i], self.terms.hers[i]
        runs = Frontier[int, tuple[int, int]]()
        parts = [(0, network.most[i])]
        while True:
            for a, b in parts:
                if (
                    b >= self.loads[i]
                    or curve.span(a + 1, b + self._reach(i))[1] >= self.prices[i] - self.drop
                ):
                    runs.push(hers.span(a + network.weight, b + network.weight)[0], (a, b))
            least, (a, b) = runs.pop()
            if a == b:
                return least / Fraction(2) ** self.terms.shift
            network.spend(_SECONDS_PER_RUN)
            network.checkpoint()
            parts = [(a, (a + b) // 2), ((a + b) // 2 + 1, b)]
