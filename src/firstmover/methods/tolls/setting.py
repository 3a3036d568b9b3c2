"""What the parts of a search for tolls share: the numbered game, and where tolls may lie."""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from ...model.profile import Placement
from ...model.rounding import over_one_denominator
from ..core.contract import Task
from ..core.graph import Checkpoint
from ..core.problem import Problem
from ..floor.assignment.curves import Curves
from ..floor.assignment.settling import Assignment
from ..floor.network import Network
from ..floor.prices import Prices, Tariff

Tolls = Mapping[int, Fraction]
"""The tolls that are added, by the resources' numbers. Zeros are left out."""

FEW_FOLLOWERS = 30


class Setting:
    """`task` asks for the total of followers who are all selfish. Tolls may go on the resources in `on`."""

    def __init__(self, task: Task, on: Collection[str], checkpoint: Checkpoint) -> None:
        assert task.total is not None
        self.task, self.checkpoint, self._refunds = task, checkpoint, task.total.refunds
        self.network = network = Network(task.game, checkpoint)
        self._curves, self.tariff = Curves(network.costs, network.reach, checkpoint), Tariff(network)
        self.allowed = [i for i, name in enumerate(network.graph.names) if name in on and network.most[i]]
        """The resources that may be tolled, and that somebody can use."""
        self.column = {i: k for k, i in enumerate(self.allowed)}
        self.few = sum(group.count for group in network.classes) <= FEW_FOLLOWERS

    @cached_property
    def problem(self) -> Problem:
        """For listed actions. It keeps the constant resources, so its numbers are the network's."""
        return Problem(self.task.game, fold=False, refunds=self._refunds)

    def assignment(self) -> Assignment:
        """A new one, whose total leaves out the game's own tolls."""
        assignment = Assignment(self.network, self.task.workers, self._curves)
        assignment.leave_out(self._refunds)
        return assignment

    def placed(self, followers: Iterable[Placement]) -> Assignment:
        """The same in a configuration, given in the game's own names."""
        (assignment := self.assignment()).place(self.network.flows_of(followers))
        return assignment


class TolledPrices(Prices):
    """The followers' prices with no leader, and with tolls added."""

    def __init__(self, tariff: Tariff, tolls: Tolls) -> None:
        whole, total = over_one_denominator(tolls)
        super().__init__(tariff, {(): total})
        self._tolls = {i: toll * tariff.scale for i, toll in whole.items()}

    def at(self, i: int, followers: int) -> int:
        """The price of resource `i` at that load, with its toll."""
        return self.total * self.tariff.cost(i, followers) + self._tolls.get(i, 0)

    def _range(self, i: int, low: int, high: int) -> list[Fraction]:
        return [end + self._tolls.get(i, 0) for end in super()._range(i, low, high)]
