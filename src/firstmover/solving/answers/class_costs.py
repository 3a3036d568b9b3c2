"""What each follower class pays in an equilibrium."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ...checker import Audit
from ...model.numbers import text_of


class ClassCost(NamedTuple):
    """The expected costs of a class's followers, who need not all pay the same."""

    total: Fraction
    mean: Fraction
    highest: Fraction


def class_costs(found: Audit, origins: Mapping[str, str] | None = None) -> dict[str, ClassCost]:
    """The costs of each class that has followers, from the checker's own figures.

    `origins` names the user's class for any that was split off.
    """
    shares: dict[str, list[tuple[Fraction, int]]] = {}
    for standing in found.standings:
        name = standing.placement.follower_class
        shares.setdefault((origins or {}).get(name, name), []).append(
            (standing.cost, standing.placement.count)
        )
    costs = {}
    for name, paid in shares.items():
        total = sum((cost * count for cost, count in paid), Fraction(0))
        costs[name] = ClassCost(total, total / sum(count for _, count in paid), max(paid)[0])
    return costs


def class_costs_document(costs: Mapping[str, ClassCost] | None) -> dict[str, dict[str, str]] | None:
    """The costs as JSON holds them."""
    if costs is None:
        return None
    return {
        name: {key: text_of(value) for key, value in cost._asdict().items()} for name, cost in costs.items()
    }
