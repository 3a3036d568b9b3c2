"""`equilibria`: every pure equilibrium of the followers, one at a time."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Self

from ...checker import audit
from ...methods.core.commitment import Finish
from ...methods.core.contract import GaveUp, Stopped
from ...methods.core.problem import Configuration, Problem
from ...methods.special import enumeration
from ...model.answer import about, traced
from ...model.errors import GameError
from ...model.game import Game, has_routes
from ...model.profile import Choice, Placement, Profile
from ..answers.following import Equilibrium
from ..derived.observed import expecting, observed
from ..running.optimum import Optimum, never
from ..running.options import check_word, tolerance_of
from ..running.session import Session
from .strategy import optional_strategy

if TYPE_CHECKING:
    from ..answers.tables import Tables

ENUMERATION_WORK = 1000
"""Up to this many prices, trying every configuration is quicker than setting up the tree."""


class Equilibria:
    """An iterator of `Equilibrium` objects, in constant memory.

    `complete` turns true when it ends with none left out. It ends early at the time limit, and is
    `interrupted` if Ctrl-C came during its search. It has `begun` once an item has been taken.
    """

    def __init__(self, session: Session, first: Optimum | None) -> None:
        self.strategy: tuple[Choice, ...] = session.strategy or ()
        self.complete, self.interrupted = False, session.interrupted
        self.begun, self.provenance = False, session.provenance()
        self.stopping: Callable[[], bool] = never
        """The list also ends early once this holds."""
        self._session = session
        self._items = self._listed(first) if first and not session.interrupted else iter(())

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks on the run."""
        return tuple(self._session.root.notes)

    def tables(self) -> "Tables":
        """Take all the items that are left, and give them as pandas tables. That needs memory for each."""
        from ..answers.tables import list_tables

        whole, items = not self.begun, list(self)
        return list_tables(self._session.game, items, whole and self.complete)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Equilibrium:
        try:
            item = next(self._items)
        except Stopped:
            raise StopIteration from None
        except KeyboardInterrupt:
            self.interrupted = True
            raise
        self.begun = True
        return item

    def _listed(self, first: Optimum) -> Iterator[Equilibrium]:
        """The one that a search found, which takes any number of followers, and then all others."""
        if first.no_equilibrium:
            self.complete = True
            return
        known = first.incumbent[0].followers if first.incumbent else None
        if known is not None:
            yield self._checked(known)
        self._checkpoint()
        problem, seen = Problem(first.task.game, merge=False), None if known is None else set(known)
        for configuration in self._configurations(problem):
            self._checkpoint()
            followers = problem.profile({}, configuration).followers
            if set(followers) != seen:
                yield self._checked(followers)
        self._session.root.expect_sound()
        self.complete = True

    def _configurations(self, problem: Problem) -> Iterator[Configuration]:
        """Equal classes are not merged, as swapping two of their followers gives another configuration."""
        self._checkpoint()
        if self._session.method == "auto" and not enumeration.is_within(problem, ENUMERATION_WORK):
            from ...methods.tree import leaves

            try:
                found = leaves(problem, self._checkpoint)
            except GaveUp as reason:
                self._session.root.note(f"Every configuration is tried, as the tree search cannot: {reason}.")
            else:
                yield from found
                return
        for configuration in enumeration.configurations(problem, self._checkpoint):
            self._checkpoint()
            if Finish(problem, configuration).best_deviation({0: 1}) is None:
                yield configuration

    def _checkpoint(self) -> None:
        if not self._session.root.remaining or self.stopping():
            raise Stopped

    def _checked(self, followers: tuple[Placement, ...]) -> Equilibrium:
        found = audit(self._session.played, Profile(self.strategy, followers))
        if found.problems:
            raise AssertionError(f"A configuration in the list is no equilibrium. {found.problems[0]}")
        item = Equilibrium(
            followers=followers,
            loads=found.loads,
            cost=found.total,
            revenue=found.collected,
            leader_cost=found.leader_cost if self.strategy else None,
            strategy=self.strategy,
        )
        return about(self._session.game, traced(item, self.provenance))


def equilibria(
    game: Game,
    strategy: Any = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> Equilibria:
    """List every equilibrium lazily, each configuration once.

    The leader is left out, unless `strategy` gives her commitment as in `evaluate`. The first equilibrium is
    found now, and each of the others when it is asked for. A time limit runs from this call.
    A list has no bounds, so a `tolerance` changes nothing, and a note says so.
    """
    choices = optional_strategy(game, strategy)
    check_word(method, "method", ("auto", "enumerate"))
    session = Session(game, method, time_limit, workers, seed, choices)
    if tolerance_of(tolerance):
        session.root.note(
            "The tolerance changes nothing here: a list has no bounds, and its items are exact."
        )

    def begin() -> Optimum:
        if has_routes(session.listed):
            raise GameError(
                "This network has too many routes to list its equilibria. Give each class its routes as "
                '"actions", or use nash or anarchy for the best and the worst one.'
            )
        search = Optimum(session, observed(expecting(session.listed, choices, game.leader), {}))
        search.alone = True
        return search

    return Equilibria(session, session.run(begin))
