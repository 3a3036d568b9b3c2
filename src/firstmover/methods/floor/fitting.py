"""Do the trips fit the capacities? Find routes that do, or say who clashes where.

That is NP-hard. Followers first make way for each other at a price on overloads, which on real networks
either ends with room for all or proves a clash. An integer program decides the rest.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ...model.costs import Constant
from ...model.errors import GameError
from ...model.game import Game
from ..core.fitting import no_room
from ..core.graph import Checkpoint, Route
from .assignment.curves import Curves
from .assignment.settling import Assignment
from .network import Network

_ROUNDS = 30
_SCANS = 20
_GAP = 1e-9
_LINK_PRICE = Constant("1e-6")
"""Keeps routes short."""
_LONGEST = 2**20

Routes = Sequence[Mapping[Route, float]]


def fit_routes(game: Game, checkpoint: Checkpoint) -> None:
    """Raise a GameError that names the clash if the followers of a game with trips do not fit."""
    first_routes(Network(game, checkpoint))


def first_routes(network: Network) -> Routes | None:
    """A configuration within the capacities, or None if any will do."""
    if not network.fillable:
        return None
    curves = Curves([_LINK_PRICE] * len(network.most), network.reach, network.checkpoint)
    assignment = Assignment(network, 1, curves)
    room, history = assignment.capacity, np.zeros(len(network.most))
    assignment.charge([{} for _ in network.classes])
    assignment.balancer.capacity, assignment.balancer.soft_capacity = np.full(len(room), np.inf), room
    assignment.fine_grain = network.grain
    for attempt in range(_ROUNDS):
        assignment.reprice(toll=history)
        assignment.settle(_SCANS)
        if not (over := np.maximum(0, assignment.loads() - room)).any():
            return assignment.flows()
        if not attempt:
            assignment.settle(_ROUNDS * _SCANS, _GAP)
            _refuse_overload(assignment, np.maximum(0, assignment.loads() - room))
            assignment.round_flows()
        history += np.minimum(over, 1 + history)
    from .integer_flow import fitting_or_clash

    found = fitting_or_clash(network)
    if isinstance(found, list):
        return found
    raise _clash(network, *found)


def _refuse_overload(assignment: Assignment, overloads: np.ndarray) -> None:
    """Give the resources any lengths. If the shortest routes add up to more than all capacities, none fit.

    At the least sum of squared overloads, the overloads are such lengths, if even fractions cannot fit.
    """
    network, shares = assignment.network, overloads / (overloads.max() or 1)
    for lengths in ((shares > 0.5).astype(int).tolist(), np.rint(_LONGEST * shares).astype(int).tolist()):
        responses = assignment.exact_responses(lengths, None, [{} for _ in network.classes], np.inf)
        needed = sum(size * int(offer) for size, (offer, _) in zip(network.sizes, responses, strict=True))
        if needed > sum(length * most for length, most in zip(lengths, network.most, strict=True)):
            classes = [t for t, (offer, _) in enumerate(responses) if offer]
            raise _clash(network, classes, [i for i, length in enumerate(lengths) if length])


def _clash(network: Network, classes: Sequence[int], resources: Sequence[int]) -> GameError:
    return no_room(
        {network.classes[t].name: network.sizes[t] for t in classes},
        {network.graph.names[i]: network.most[i] for i in resources},
    )
