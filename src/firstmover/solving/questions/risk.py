"""The risk of an optimistic commitment: its worst equilibrium."""

from dataclasses import replace

from ...model.game import Game
from ...model.result import Result
from ..running.session import FIRST_BOUNDS, Session
from .extremes import Extreme

_PROFILE = ("leader_cost", "leader_strategy", "followers", "loads", "revenue")


def risk(game: Game, result: Result, time_limit: float | None, workers: int | None = None) -> Result | None:
    """The worst equilibrium of the result's commitment, or None if it has none or is pessimistic already.

    It costs at least what the result does, which is shown again if nothing worse is found in time.
    """
    cost = result.leader_cost
    if result.ties != "optimistic" or result.leader_strategy is None or cost is None:
        return None
    strategy = tuple(choice for choice in result.leader_strategy if choice.probability)
    session = Session(game, "auto", time_limit, workers, 0, strategy)
    search = session.run(lambda: Extreme(session, strategy, worst=True))
    finding = search.finding() if search else session.nothing
    bound_by = search.bound_by if search else FIRST_BOUNDS
    if finding.profile and finding.lower > cost:
        return session.result(finding, result.commitment, "pessimistic", bound_by=bound_by)
    same = replace(
        session.result(finding._replace(profile=None, lower=cost), result.commitment, "pessimistic"),
        status="optimal" if finding.upper == cost else "feasible",
        **{key: getattr(result, key) for key in _PROFILE},
    )
    return session.answer(same, bound_by)
