"""Read a commitment that the user gives."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ...checker import audit
from ...model.errors import GameError, expect_list, expect_object, shown, suggestion
from ...model.game import Game, derived_game
from ...model.limits import MAX_RESULT_DIGITS
from ...model.numbers import exact, text_of
from ...model.parts import Action, as_action
from ...model.profile import Choice, Profile
from ...model.result import Result
from ..running.options import check_game


def optional_strategy(game: Game, strategy: Any) -> tuple[Choice, ...]:
    """The commitment in a question about the followers. Without one the leader is left out."""
    check_game(game, needs_leader=False)
    if strategy is None:
        return ()
    if game.leader is None:
        raise GameError(
            'A commitment is given, but the game has no "leader". Leave out strategy, or add one.'
        )
    return as_strategy(game, strategy)


def as_strategy(game: Game, strategy: Any) -> tuple[Choice, ...]:
    """One action, a mapping or list of (action, probability), or a result's commitment."""
    choices: dict[frozenset[str], Choice] = {}
    for item, share in _pairs(strategy):
        action = _leader_action(game, as_action(item, "An action of strategy"))
        place = f"The probability of {shown('+'.join(action))}"
        probability = exact(share, place, MAX_RESULT_DIGITS)
        if probability < 0:
            raise GameError(f"{place} is {shown(share)}. Write a number from 0 to 1.")
        if frozenset(action) in choices:
            raise GameError(f"{place} is given twice. Name each action once.")
        choices[frozenset(action)] = Choice(action, probability)
    if (total := sum((p for _, p in choices.values()), Fraction(0))) != 1:
        raise GameError(
            f"The probabilities of strategy sum to {text_of(total)[:60]}, not 1. They are read exactly, so "
            "write a third as 1/3."
        )
    return tuple(choice for choice in choices.values() if choice.probability)


def _pairs(strategy: Any) -> Iterable[tuple[Any, Any]]:
    if isinstance(strategy, Result):
        if strategy.leader_strategy is None:
            fix = "Solve again with more time" if strategy.status == "unknown" else "Name one of her actions"
            raise GameError(f"strategy is a result that holds no commitment. {fix}.")
        return strategy.leader_strategy
    if isinstance(strategy, Mapping):
        return strategy.items()
    items = [strategy] if isinstance(strategy, str) else expect_list(strategy, "strategy", "choices")
    if all(isinstance(item, str) for item in items):
        return [(items, 1)]
    return [_pair(item, f"strategy[{k}]") for k, item in enumerate(items)]


def _pair(item: Any, place: str) -> tuple[Any, Any]:
    if isinstance(item, Mapping):
        expect_object(item, place, ["action", "probability"])
        return item["action"], item["probability"]
    if not isinstance(item, tuple | list) or len(item) != 2:
        raise GameError(f"{place} is {shown(item)}. Write a pair of an action and its probability.")
    return item[0], item[1]


def _leader_action(game: Game, action: Action) -> Action:
    """The action with its resources in the game's order."""
    assert game.leader is not None
    for name in action:
        if name not in game.resources:
            raise GameError(
                f"strategy names the unknown resource {shown(name)}. {suggestion(name, game.resources)}"
            )
    wanted = set(action)
    if own := next(
        (own for own in game.leader.actions if len(own) == len(wanted) and wanted == set(own)), None
    ):
        return own
    text = "+".join(action)
    if game.leader.origin is None:
        fix = suggestion(text, map("+".join, game.leader.actions))
    elif not audit(
        derived_game(game.resources, game.leader, (), game.nodes), Profile((Choice(action, Fraction(1)),), ())
    ).problems:
        return action
    else:
        fix = (
            f"Name the links of a route from {shown(game.leader.origin)} to {shown(game.leader.destination)}."
        )
    raise GameError(f"strategy names {shown(text)}, which is not an action of the leader. {fix}")
