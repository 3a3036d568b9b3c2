"""The answers of the questions about the followers: `nash`, `anarchy`, `steer` and `equilibria`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...model.answer import Answer
from ...model.header import header
from ...model.numbers import text_of
from ...model.profile import Choice, Placement
from ...model.provenance import provenance_entry
from ...model.result import (
    NO_EQUILIBRIUM,
    Proof,
    Status,
    followers_document,
    relative_gap,
    revenue_entry,
    strategy_document,
)
from .class_costs import ClassCost, class_costs_document


@dataclass(frozen=True, kw_only=True)
class Outcome(Answer):
    """A checked configuration with its `cost`, and bounds on the value that was asked for.

    `strategy` is the leader's commitment, and is empty if she was left out. `selfish` is false for the
    social optimum, whose `followers` need not be in equilibrium. The other fields mean what they
    do in a `Result`.
    """

    status: Status
    proof: Proof
    cost: Fraction | None
    lower_bound: Fraction
    upper_bound: Fraction
    followers: tuple[Placement, ...] | None
    loads: Mapping[str, int] | None
    class_costs: Mapping[str, ClassCost] | None
    method: str
    seconds: float
    strategy: tuple[Choice, ...] = ()
    selfish: bool = True
    revenue: Fraction | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)
    interrupted: bool = field(default=False, compare=False)

    @property
    def gap(self) -> float:
        """The distance between the bounds, relative to the larger."""
        return relative_gap(self.lower_bound, self.upper_bound)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints. Exact numbers are strings."""
        return {
            "status": self.status,
            "proof": self.proof,
            "cost": optional_text(self.cost),
            "lower_bound": text_of(self.lower_bound),
            "upper_bound": text_of(self.upper_bound),
            "gap": self.gap,
            "followers": None if self.followers is None else followers_document(self.followers),
            "loads": None if self.loads is None else dict(self.loads),
            **revenue_entry(self.revenue),
            "class_costs": class_costs_document(self.class_costs),
            "method": self.method,
            "seconds": self.seconds,
            **provenance_entry(self.provenance),
        }


@dataclass(frozen=True, kw_only=True)
class NashResult(Outcome):
    """The best equilibrium. `resource` names the one whose cost was minimised, or is None for the total."""

    resource: str | None

    gap = Outcome.gap

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints. Exact numbers are strings."""
        return {**header("firstmover-nash"), "resource": self.resource, **super().to_dict()}


@dataclass(frozen=True, kw_only=True)
class Steering(Outcome):
    """Where the `controlled` players go, and where the other `followers` then settle.

    `loads` and `class_costs` count everyone. `minimise` says whose `cost` it is: "total" or "controlled".
    No controlled player pays more than 1 + `max_detour` times what her best move would cost her.

    `baseline` is the best equilibrium with nobody steered, and `worst` the worst one beside this plan's
    controlled players, both by the same objective. They are None in a part, and in an early file.
    """

    minimise: str
    controlled: tuple[Placement, ...] | None
    max_detour: Fraction | None = None
    baseline: "Steering | None" = None
    worst: "Steering | None" = None

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints. Exact numbers are strings."""
        parts = {"baseline": self.baseline, "worst": self.worst}
        return {
            **header("firstmover-steering"),
            **({"role": self.role} if self.role else {}),
            "minimise": self.minimise,
            **({} if self.max_detour is None else {"max_detour": text_of(self.max_detour)}),
            "strategy": strategy_document(self.strategy),
            "controlled": None if self.controlled is None else followers_document(self.controlled),
            **super().to_dict(),
            **{key: part.to_dict() for key, part in parts.items() if part},
        }


@dataclass(frozen=True, kw_only=True)
class Anarchy(Answer):
    """The followers' total cost at the social `optimum`, and in the `best` and `worst` equilibrium."""

    optimum: Outcome
    best: Outcome
    worst: Outcome

    @property
    def price_of_anarchy(self) -> Fraction | None:
        """The worst equilibrium over the optimum, once both are proved and if the optimum is positive."""
        return _price(self.worst, self.optimum)

    @property
    def price_of_stability(self) -> Fraction | None:
        """The same for the best equilibrium."""
        return _price(self.best, self.optimum)

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search."""
        return self.optimum.interrupted

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints. Exact numbers are strings."""
        return {
            **header("firstmover-anarchy"),
            "strategy": strategy_document(self.optimum.strategy),
            "price_of_anarchy": optional_text(self.price_of_anarchy),
            "price_of_stability": optional_text(self.price_of_stability),
            "optimum": self.optimum.to_dict(),
            "best": self.best.to_dict(),
            "worst": self.worst.to_dict(),
            **provenance_entry(self.provenance),
        }


@dataclass(frozen=True, kw_only=True)
class Equilibrium(Answer):
    """One checked equilibrium. `cost` is the followers' total, and `leader_cost` is None without her."""

    followers: tuple[Placement, ...]
    loads: Mapping[str, int]
    cost: Fraction
    leader_cost: Fraction | None
    strategy: tuple[Choice, ...]
    revenue: Fraction | None = None

    def to_dict(self) -> dict[str, Any]:
        """An item of the list that `--json` prints. Exact numbers are strings."""
        return {
            "cost": text_of(self.cost),
            "leader_cost": optional_text(self.leader_cost),
            "followers": followers_document(self.followers),
            "loads": dict(self.loads),
            **revenue_entry(self.revenue),
        }


def price_bounds(equilibrium: Outcome, optimum: Outcome) -> tuple[Fraction, Fraction | None] | None:
    """The least and the greatest that the bounds allow for the one's total over the other's.

    There is no price without an equilibrium or a positive optimum, and no greatest while that may be near 0.
    """
    if optimum.upper_bound <= 0 or equilibrium.status == NO_EQUILIBRIUM:
        return None
    least = max(Fraction(1), equilibrium.lower_bound / optimum.upper_bound)
    return least, equilibrium.upper_bound / optimum.lower_bound if optimum.lower_bound > 0 else None


def _price(equilibrium: Outcome, optimum: Outcome) -> Fraction | None:
    proved = equilibrium.status == optimum.status == "optimal"
    return equilibrium.lower_bound / optimum.lower_bound if proved and optimum.lower_bound > 0 else None


def optional_text(number: Fraction | None) -> str | None:
    """An exact number as JSON holds it, or null."""
    return None if number is None else text_of(number)
