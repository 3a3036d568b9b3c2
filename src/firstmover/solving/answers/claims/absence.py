"""The claim that there is no equilibrium. Only a search can confirm it, but one equilibrium refutes it."""

from collections.abc import Iterator

from ....checker import audit
from ....checker.equilibrium import sure_existence
from ....methods.core.commitment import Finish
from ....methods.core.problem import Problem
from ....methods.networks.expand import listed
from ....methods.special.enumeration import configurations, is_within
from ....model.game import Game, derived_game
from ....model.profile import Profile
from ....model.result import NO_EQUILIBRIUM
from ...derived.observed import expecting, observed, without_leader
from ...derived.tolled import with_tolls_in_costs
from .bounds import search_problems
from .reading import Document, Strategy, field

_SHOWN = ("cost", "leader_cost", "followers", "controlled", "loads", "revenue", "class_costs")
_WORK = 50_000
"""Up to this many prices, every configuration is tried."""


def is_absent(document: Document) -> bool:
    """Whether a part of an answer makes this claim."""
    return bool(field(document, "status") == NO_EQUILIBRIUM)


def absence_problems(game: Game, strategy: Strategy, document: Document) -> Iterator[str]:
    """What is wrong with a part that makes the claim of one commitment, or of the followers alone."""
    yield from form_problems(document)
    yield from equilibria_under(game, strategy)


def form_problems(document: Document) -> Iterator[str]:
    """It shows nothing, and its proof is exact."""
    yield from search_problems(document, None, None)
    if stated := [key for key in _SHOWN if document.get(key) is not None]:
        yield f"The status is {NO_EQUILIBRIUM}, but {stated[0]} is stated."
    if document["proof"] != "exact":
        yield f"The status is {NO_EQUILIBRIUM}, but its proof is not exact."


def equilibria_under(game: Game, strategy: Strategy) -> Iterator[str]:
    """Why the followers do have an equilibrium under this commitment, if that is quick to see."""
    game = game if strategy else without_leader(game)
    alone = derived_game(game.resources, game.leader, (), game.nodes)
    if problems := audit(alone, Profile(strategy, ())).problems or tuple(sure_existence(game)):
        yield from problems
    elif followers := listed(with_tolls_in_costs(without_leader(game))):
        yield from _tried(observed(expecting(followers, strategy, game.leader), {}), mixed=False)


def usable_commitments(game: Game, mixed: bool) -> Iterator[str]:
    """Why some commitment does have an equilibrium, if that is quick to see."""
    if game.leader is None:
        yield "The answer is about a leader, but the game has none."
    elif problems := tuple(sure_existence(game)):
        yield from problems
    elif whole := listed(with_tolls_in_costs(game)):
        yield from _tried(whole, mixed)


def _tried(game: Game, mixed: bool) -> Iterator[str]:
    problem = Problem(game)
    finishes = (Finish(problem, own) for own in configurations(problem)) if is_within(problem, _WORK) else ()
    if any((own.best_mixed().point if mixed else own.best_pure()) is not None for own in finishes):
        yield "No equilibrium is stated to exist, but trying every configuration finds one."


def contradiction(key: str, witness: str) -> str:
    """The part `key` makes the claim, and the part `witness` refutes it."""
    return f"{key}: No equilibrium is stated to exist, but {witness} shows one."
