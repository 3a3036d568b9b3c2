"""Are the stated costs and loads those of the configuration shown?"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from ....checker import Audit, audit
from ....checker.equilibrium import revenue_problems
from ....model.errors import shown
from ....model.game import Game
from ....model.profile import Profile
from ....model.result import read_loads, read_revenue
from ....model.wording import mismatch
from ...derived.control import Control
from ...derived.observed import without_leader
from ..class_costs import ClassCost
from .reading import Configuration, Document, Strategy, field, number

NO_PROFILE = "The answer holds no configuration. Ask again with a longer time limit."


def audit_shown(
    game: Game, strategy: Strategy, fleet: Configuration, others: Configuration
) -> tuple[Audit, Control]:
    """The fleet's players are split off from their classes, so that the checker lets them stay."""
    counts, sizes = Counter[str](), {group.name: group.count for group in game.followers}
    for p in fleet:
        counts[p.follower_class] += p.count
    control = Control(game, {name: min(count, sizes.get(name, 0)) for name, count in counts.items()})
    sent = (replace(p, follower_class=control.names.get(p.follower_class, p.follower_class)) for p in fleet)
    played = control.split(game if strategy else without_leader(game))
    return audit(played, Profile(strategy, (*sent, *others))), control


def figure_problems(game: Game, document: Document, found: Audit, cost: Fraction) -> Iterator[str]:
    """Test the `cost`, the `loads` and the `revenue`."""
    if (stated := number(document, "cost")) != cost:
        yield f"The cost is {mismatch(cost, stated)}."
    yield from revenue_problems(found, read_revenue(document))
    if document.get("loads") is not None:
        loads = read_loads(document)
        yield from unknown_resources(game, loads)
        if +Counter(loads) != +Counter(found.loads):
            yield "The stated loads are not those of the followers' actions."


def unknown_resources(game: Game, names: Iterable[str]) -> Iterator[str]:
    """Even a load of 0 on a resource that the game lacks shows the answer to be of another game."""
    return (f"The game has no resource {shown(name)}." for name in names if name not in game.resources)


def class_cost_problems(document: Document, key: str, costs: Mapping[str, ClassCost]) -> Iterator[str]:
    """Test what each class is stated to pay."""
    if (stated := document.get(key)) is None:
        return
    for name, own in costs.items():
        if tuple(number(field(stated, name, key), figure) for figure in own._fields) != own:
            yield f"The stated costs of class {name} are not what its followers pay."
    for name in stated if isinstance(stated, Mapping) else ():
        if name not in costs:
            yield f"Costs are stated for class {name}, which has no followers."


def shares_of(strategy: Strategy) -> frozenset[tuple[frozenset[str], Fraction]]:
    """A commitment, however its rows are ordered or split."""
    shares: dict[frozenset[str], Fraction] = {}
    for action, share in strategy:
        shares[frozenset(action)] = shares.get(frozenset(action), 0) + share
    return frozenset(item for item in shares.items() if item[1])


def counts_of(followers: Configuration) -> frozenset[tuple[tuple[str, frozenset[str]], int]]:
    """A configuration, however its rows are ordered or split."""
    counts: Counter[tuple[str, frozenset[str]]] = Counter()
    for p in followers:
        counts[p.follower_class, frozenset(p.action)] += p.count
    return frozenset((+counts).items())
