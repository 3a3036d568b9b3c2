"""The flows and the time on each link, as a planner's table or map shows them."""

from collections.abc import Iterator
from fractions import Fraction

from ..checker.prices import ProfilePrices
from ..model.game import Game, is_weighted
from ..solving.answers.cases import Shown
from ..solving.derived.control import loads_of


def link_flows(game: Game, shown: Shown) -> Iterator[dict[str, str | Fraction]]:
    """Flows are loads in vehicles: the followers', the controlled among them, and the leader's on average.

    With weights, `vehicles` counts each follower once. The time is what a follower expects the link to cost
    before its toll. On an empty link it is that of the first to take it.
    """
    prices, sent = ProfilePrices(game, shown.profile), loads_of(shown.controlled, game)
    players = loads_of(shown.profile.followers) if is_weighted(game) else None
    weight = game.leader.weight if game.leader else 1
    for name, link in game.resources.items():
        if link.tail is None or link.head is None:
            continue
        load, share = prices.loads[name], prices.presence.get(name, Fraction(0))
        yield {
            "link": name,
            "from": link.tail,
            "to": link.head,
            "flow": load * game.unit,
            **({} if players is None else {"vehicles": players[name] * game.unit}),
            **({"controlled_flow": sent[name] * game.unit} if shown.controlled else {}),
            "leader_flow": share * weight * game.unit,
            "time": prices.cost(name, load) if load else link.cost(weight if share else 1),
            "toll": link.toll,
        }
