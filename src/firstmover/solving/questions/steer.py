"""`steer`: where to send the players that you control, when the others then settle."""

import time
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...model.answer import about, traced
from ...model.game import Game
from ..answers.class_costs import ClassCosts
from ..answers.detours import detours_of, with_detours_of
from ..answers.following import Steering
from ..running.finding import Finding
from ..running.optimum import Optimum
from ..running.options import check_word, tolerance_of
from ..running.reserve import Reserve
from ..running.session import FIRST_BOUNDS, Session
from .steering.arguments import controlled_counts, detour_limit, expect_no_rewards
from .steering.planning import Planning
from .steering.worst import Parked, worst_found, worst_search
from .strategy import optional_strategy
from .totals.outcome import bound_by, outcome, total_outcome
from .totals.state import TotalState

OBJECTIVES = ("total", "controlled")
_FIGURES = ("loads", "revenue", "class_costs")


def steer(
    game: Game,
    control: Any = None,
    minimise: str = "total",
    *,
    total_share: Any = None,
    max_detour: Any = None,
    strategy: Any = None,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    tolerance: Any = None,
) -> Steering:
    """Place the controlled players, so that the best equilibrium of the others costs least.

    `control` maps class names to counts, or is one share of every class, rounded down. In its place,
    `total_share` is a share of all players, apportioned among the classes. `minimise` is "total" for the cost
    of all followers, or "controlled" for what yours pay, with their tolls. With `max_detour`, such as 0.1,
    none of yours pays more than 1.1 times what her best move would cost her. The leader is left out, unless
    `strategy` gives her commitment as in `evaluate`.

    The answer also has the `baseline` of doing nothing, and the plan's `worst` equilibrium. Each of the three
    searches stops within `tolerance`, as in `solve`.
    """
    choices = optional_strategy(game, strategy)
    check_word(minimise, "minimise", OBJECTIVES)
    counts, notes = controlled_counts(game, control, total_share)
    limit, tolerance, reserve = detour_limit(max_detour), tolerance_of(tolerance), Reserve(time_limit)
    if limit is not None:
        expect_no_rewards(game, game.leader.weight if game.leader and choices else 0)
    session = Session(game, method, reserve.first_seconds, workers, seed, choices)
    if not any(counts.values()):
        notes.append("Nobody is controlled, so all the followers choose for themselves.")
    for note in notes:
        session.root.note(note)
    both = session.run(
        lambda: Planning(session, counts, minimise == "controlled", limit, tolerance),
        session.watch(Planning.findings),
        lambda planning: reserve.has_waited(planning.planned_at),
    )
    baseline = _shown(session, both.baseline if both else None, minimise)
    plan = _shown(session, both.plan if both else None, minimise)
    if minimise == "controlled" and any(counts.values()) and baseline.controlled == ():
        baseline = _all_yours(baseline)
    if both and baseline.cost is not None and (plan.cost is None or baseline.cost < plan.cost):
        plan = _doing_nothing(session, both.plan, baseline, baseline.cost)
    worst = _worst(session, plan, counts, reserve.last_deadline(), tolerance)
    answer = replace(
        plan,
        max_detour=limit,
        baseline=baseline,
        worst=worst,
        seconds=session.seconds,
        notes=tuple(session.root.notes),
        interrupted=session.interrupted,
    )
    return about(game, traced(with_detours_of(plan, answer), plan.provenance))


def _shown(session: Session, search: TotalState | None, minimise: str) -> Steering:
    fields, controlled = total_outcome(session, search), None
    fields["method"] = search.session.method if search else session.method
    if search and fields["followers"] is not None:
        controlled, fields["followers"] = map(
            search.control.as_given, search.control.apart(fields["followers"])
        )
    return session.answer(Steering(minimise=minimise, controlled=controlled, **fields), bound_by(search))


def _doing_nothing(session: Session, search: TotalState, baseline: Steering, cost: Fraction) -> Steering:
    """The baseline as the plan. It is an equilibrium whichever of its players are called controlled."""
    fleet, others = baseline.controlled or (), baseline.followers or ()
    if not fleet:
        fleet, others = map(search.control.as_given, search.control.apart(search.control.chosen(others)))
    _, lower, exact = search.snapshot()
    if lower > cost and not exact:  # a floating-point bound that the baseline contradicts
        lower, exact = session.no_total.lower, True
    fields = outcome(session, Finding(None, lower, cost, exact), cost=cost)
    fields |= {key: getattr(baseline, key) for key in _FIGURES} | {"followers": others}
    return session.answer(Steering(minimise=baseline.minimise, controlled=fleet, **fields), search.bound_by)


def _all_yours(baseline: Steering) -> Steering:
    """If everyone is controlled, their cost is the total with tolls, sought with nobody split off."""
    assert baseline.game is not None
    own = replace(baseline, controlled=baseline.followers, followers=())
    return about(baseline.game, traced(own, baseline.provenance))


def _worst(
    first: Session, plan: Steering, counts: dict[str, int], deadline: float, tolerance: Fraction
) -> Steering:
    """The plan's worst equilibrium. Its own is shown again if nothing worse is found in time."""
    if plan.cost is None or plan.controlled is None or plan.followers is None:
        unknown = replace(plan, upper_bound=max(plan.upper_bound, first.no_total.upper))
        return first.answer(unknown, FIRST_BOUNDS)
    bounds, search = Finding(None, plan.cost, first.no_total.upper if plan.followers else plan.cost), None
    shown = {key: getattr(plan, key) for key in ("followers", *_FIGURES)}
    try:
        if not first.interrupted and time.monotonic() < deadline:
            parked = Parked(first.game, counts, plan.controlled)
            search = _sought(first, parked, plan, deadline, tolerance)
    except KeyboardInterrupt:
        first.interrupted = True
    if search and plan.followers:
        bounds, found = worst_found(search)
        first.tolerated(bounds, tolerance)
        if bounds.lower > plan.cost:
            others = (
                s.placement for s in found.standings if s.placement.follower_class not in parked.origins
            )
            shown = {
                "followers": tuple(others),
                "loads": found.loads,
                "revenue": found.collected,
                "class_costs": ClassCosts(found, parked.origins),
            }
    fields: dict[str, Any] = outcome(first, bounds, cost=bounds.lower) | shown | {"method": "auto"}
    return first.answer(
        Steering(minimise=plan.minimise, controlled=plan.controlled, **fields), bound_by(search)
    )


def _sought(
    first: Session, parked: Parked, plan: Steering, deadline: float, tolerance: Fraction
) -> Optimum | None:
    """It has a clock of its own, as the first one has stopped."""
    seconds = max(0, deadline - time.monotonic())
    session = Session(parked.game, "auto", seconds, first.workers, first.seed, first.strategy)

    def begin() -> Optimum:
        detours_of(first.game, plan, session.root.checkpoint)  # to show the plan after the deadline
        return worst_search(session, parked, plan.followers or (), plan.minimise == "controlled", tolerance)

    search = session.run(begin, session.watch(lambda own: {"worst case": own.finding().negated()}))
    first.interrupted |= session.interrupted
    return search
