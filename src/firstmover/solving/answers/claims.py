"""Test what the document of an answer claims, against the checker's findings."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...checker import Audit, audit, check
from ...methods.bounds import cheapest_for_leader
from ...model.errors import GameError, expect_list, shown, suggestion
from ...model.game import Game
from ...model.header import check_header
from ...model.profile import Choice, Placement, Profile
from ...model.result import Result, read_followers, read_loads, read_number, read_strategy
from ...model.wording import mismatch, number_text
from ..derived.control import Control
from ..derived.observed import without_leader
from .class_costs import ClassCost, ClassCosts
from .leading import WAYS

Document = Mapping[str, Any]
Strategy = tuple[Choice, ...]
_NO_PROFILE = "The answer holds no configuration. Ask again with a longer time limit."


def document_problems(game: Game, document: Any) -> Iterator[str]:
    """What is wrong with an answer of any format. A malformed one raises GameError."""
    name = document.get("format") if isinstance(document, Mapping) else None
    name = name if isinstance(name, str) and name in _FORMATS else "firstmover-result"
    check_header(document, name)
    return _FORMATS[name](game, document)


def outcome_problems(
    game: Game, strategy: Strategy, document: Document, is_equilibrium: bool
) -> Iterator[str]:
    """The same for one part of `anarchy`. In the social optimum everyone is controlled."""
    if _get(document, "followers") is None:
        return iter([_NO_PROFILE])
    followers = read_followers(document, "followers")
    return _total(game, strategy, document, *(((), followers) if is_equilibrium else (followers, ())))


def equilibrium_problems(game: Game, strategy: Strategy, document: Document) -> Iterator[str]:
    """The same for one item of `equilibria`."""
    _get(document, "followers")
    found, _ = audit_shown(game, strategy, (), read_followers(document, "followers"))
    yield from found.problems
    if found.loads:
        yield from _figures(document, found, _paid(found))
        if strategy and (stated := _number(document, "leader_cost")) != found.leader_cost:
            yield f"The leader pays {mismatch(found.leader_cost, stated)}."


def _result(game: Game, document: Document) -> Iterator[str]:
    return iter(check(game, Result.from_dict(document)))


def _evaluation(game: Game, document: Document) -> Iterator[str]:
    strategy = _strategy(document)
    for key in ("best", "worst"):
        yield from _part(key, _side, game, document, key, strategy)


def _side(game: Game, document: Document, key: str, strategy: Strategy) -> Iterator[str]:
    result = Result.from_dict(_get(document, key))
    if problems := check(game, result):
        yield from problems
    elif _shares(result.leader_strategy or ()) != _shares(strategy):
        yield "The commitment is not the one that was evaluated."
    else:
        found = audit(game, Profile(strategy, result.followers or ()))
        yield from _class_costs(document, f"{key}_class_costs", ClassCosts(found))


def _comparison(game: Game, document: Document) -> Iterator[str]:
    """A way to play for which nothing was found claims nothing, as long as the first has a profile."""
    _get(document, "mixed")
    for key in WAYS:
        if document.get(key) is not None:
            yield from _part(key, _way, game, document[key], key)


def _way(game: Game, document: Document, key: str) -> Iterator[str]:
    result = Result.from_dict(document)
    if result.status == "unknown" and key != "mixed":
        return
    yield from (problems := check(game, result))
    if key.startswith("uncommitted") and not problems and game.leader:
        found = audit(game, Profile(result.leader_strategy or (), result.followers or ()))
        if (least := cheapest_for_leader(game, found.loads)) < found.leader_cost:
            yield f"The leader would move: another action costs her {number_text(least)}."


def _nash(game: Game, document: Document) -> Iterator[str]:
    resource = _get(document, "resource")
    if resource is None or _get(document, "followers") is None:
        yield from outcome_problems(game, (), document, is_equilibrium=True)
    elif not isinstance(resource, str) or resource not in game.resources:
        yield f"The game has no resource {shown(resource)}."
    else:
        found, _ = audit_shown(game, (), (), read_followers(document, "followers"))
        yield from found.problems
        if found.loads:
            cost = (
                game.resources[resource].cost(found.loads[resource]) if found.loads[resource] else Fraction(0)
            )
            yield from (*_figures(document, found, cost), *_bounds(document, cost))


def _steering(game: Game, document: Document) -> Iterator[str]:
    if _get(document, "followers") is None or _get(document, "controlled") is None:
        return iter([_NO_PROFILE])
    minimise, objectives = document.get("minimise", "total"), ("total", "controlled")
    if minimise not in objectives:
        raise GameError(f"minimise is {shown(minimise)}. {suggestion(minimise, objectives)}")
    fleet, others = read_followers(document, "controlled"), read_followers(document, "followers")
    return _total(game, _strategy(document), document, fleet, others, minimise == "controlled")


def _anarchy(game: Game, document: Document) -> Iterator[str]:
    for key in ("optimum", "best", "worst"):
        yield from _part(
            key, outcome_problems, game, _strategy(document), _get(document, key), key != "optimum"
        )
    for key, side in (("price_of_anarchy", "worst"), ("price_of_stability", "best")):
        if _get(document, key) is not None:
            parts = document[side], document["optimum"]
            if any(_get(part, "status") != "optimal" for part in parts) or _number(parts[1], "cost") <= 0:
                yield f"{key} is stated, but it needs two proved costs and a positive optimum."
            elif _number(document, key) != _number(parts[0], "cost") / _number(parts[1], "cost"):
                yield f"{key} is not the {side} equilibrium's cost over the optimum's."


def _equilibria(game: Game, document: Document) -> Iterator[str]:
    strategy, items = _strategy(document), expect_list(_get(document, "equilibria"), "equilibria", "objects")
    seen: dict[frozenset[tuple[str, frozenset[str], int]], int] = {}
    for k, item in enumerate(items):
        yield from _part(f"equilibria[{k}]", equilibrium_problems, game, strategy, item)
        placed = read_followers(item, "followers")
        key = frozenset((p.follower_class, frozenset(p.action), p.count) for p in placed if p.count)
        if seen.setdefault(key, k) != k:
            yield f"equilibria[{k}] repeats equilibria[{seen[key]}]."
    if not items:
        yield _NO_PROFILE
    if document.get("count", len(items)) != len(items):
        yield f"count is {shown(document['count'])}, but the list has {len(items):,}."


_FORMATS: dict[str, Callable[[Game, Document], Iterator[str]]] = {
    "firstmover-result": _result,
    "firstmover-evaluation": _evaluation,
    "firstmover-comparison": _comparison,
    "firstmover-nash": _nash,
    "firstmover-steering": _steering,
    "firstmover-anarchy": _anarchy,
    "firstmover-equilibria": _equilibria,
}


def _part(place: str, problems: Callable[..., Iterator[str]], *arguments: Any) -> list[str]:
    try:
        return [f"{place}: {problem}" for problem in problems(*arguments)]
    except GameError as error:
        raise GameError(f"{place}: {error}") from None


def audit_shown(
    game: Game, strategy: Strategy, fleet: tuple[Placement, ...], others: tuple[Placement, ...]
) -> tuple[Audit, Control]:
    """The fleet's players are split off from their classes, so that the checker lets them stay."""
    counts, sizes = Counter[str](), {group.name: group.count for group in game.followers}
    for p in fleet:
        counts[p.follower_class] += p.count
    control = Control(game, {name: min(count, sizes.get(name, 0)) for name, count in counts.items()})
    sent = (replace(p, follower_class=control.names.get(p.follower_class, p.follower_class)) for p in fleet)
    played = control.split(game if strategy else without_leader(game))
    return audit(played, Profile(strategy, (*sent, *others))), control


def _total(
    game: Game,
    strategy: Strategy,
    document: Document,
    fleet: tuple[Placement, ...],
    others: tuple[Placement, ...],
    only_controlled: bool = False,
) -> Iterator[str]:
    found, control = audit_shown(game, strategy, fleet, others)
    yield from found.problems
    if found.loads:
        cost = _paid(found, control.origins if only_controlled else None)
        yield from (*_figures(document, found, cost), *_bounds(document, cost))
        yield from _class_costs(document, "class_costs", ClassCosts(found, control.origins))


def _paid(found: Audit, payers: Mapping[str, str] | None = None) -> Fraction:
    own = (s for s in found.standings if payers is None or s.placement.follower_class in payers)
    return sum((s.cost * s.placement.count for s in own), Fraction(0))


def _figures(document: Document, found: Audit, cost: Fraction) -> Iterator[str]:
    if (stated := _number(document, "cost")) != cost:
        yield f"The cost is {mismatch(cost, stated)}."
    if document.get("loads") is not None and +Counter(read_loads(document)) != +Counter(found.loads):
        yield "The stated loads are not those of the followers' actions."


def _bounds(document: Document, cost: Fraction) -> Iterator[str]:
    lower, upper = _number(document, "lower_bound"), _number(document, "upper_bound")
    if not lower <= cost <= upper:
        yield "The cost shown lies outside the bounds."
    elif _get(document, "status") == "optimal" and lower != upper:
        yield "The status is optimal, but the bounds do not meet."


def _class_costs(document: Document, key: str, costs: Mapping[str, ClassCost]) -> Iterator[str]:
    if (stated := document.get(key)) is not None:
        for name, own in costs.items():
            if tuple(_number(_get(stated, name, key), field) for field in own._fields) != own:
                yield f"The stated costs of class {name} are not what its followers pay."


def _strategy(document: Document) -> Strategy:
    return read_strategy(document, "strategy") if document.get("strategy") else ()


def _shares(strategy: Strategy) -> dict[frozenset[str], Fraction]:
    return {frozenset(action): share for action, share in strategy if share}


def _get(document: Any, key: str, place: str = "The answer") -> Any:
    if not isinstance(document, Mapping) or key not in document:
        raise GameError(f"{place} has no {shown(key)}. Give the file as the command wrote it.")
    return document[key]


def _number(document: Any, key: str) -> Fraction:
    return read_number(_get(document, key), key)
