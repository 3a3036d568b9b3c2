"""The claims of `solve`, `evaluate` and `compare`, whose documents are made of results."""

from collections.abc import Iterator, Mapping

from ....checker import audit
from ....model.errors import expect_word
from ....model.existence import why_equilibria_exist
from ....model.game import Game
from ....model.profile import Profile
from ....model.result import NO_EQUILIBRIUM, PROOFS, Result
from ..class_costs import ClassCosts
from ..leading import WAYS
from .absence import contradiction, equilibria_under
from .bounds import gap_problems, order_problems, refutation
from .figures import class_cost_problems, shares_of
from .reading import Document, Strategy, field, flag, inside, of_part, strategy_of
from .results import ROLES, bounds_in, cheapest_action, label_problems, result_problems

_UNCOMMITTED = ("uncommitted_best", "uncommitted_worst")
_ORDERS = [("mixed", "pure", "safest"), ("mixed", "safest_mixed", "safest"), ("mixed", "pure", *_UNCOMMITTED)]
"""More commitments, or kinder ties, never cost her more. Play without one is one of the pure profiles."""


def result_file_problems(game: Game, document: Document) -> Iterator[str]:
    """A result that stands alone."""
    result = Result.from_dict(document)
    yield from result_problems(game, result, result.role)
    yield from gap_problems(document, bounds_in(result))


def evaluation_problems(game: Game, document: Document) -> Iterator[str]:
    """Both parts range over the equilibria of one commitment, so best ≤ worst."""
    strategy, problems = strategy_of(document), []
    results = {key: _result(document, key) for key in ("best", "worst")}
    for key, result in results.items():
        problems += of_part(key, _side_problems, game, document, key, result, strategy)
    absent = [key for key, result in results.items() if result.status == NO_EQUILIBRIUM]
    if problems:
        yield from problems
    elif len(absent) == 1:
        yield contradiction(absent[0], "worst" if absent[0] == "best" else "best")
    elif absent:
        yield from equilibria_under(game, strategy)
    else:
        yield from order_problems({key: bounds_in(part) for key, part in results.items()}, results)


def comparison_problems(game: Game, document: Document) -> Iterator[str]:
    """A way to play for which nothing was found claims only its bounds, but the first needs a profile."""
    keys = [key for key in WAYS if key == "mixed" or document.get(key) is not None]
    results, problems = {key: _result(document, key) for key in keys}, []
    for key, result in results.items():
        problems += of_part(key, _way_problems, game, document[key], key, result)
    yield from problems
    if problems:
        return
    shown = {key: result for key, result in results.items() if result.followers is not None}
    settled = [key for key, result in shown.items() if _is_uncommitted(game, result)]
    yield from _existence_problems(document, results, settled)
    # Bounds say nothing unless there is an equilibrium that they are about.
    committed = results if why_equilibria_exist(game) else shown
    binding = {
        key: bounds_in(part)
        for key, part in results.items()
        if (settled if key in _UNCOMMITTED else key in committed)
    }
    yield from order_problems(binding, *_ORDERS)
    for witness, result in shown.items():
        assert result.leader_cost is not None
        for key, other in results.items():
            if other.status == NO_EQUILIBRIUM and (other.commitment == "mixed" or _is_pure(result)):
                yield contradiction(key, witness)
        for key, sign in _ranging_over(result, results, witness in settled):
            yield from refutation(key, bounds_in(results[key]), sign, witness, result.leader_cost)


def _result(document: Document, key: str) -> Result:
    part = field(document, key)
    with inside(key):
        return Result.from_dict(part)


def _side_problems(
    game: Game, document: Document, key: str, result: Result, strategy: Strategy
) -> Iterator[str]:
    yield from (problems := list(result_problems(game, result, key)))
    yield from gap_problems(document[key], bounds_in(result))
    if problems:
        return
    if result.status == NO_EQUILIBRIUM:
        yield from class_cost_problems(document, f"{key}_class_costs", {})
        return
    found = audit(game, Profile(strategy, result.followers or ()))
    if found.problems or shares_of(result.leader_strategy or ()) != shares_of(strategy):
        yield "The commitment is not the one that was evaluated."
    else:
        yield from class_cost_problems(document, f"{key}_class_costs", ClassCosts(found))


def _way_problems(game: Game, document: Document, key: str, result: Result) -> Iterator[str]:
    if result.status != "unknown" or key == "mixed":
        yield from result_problems(game, result, key)
    else:
        yield from label_problems(result, key)
        if result.lower_bound > result.upper_bound:
            yield "The lower bound lies above the upper bound."
    yield from gap_problems(document, bounds_in(result))


def _is_pure(result: Result) -> bool:
    return len(shares_of(result.leader_strategy or ())) == 1


def _is_uncommitted(game: Game, result: Result) -> bool:
    """Whether the profile is an equilibrium also when the leader is an ordinary player."""
    return _is_pure(result) and cheapest_action(game, result) == result.leader_cost


def _ranging_over(
    shown: Result, results: Mapping[str, Result], uncommitted: bool
) -> Iterator[tuple[str, int]]:
    """The parts whose value is at most (1) or at least (-1) the cost of this profile.

    A guarantee covers every equilibrium of its own commitment.
    """
    for key, other in results.items():
        if (sign := ROLES[key].sign) is None:
            if shares_of(other.leader_strategy or ()) == shares_of(shown.leader_strategy or ()):
                yield key, -1
        elif key == "mixed" or (_is_pure(shown) if key == "pure" else uncommitted):
            yield key, sign


def _existence_problems(
    document: Document, results: Mapping[str, Result], settled: list[str]
) -> Iterator[str]:
    """`settled` names the parts that show an equilibrium without commitment."""
    exists, parts = flag(document, "uncommitted_exists"), [results[k] for k in _UNCOMMITTED if k in results]
    found = sum(part.status != "unknown" for part in parts)
    if exists is False and settled:
        yield f"uncommitted_exists is false, but {settled[-1]} shows an equilibrium without commitment."
    elif exists is False and parts:
        yield "uncommitted_exists is false, but such an equilibrium has bounds."
    elif exists is None and found:
        yield "uncommitted_exists is null, but such an equilibrium is shown."
    elif exists and found < 2:
        yield "uncommitted_exists is true, but the best and the worst such equilibrium are not both shown."
    proof = expect_word(document.get("uncommitted_proof", "numeric"), "uncommitted_proof", PROOFS)
    if proof == "exact" and any(part.proof != "exact" for part in parts):
        yield "uncommitted_proof is exact, but the bounds without commitment are numeric."
