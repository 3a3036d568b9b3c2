"""Search the leader's actions in turns, until the cheapest few are proved and no other can beat them.

An action is dropped once its lower bound reaches the `top`-th least upper bound: so many others then cost no
more. Upper bounds only fall, so it stays beaten. One that is proved to have no equilibrium ranks last.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import islice
from typing import NamedTuple

from ....methods.core.contract import within
from ....methods.networks.expand import MAX_ROUTES, with_leader_routes
from ....model.parts import Action
from ....model.profile import Profile
from ...running.finding import Finding
from ...running.optimum import Optimum
from ...running.session import Session
from ...running.turns import Work
from ..candidates import Candidate, action_limits
from .promising import cheapest_first, prices_at

ROUTES_SHOWN = 10
"""How many of a network's routes are ranked by default, if they are too many to list."""
_SPARE_ROUTES = 5
"""So many more are tried, as the followers' response changes their order."""
_FIRST_TURN_SECONDS = 0.005
_ROWS_SHARE = 3
"""The rows get this many times the time of the search over all routes."""


class Entry(NamedTuple):
    """What is known of one action. `cost` is that of the equilibrium found."""

    action: Action
    finding: Finding
    cost: Fraction | None
    bound_by: str


class Standings(NamedTuple):
    """The first rows, cheapest first, and a bound on all other actions if there are any."""

    rows: list[Entry]
    rest: Fraction | None
    exact: bool
    no_equilibrium: bool = False
    """Whether it is proved that no action has one."""

    @property
    def proved(self) -> bool:
        """Whether each row's bounds meet at its cost or it has none, and no other action is cheaper."""
        rows = [row for row in self.rows if not row.finding.no_equilibrium]
        if not rows or any(r.cost is None or r.finding.lower < r.finding.upper for r in rows):
            return False
        return self.rest is None or self.rest >= rows[-1].finding.upper


class Ranker:
    """The `top` actions, or all, and the `wanted` ones wherever they rank.

    With `among`, only those actions are compared.
    """

    def __init__(
        self,
        session: Session,
        worst: bool,
        top: int | None,
        tolerance: Fraction = Fraction(0),
        wanted: Sequence[Action] = (),
        among: Sequence[Action] | None = None,
    ) -> None:
        self.session, self.worst, self.top, self.tolerance = session, worst, top, tolerance
        self.candidates: list[Candidate] = []
        self._wanted, self._among = {frozenset(action): action for action in wanted}, among
        self._lower, self._upper = session.limits
        """No action costs less than `_lower`, under either kind of ties."""
        self._lower_by = ""
        self._untried: Fraction | None = self._lower
        """No action costs less that is not yet a candidate. It is None once there is none."""
        self._guesses: dict[Candidate, Fraction] = {}
        self._narrowed = self._no_equilibrium = False

    def standings(self) -> Standings:
        """What is known at this moment. Rows with no equilibrium yet come last."""
        untried, bound = self._untried, self._lower  # first, as it rises only after candidates are added
        rows = [self._row(candidate, candidate.latest()) for candidate in list(self.candidates)]
        rows.sort(key=_order)
        top = self.top or len(rows)
        shown = rows[:top] + [row for row in rows[top:] if frozenset(row.action) in self._wanted]
        others = [
            self._upper if row.finding.no_equilibrium else row.finding.lower
            for row in rows[top:]
            if frozenset(row.action) not in self._wanted
        ]
        rest = min(others + ([] if untried is None else [max(untried, bound)]), default=None)
        hopeless = self._no_equilibrium or (untried is None and rows[0].finding.no_equilibrium)
        return Standings(shown, rest, hopeless or all(row.finding.exact for row in rows), hopeless)

    def start_from(self, profile: Profile | None, bound: Fraction | None) -> None:
        """Before the work, take an equilibrium under a wanted action, and an exact bound on every action."""
        if bound is not None:
            self._lower = max(self._lower, bound)
        if profile:
            self._add([profile.leader_strategy[0].action])
            self.candidates[-1].offer(profile)

    def has_all_wanted(self) -> bool:
        """Whether each wanted action has an equilibrium, or is proved to have none."""
        found = {
            frozenset(c.action) for c in self.candidates if c.finding.profile or c.finding.no_equilibrium
        }
        return found >= self._wanted.keys()

    def work(self) -> Work:
        """Where her routes are too many to list, a search over all of them proposes and bounds them."""
        session, actions = self.session, self._among
        if actions is None:
            game = with_leader_routes(session.listed, MAX_ROUTES, session.root.checkpoint)
            actions = game.leader.actions if game and game.leader else None
        if actions is not None:
            self._add(actions)
            self._untried = None
            while self._take_turn():
                yield None
            return
        self.top = self.top or ROUTES_SHOWN
        overall = Optimum(session, session.listed)
        overall.tolerance = self.tolerance
        yield from overall.work(lambda: overall.incumbent is not None)
        self._no_equilibrium = overall.no_equilibrium
        if overall.incumbent:
            yield from self._beside(overall)

    def _row(self, candidate: Candidate, found: Finding) -> Entry:
        cost = None if found.profile is None else found.lower if self.worst else found.upper
        if self._lower > found.lower and not found.no_equilibrium:
            upper = found.upper if found.profile else max(found.upper, self._lower)
            found = Finding(found.profile, self._lower, upper, found.exact or not self.worst)
            return Entry(candidate.action, found, cost, self._lower_by or candidate.bound_by)
        return Entry(candidate.action, found, cost, candidate.bound_by)

    def _add(self, actions: Sequence[Action]) -> None:
        known = {frozenset(candidate.action) for candidate in self.candidates}
        new = tuple(action for key, action in {frozenset(a): a for a in actions}.items() if key not in known)
        pairs = zip(new, action_limits(self.session, new, quickly=True), strict=True)
        self.candidates += [Candidate(self.session, *pair, self.worst, self.tolerance) for pair in pairs]

    def _take_turn(self) -> bool:
        """Work on one action, if any needs it. The one in kth place gets time in proportion to 1/k."""
        if (cutoff := self._cutoff()) is not None and not self._narrowed:
            self._narrow()
        if not (live := self._live(cutoff)):
            return False
        _, chosen = min(live, key=lambda pair: pair[0] * (pair[1].spent + _FIRST_TURN_SECONDS))
        before = chosen.finding.profile
        chosen.take_turn(None if frozenset(chosen.action) in self._wanted else cutoff)
        if (profile := chosen.finding.profile) and profile != before:
            loads = self.session.audited(profile).loads  # there is no time for that after the deadline
            if not self._guesses:
                self._guess(loads)
        return True

    def _narrow(self) -> None:
        """Once there is a cost to beat, closer limits may drop actions that were never searched."""
        waiting = [
            c
            for c in self.candidates
            if c.open and not c.spent and not c.finding.profile and frozenset(c.action) not in self._wanted
        ]
        if waiting:
            limits = action_limits(self.session, tuple(candidate.action for candidate in waiting))
            for candidate, ends in zip(waiting, limits, strict=True):
                candidate.finding = Finding(None, *ends)
        self._narrowed = True

    def _cutoff(self) -> Fraction | None:
        uppers = [candidate.finding.upper for candidate in self.candidates if candidate.finding.profile]
        return nsmallest(self.top, uppers)[-1] if self.top and len(uppers) >= self.top else None

    def _live(self, cutoff: Fraction | None) -> list[tuple[int, Candidate]]:
        """The actions that need more work, each with its place. A wanted one has its place among those."""
        places = []
        for candidate in self.candidates:
            _, found, cost, _ = self._row(candidate, candidate.finding)
            wanted = frozenset(candidate.action) in self._wanted
            beaten = cutoff is not None and found.lower >= cutoff and not wanted
            settled = cost is not None and within(found.lower, found.upper, self.tolerance)
            if beaten or settled or not candidate.open:
                candidate.close()
            places.append(
                (self._guesses.get(candidate, found.lower) if cost is None else cost, wanted, candidate)
            )
        places.sort(key=lambda place: place[0])
        among_wanted = {c: k for k, c in enumerate((c for _, wanted, c in places if wanted), 1)}
        return [(among_wanted.get(c, k), c) for k, (_, _, c) in enumerate(places, 1) if c.open]

    def _guess(self, loads: Mapping[str, int]) -> None:
        """Until an action has an equilibrium of its own, it is placed by its cost at another's loads."""
        price = prices_at(self.session.game, loads)
        self._guesses = {c: sum(map(price, c.action), Fraction(0)) for c in self.candidates}

    def _add_routes(self, overall: Optimum) -> None:
        """Add the incumbent's route and the cheapest at its loads. Then bound the routes that are left."""
        assert overall.incumbent and self.top
        session, (profile, found) = self.session, overall.incumbent
        hers, checkpoint = profile.leader_strategy[0].action, session.root.checkpoint
        self._add([hers])
        candidate = next(c for c in self.candidates if set(c.action) == set(hers))
        if candidate.open:
            candidate.offer(profile)
        cheap = cheapest_first(session.listed, prices_at(session.game, found.loads), checkpoint)
        self._add([*self._wanted.values(), *(route for _, route in islice(cheap, self.top + _SPARE_ROUTES))])
        self._guess(found.loads)
        tried, names = {frozenset(c.action) for c in self.candidates}, tuple(session.game.resources)
        limits = action_limits(session, tuple((name,) for name in names))
        least = {name: low for name, (low, _) in zip(names, limits, strict=True)}
        by_bound = cheapest_first(session.listed, least.__getitem__, checkpoint)
        self._untried = next((bound for bound, route in by_bound if frozenset(route) not in tried), None)

    def _beside(self, overall: Optimum) -> Work:
        """The optimistic value bounds every action from below, under either kind of ties."""
        seen = None
        while True:
            if overall.incumbent is not seen:
                seen = overall.incumbent
                self._add_routes(overall)
            if overall.is_exact and overall.lower > self._lower:
                self._lower_by, self._lower = overall.bound_by, overall.lower
            useful = not (overall.done or self.standings().proved)
            due = useful and _ROWS_SHARE * overall.spent < sum(c.spent for c in self.candidates)
            if due or not self._take_turn():
                if not useful:
                    return
                overall.take_turn()
            yield None


def _order(row: Entry) -> tuple[int, Fraction, Fraction]:
    if row.cost is not None:
        return 0, row.cost, row.finding.upper
    return 1 + row.finding.no_equilibrium, row.finding.lower, Fraction(0)
