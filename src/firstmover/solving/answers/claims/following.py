"""The claims of `nash`, `anarchy` and `equilibria`."""

from collections.abc import Iterator
from fractions import Fraction

from ....model.errors import expect_list, expect_name, expect_word
from ....model.game import Game
from ....model.numbers import whole
from ....model.result import read_followers
from ....model.wording import mismatch
from ..class_costs import ClassCosts
from .absence import absence_problems, contradiction, equilibria_under, is_absent
from .bounds import bounds_of, order_problems, refutation, search_problems
from .figures import (
    NO_PROFILE,
    audit_shown,
    class_cost_problems,
    counts_of,
    figure_problems,
    unknown_resources,
)
from .reading import (
    Configuration,
    Document,
    Strategy,
    configuration,
    field,
    flag,
    number,
    of_part,
    strategy_of,
)

SIGNS = {"optimum": 1, "best": 1, "worst": -1}
"""Whether each part of `anarchy` is a least or a greatest total."""


def outcome_problems(
    game: Game, strategy: Strategy, document: Document, selfish: bool, sign: int | None
) -> Iterator[str]:
    """What is wrong with one part of `anarchy`. In the social optimum everyone is controlled."""
    if selfish and is_absent(document):
        return absence_problems(game, strategy, document)
    if (followers := configuration(document)) is None:
        return iter([NO_PROFILE])
    return shown_problems(
        game, strategy, document, *(((), followers) if selfish else (followers, ())), sign=sign
    )


def lone_problems(game: Game, document: Document) -> Iterator[str]:
    """A part of `anarchy` that was saved alone."""
    role = expect_word(field(document, "role"), "role", tuple(SIGNS))
    return outcome_problems(game, strategy_of(document), document, role != "optimum", SIGNS[role])


def nash_problems(game: Game, document: Document) -> Iterator[str]:
    """The cost is the total, or that of one resource."""
    resource = field(document, "resource")
    if resource is not None and expect_name(resource, "resource") not in game.resources:
        return unknown_resources(game, [resource])
    if is_absent(document):
        return absence_problems(game, (), document)
    if (followers := configuration(document)) is None:
        return iter([NO_PROFILE])
    return shown_problems(game, (), document, (), followers, resource=resource)


def anarchy_problems(game: Game, document: Document) -> Iterator[str]:
    """Every equilibrium is a configuration, so optimum ≤ best ≤ worst."""
    strategy, problems = strategy_of(document), []
    for key, sign in SIGNS.items():
        problems += of_part(
            key, outcome_problems, game, strategy, field(document, key), key != "optimum", sign
        )
    yield from problems
    if problems:
        return
    bounds = {key: bounds_of(document[key]) for key in SIGNS if not is_absent(document[key])}
    yield from order_problems(bounds, SIGNS)
    at_rest = not audit_shown(game, strategy, (), read_followers(document["optimum"], "followers"))[
        0
    ].problems
    witnesses = [key for key in bounds if key != "optimum" or at_rest]
    for key in ("best", "worst"):
        if key not in bounds and witnesses:
            yield contradiction(key, witnesses[0])
        elif at_rest:
            yield from refutation(key, bounds[key], SIGNS[key], "optimum", bounds["optimum"].upper)
    yield from _price_problems(document, "price_of_anarchy", "worst")
    yield from _price_problems(document, "price_of_stability", "best")


def equilibria_problems(game: Game, document: Document) -> Iterator[str]:
    """Each item is an equilibrium, and comes once. A complete list of none claims that there is none."""
    items = expect_list(field(document, "equilibria"), "equilibria", "objects")
    strategy, seen = strategy_of(document), dict[object, int]()
    for k, item in enumerate(items):
        yield from of_part(f"equilibria[{k}]", equilibrium_problems, game, strategy, item)
        if (first := seen.setdefault(counts_of(read_followers(item, "followers")), k)) != k:
            yield f"equilibria[{k}] repeats equilibria[{first}]."
    complete = flag(document, "complete")
    if not items:
        yield from equilibria_under(game, strategy) if complete else [NO_PROFILE]
    if (count := whole(document.get("count", len(items)), "count")) != len(items):
        yield f"count is {count:,}, but the list has {len(items):,}."


def equilibrium_problems(game: Game, strategy: Strategy, document: Document) -> Iterator[str]:
    """What is wrong with one item of `equilibria`."""
    field(document, "followers")
    found, _ = audit_shown(game, strategy, (), read_followers(document, "followers"))
    yield from found.problems
    if not found.loads:
        return
    yield from figure_problems(game, document, found, found.total)
    if not strategy and document.get("leader_cost") is not None:
        yield "The leader's cost is stated, but she has no commitment."
    if strategy and (stated := number(document, "leader_cost")) != found.leader_cost:
        yield f"The leader pays {mismatch(found.leader_cost, stated)}."


def shown_problems(
    game: Game,
    strategy: Strategy,
    document: Document,
    fleet: Configuration,
    others: Configuration,
    *,
    sign: int | None = 1,
    only_fleet: bool = False,
    resource: str | None = None,
) -> Iterator[str]:
    """What is wrong with a configuration whose `fleet` need not be content, and with the account of it."""
    found, control = audit_shown(game, strategy, fleet, others)
    yield from found.problems
    if not found.loads:
        return
    if resource is None:
        cost = found.paid_by(control.origins) if only_fleet else found.total
    else:
        cost = game.resources[resource].cost(load) if (load := found.loads[resource]) else Fraction(0)
    yield from figure_problems(game, document, found, cost)
    yield from search_problems(document, cost, sign)
    yield from class_cost_problems(document, "class_costs", ClassCosts(found, control.origins))


def _price_problems(document: Document, key: str, side: str) -> Iterator[str]:
    equilibrium, optimum = document[side], document["optimum"]
    exists = equilibrium["status"] == optimum["status"] == "optimal" and number(optimum, "cost") > 0
    if document.get(key) is None:  # which tables leave out
        if exists:
            yield f"{key} is null, but both of its costs are stated to be proved."
    elif not exists:
        yield f"{key} is stated, but it needs two proved costs and a positive optimum."
    elif number(document, key) != number(equilibrium, "cost") / number(optimum, "cost"):
        yield f"{key} is not the {side} equilibrium's cost over the optimum's."
