"""What each follower class pays in an equilibrium."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...checker import Audit
from ...model.numbers import text_of


class ClassCost(NamedTuple):
    """The expected costs of a class's followers, who need not all pay the same."""

    total: Fraction
    mean: Fraction
    highest: Fraction


class ClassCosts(Mapping[str, ClassCost]):
    """The costs of each class that has followers, from the checker's own figures.

    Each is summed when it is read, as a city has too many for the moment after the deadline.
    """

    def __init__(self, found: Audit, origins: Mapping[str, str] | None = None) -> None:
        """`origins` names the user's class for any that was split off."""
        self._placements = [standing.placement for standing in found.standings]
        self._costs, self._origins = [standing.cost for standing in found.standings], origins or {}

    @cached_property
    def _shares(self) -> dict[str, list[tuple[Fraction, int]]]:
        shares: dict[str, list[tuple[Fraction, int]]] = {}
        for p, cost in zip(self._placements, self._costs, strict=True):
            shares.setdefault(self._origins.get(p.follower_class, p.follower_class), []).append(
                (cost, p.count)
            )
        return shares

    def __getitem__(self, name: str) -> ClassCost:
        paid = self._shares[name]
        total = sum((cost * count for cost, count in paid), Fraction(0))
        return ClassCost(total, total / sum(count for _, count in paid), max(paid)[0])

    def __iter__(self) -> Iterator[str]:
        return iter(self._shares)

    def __len__(self) -> int:
        return len(self._shares)

    def __repr__(self) -> str:
        return repr(dict(self))


def class_costs_document(costs: Mapping[str, ClassCost] | None) -> dict[str, dict[str, str]] | None:
    """The costs as JSON holds them."""
    if costs is None:
        return None
    return {
        name: {key: text_of(value) for key, value in cost._asdict().items()} for name, cost in costs.items()
    }
