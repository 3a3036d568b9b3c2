"""What each follower class pays in an equilibrium."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...checker import Audit
from ...model.numbers import text_of
from ...model.parts import ExtraCosts
from ...model.profile import Placement


class ClassCost(NamedTuple):
    """The expected costs of a class's followers, who need not all pay the same.

    The `total` counts each `weight` times and leaves out tolls. The `mean` and the `highest` are of what one
    of them pays, with tolls.
    """

    total: Fraction
    mean: Fraction
    highest: Fraction


def class_cost(paying: Sequence[tuple[Placement, Fraction]], weight: int, tolls: ExtraCosts) -> ClassCost:
    """From the placements of a class that has followers, each with what one of them pays there."""
    paid = sum((p.count * cost for p, cost in paying), Fraction(0))
    collected = sum(p.count * tolls.of(p.action) for p, _ in paying) if tolls else 0
    mean = paid / sum(p.count for p, _ in paying)
    return ClassCost(weight * (paid - collected), mean, max(cost for _, cost in paying))


class ClassCosts(Mapping[str, ClassCost]):
    """The costs of each class that has followers, from the checker's own figures.

    Each is summed when it is read, as a city has too many for the moment after the deadline.
    """

    def __init__(self, found: Audit, origins: Mapping[str, str] | None = None) -> None:
        """`origins` names the user's class for any that was split off."""
        self._paying = [(s.placement, s.weight, s.cost) for s in found.standings]
        self._tolls, self._origins = ExtraCosts(found.tolls), origins or {}

    @cached_property
    def _shares(self) -> dict[str, list[tuple[Placement, int, Fraction]]]:
        shares: dict[str, list[tuple[Placement, int, Fraction]]] = {}
        for own in self._paying:
            shares.setdefault(self._origins.get(name := own[0].follower_class, name), []).append(own)
        return shares

    def __getitem__(self, name: str) -> ClassCost:
        own = self._shares[name]
        return class_cost([(p, cost) for p, _, cost in own], own[0][1], self._tolls)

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
