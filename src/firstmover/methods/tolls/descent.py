"""Good tolls for a game of any size. This is heuristic.

The first tolls charge for the delay that a follower causes at the social optimum, which they bring about if
every resource may have one. Otherwise the total F falls along its gradient in the tolls τ. An equilibrium
x(τ) minimises the potential plus τ·x, so its derivative in τ is symmetric, and

    ∂F/∂τ = lim (x_ε − x(τ)) / ε,

where x_ε is the equilibrium with ε·∇F added to the prices. A large ε smooths F, so ε shrinks as the descent
goes on. Each toll has its own step, which grows while the sign holds (Riedmiller and Braun, 1993).
"""

from collections.abc import Generator, Iterator
from itertools import count

import numpy as np

from ...model.game import has_routes
from ..core.contract import Search
from ..floor.assignment.curves import real
from ..floor.assignment.settling import BOTH, Assignment
from ..floor.explorer import SCANS
from ..floor.fitting import first_routes
from ..floor.rationing import ration
from .conditions import Conditions
from .finish import Plan
from .grid import decimal_step
from .setting import Setting

_GAP, _SCANS, _ROUNDS = 1e-7, 6, 8
_FIRST_TILT, _LAST_TILT = 0.5, 0.02
_FIRST_STEPS, _MOST_STEPS = 6, 60
"""The first descent is short, so that a city soon has tolls. Each later one is twice as long."""
_GROWTH, _SHRINKING = 1.25, 0.5
_PATIENCE = 10
_WORTHWHILE = 1e-6
"""A plan must take this share off the total, since its finish is slow."""


class Descent:
    """Plans that may beat the incumbent of `search`."""

    def __init__(self, setting: Setting, search: Search) -> None:
        self._setting, self._search = setting, search
        self._random = np.random.default_rng(setting.task.seed)
        self._selfish, self._tilted = setting.assignment(), setting.assignment()
        self._allowed = np.zeros(len(setting.network.most), bool)
        self._allowed[setting.allowed] = True

    def plans(self) -> Iterator[Plan | None]:
        """None is a pause. They end after a while with no gain, unless nothing else seeks better tolls."""
        wanted = yield from self._marginal_tolls()
        optimum, self._step = self._selfish.saved(), decimal_step(self._selfish)
        best = first = np.maximum(0, wanted) * self._allowed
        second_best = bool(np.abs(wanted - first).max() > real(self._step))
        sizes = np.abs(wanted) + 0.1 * np.abs(self._costs()) + 1000 * real(self._step)
        endless, idle = second_best and has_routes(self._setting.task.game), 0
        if second_best:  # other tolls may still sustain the optimum
            self._tilted.restore(optimum)
            yield self._half_selfish(first, 1)
        for attempt in count():
            before, tolls = self._search.upper, first
            self._selfish.restore(optimum)
            self._tilted.restore(optimum)
            if second_best and attempt:
                tolls = yield from self._descended(self._start(best, sizes, attempt), sizes, attempt)
            elif attempt:
                tolls = self._shaken(first)
            yield self._settled(tolls)
            if self._setting.few:
                yield self._half_selfish(tolls, self._random.random())
            best, idle = (best, idle + 1) if self._search.upper == before else (tolls, 0)
            if idle > _PATIENCE and not endless:
                return

    def _marginal_tolls(self) -> Generator[None, None, np.ndarray]:
        """What the social optimum of fractional followers needs added. That may be negative."""
        own = self._selfish
        if flows := first_routes(own.network):
            own.place(flows)
        own.reprice(tilt=1)
        for _ in range(_ROUNDS):
            if own.settle(_SCANS, _GAP):
                break
            yield None
        if own.network.fillable:
            yield from ration(own)
            own.settle(SCANS)
        return own.prices() - self._costs() - own.refund

    def _costs(self) -> np.ndarray:
        return self._selfish.costs(np.maximum(self._selfish.loads(), self._selfish.fine_grain))

    def _start(self, best: np.ndarray, sizes: np.ndarray, attempt: int) -> np.ndarray:
        """The best tolls so far, with some of them drawn afresh in later attempts."""
        fresh = self._random.random(len(best)) < self._random.choice([0, 0.2, 0.5, 1]) * (attempt > 2)
        return np.where(fresh, 2 * sizes * self._random.random(len(best)) ** 3, best) * self._allowed

    def _shaken(self, tolls: np.ndarray) -> np.ndarray:
        """Whole followers seldom fit the optimum of fractions, so vary the tolls by up to one's effect."""
        own = self._selfish
        effect = own.slopes(own.loads()) * own.network.weights[-1]
        return np.maximum(0, tolls + effect * self._random.uniform(-1, 1, len(tolls))) * self._allowed

    def _descended(
        self, tolls: np.ndarray, sizes: np.ndarray, attempt: int
    ) -> Generator[None, None, np.ndarray]:
        """The best tolls on the way. The tilted assignment is left at them, as it breaks ties well."""
        selfish, tilted, steps, last = self._selfish, self._tilted, sizes / 4, np.zeros(len(tolls))
        least, best = np.inf, (tolls, tilted.saved())
        first = _FIRST_TILT / self._random.choice([1, 3, 10]) ** (attempt > 1)
        for tilt in np.geomspace(first, _LAST_TILT, min(_MOST_STEPS, _FIRST_STEPS << min(attempt - 1, 8))):
            selfish.reprice(toll=tolls)
            selfish.settle(_SCANS, _GAP)
            yield None
            tilted.reprice(toll=(1 - tilt) * tolls, tilt=tilt)
            tilted.settle(_SCANS, _GAP)
            if (paid := selfish.paid(BOTH)) < least:
                least, best = paid, (tolls, tilted.saved())
            signs = np.sign(selfish.loads() - tilted.loads()) * self._allowed
            signs[(tolls == 0) & (signs < 0)] = 0
            steps = steps * np.select([signs * last > 0, signs * last < 0], [_GROWTH, _SHRINKING], 1)
            tolls, last = np.maximum(0, tolls + signs * steps), signs
            yield None
        tilted.restore(best[1])
        return best[0]

    def _settled(self, tolls: np.ndarray) -> Plan | None:
        """Round the tolls and the followers, who then settle."""
        multiples = np.rint(tolls / real(self._step))
        assignment = self._whole(toll=multiples * real(self._step), tilt=0)
        if assignment is None:
            return None
        short = {i: int(n) * self._step for i, n in enumerate(multiples.tolist()) if n}
        conditions = Conditions(self._setting, assignment, short)
        return Plan(conditions, short, self._step) if conditions.settle() else None

    def _half_selfish(self, tolls: np.ndarray, tilt: float) -> Plan | None:
        """Where followers go who mind the total by the share `tilt`. Its tolls are yet to be found."""
        assignment = self._whole(toll=(1 - tilt) * tolls, tilt=tilt)
        return Plan(Conditions(self._setting, assignment)) if assignment else None

    def _whole(self, toll: np.ndarray, tilt: float) -> Assignment | None:
        """Where whole followers settle from the tilted assignment, if that is worthwhile."""
        assignment = self._setting.assignment()
        assignment.restore(self._tilted.saved())
        assignment.round_flows(self._random.random())
        assignment.reprice(toll=toll, tilt=tilt)
        assignment.settle(SCANS)
        upper = self._search.upper
        worthwhile = upper is None or assignment.paid(BOTH) < real(upper) - _WORTHWHILE * abs(real(upper))
        return assignment if worthwhile else None
