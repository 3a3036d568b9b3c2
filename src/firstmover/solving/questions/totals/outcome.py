"""What a search about the followers found, as the user gets it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ....checker import Audit
from ...answers.class_costs import ClassCosts
from ...running.finding import Finding, stated
from ...running.optimum import Optimum
from ...running.session import FIRST_BOUNDS, Session
from .state import TotalState


def outcome(
    session: Session,
    bounds: Finding,
    found: Audit | None = None,
    cost: Fraction | None = None,
    origins: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """The fields of an `Outcome`. `cost` is the objective in the configuration that was `found`."""
    return {
        **stated(bounds, found, cost),
        "cost": cost,
        "class_costs": ClassCosts(found, origins) if found else None,
        "method": session.method,
        "seconds": session.seconds,
        "strategy": session.strategy,
        "notes": tuple(session.root.notes),
        "interrupted": session.interrupted,
    }


def total_outcome(session: Session, search: TotalState | None) -> dict[str, Any]:
    """The same for a total, which time may have ended before it was begun. The classes are still split."""
    if search is None:
        return outcome(session, session.no_total)
    if search.no_equilibrium:
        return outcome(session, search.finding() if search.sign > 0 else search.finding().negated())
    incumbent, lower, exact = search.snapshot()
    found = incumbent[1] if incumbent else None
    bounds = Finding(None, lower, found.leader_cost if found else max(lower, search.ceiling), exact)
    session.tolerated(bounds, search.tolerance)
    cost = search.sign * found.leader_cost if found else None
    return outcome(
        session, bounds if search.sign > 0 else bounds.negated(), found, cost, search.control.origins
    )


def bound_by(search: Optimum | None) -> str:
    """The technique behind the bound of a search, which may not have been begun."""
    return search.bound_by if search else FIRST_BOUNDS
