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

Neither sums a loss over all followers, as the summed bound does. A cost may be steeper beside the leader, but
she is on one action at a time, so that is added only once.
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
from ..network import Network
from .certificate import link_terms
from .link_terms import LinkTerms

_SCANS, _ROUNDS, _GAP = 5, 12, 1e-9
_SECONDS_PER_RUN = 1e-5


def chain_bound(leading: Leading, assignment: Assignment, search: Search) -> Iterator[None]:
    """Bound each listed action. The reference has divisible followers, and costs held at their least."""
    network, terms, reference = assignment.network, link_terms(assignment), assignment.fork()
    reference.lift_capacities()
    reference.reprice(lowest=[_cheapest_load(terms, i) for i in range(len(network.most))])
    for _ in range(_ROUNDS):
        if reference.settle(_SCANS, _GAP):
            break
        yield
    actions, scale = network.graph.actions(leading.leader), leading.scale
    if (chains := Chains(terms, reference.flows(), actions)).applies:
        least = {i: chains.least_cost(i, search.task.mixed) + leading.extra.get(i, 0) for i in chains.hers}
        bounds = [Fraction(ceil(sum([least[i] for i in action]) * scale), scale) for action in actions]
        search.raise_anchor_bounds({b: shortened(bound, search.upper) for b, bound in enumerate(bounds)})
    yield


class Chains:
    """The bound from any reference `flows`, for a leader with these `actions`. Prices are those of `terms`.

    A constant resource that can be folded counts as unused, since it is only an extra cost.
    """

    def __init__(
        self, terms: LinkTerms, flows: Sequence[Mapping[Route, float]], actions: Sequence[Route]
    ) -> None:
        self.terms, self.network = terms, (network := terms.network)
        self.hers, self.loads = {i for action in actions for i in action}, _loads(network, flows)
        heaviest, resources = network.weights[-1], range(len(self.loads))
        self.applies = all(self.loads[i] <= max(0, network.most[i] - heaviest) for i in network.fillable)
        if not self.applies:
            return
        self.steps = [self._step(i, 0) for i in resources]
        self.prices = [*map(self._price, resources)]
        regrets = [self._regret(t, own) for t, own in enumerate(flows)]
        moves = min(len(flows), sum(map(bool, self.loads)))
        longest = sum(nlargest(moves, regrets)) + heaviest * sum(nlargest(moves - 1, self.steps))
        steeper = {i: max(0, self._step(i, network.weight) - self.steps[i]) for i in self.hers}
        beside = max(sum([steeper[i] for i in action]) for action in actions) if moves > 1 else 0
        self.drop = self._by_layers(max(regrets) + heaviest * max(self.steps), longest) + heaviest * beside
        """No join lies further below its price, on a resource that has lost followers."""
        network.spend(_SECONDS_PER_RUN * (5 * len(resources) + sum(map(len, network.menus)) / 10))

    def _step(self, i: int, beside: int) -> int:
        """The greatest step that a follower meets by joining up to the reference's load, and 0 at least."""
        self.network.checkpoint()
        last = floor(self.loads[i]) + beside + self.network.weights[-1] - 1
        return max(0, self.terms.curves[i].shape(1, max(1, last))[3]) if self.loads[i] else 0

    def _price(self, i: int) -> int:
        above, last = floor(self.loads[i]) + 1, self.network.most[i] + self.network.weight
        least = self.terms.curves[i].span(above, max(above, last))[0]
        return least - ceil(self.steps[i] * (above - self.loads[i]))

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

    def least_cost(self, i: int, mixed: bool) -> Fraction:
        """The least that she pays on a resource of an action that she plays. Runs of its loads are halved."""
        network, curve, hers = self.network, self.terms.curves[i], self.terms.hers[i]
        nearest, furthest = 1 + network.weight * (not mixed), network.weight + network.weights[-1]
        runs, parts = Frontier[int, tuple[int, int]](), [(0, network.most[i])]
        while True:
            for a, b in parts:
                greatest_join = curve.span(a + nearest, b + furthest)[1]
                if b >= self.loads[i] or greatest_join >= self.prices[i] - self.drop:
                    runs.push(hers.span(a + network.weight, b + network.weight)[0], (a, b))
            least, (a, b) = runs.pop()
            if a == b:
                return least / Fraction(2) ** self.terms.shift
            network.spend(_SECONDS_PER_RUN)
            network.checkpoint()
            parts = [(a, (a + b) // 2), ((a + b) // 2 + 1, b)]


def _cheapest_load(terms: LinkTerms, i: int) -> int:
    network = terms.network
    network.checkpoint()
    loads = turning_loads(network.costs[i], 1, max(1, network.most[i]))
    network.spend(_SECONDS_PER_RUN * len(loads) / 5)
    return min(loads, key=terms.curves[i].at)


def _loads(network: Network, flows: Sequence[Mapping[Route, float]]) -> list[Fraction]:
    loads = [Fraction(0)] * len(network.most)
    constants = {network.graph.number[name] for name in foldable(network.game)}
    for own, size in zip(flows, network.sizes, strict=True):
        assert sum(map(Fraction, own.values())) == size
        for action, flow in own.items():
            (i,) = set(action) - constants
            loads[i] += Fraction(flow)
    return loads
