"""The answer of `rank`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...model.answer import Answer
from ...model.header import header
from ...model.numbers import text_of
from ...model.parts import Action
from ...model.profile import Choice, Placement
from ...model.provenance import provenance_entry
from ...model.result import Proof, Status, followers_document, revenue_entry
from .following import optional_text

NOISE_FIGURES = ("best_in", "mean_cost", "worst_regret")


@dataclass(frozen=True, kw_only=True)
class RankedAction(Answer):
    """A checked equilibrium under one action, with her `cost` in it, and bounds on what the action costs.

    Over the draws of a ranking with noise, `best_in` is the share that it wins, and `worst_regret` the most
    that it costs above a draw's winner.
    """

    action: Action
    status: Status
    proof: Proof
    cost: Fraction | None
    lower_bound: Fraction
    upper_bound: Fraction
    followers: tuple[Placement, ...] | None = field(repr=False)
    loads: Mapping[str, int] | None = field(repr=False)
    best_in: float | None = None
    mean_cost: float | None = None
    worst_regret: float | None = None
    revenue: Fraction | None = None

    @property
    def strategy(self) -> tuple[Choice, ...]:
        """The commitment to this action."""
        return (Choice(self.action, Fraction(1)),)

    def to_dict(self) -> dict[str, Any]:
        """An item of the list that `--json` prints. Exact numbers are strings."""
        return {
            "action": list(self.action),
            "status": self.status,
            "proof": self.proof,
            "cost": optional_text(self.cost),
            "lower_bound": text_of(self.lower_bound),
            "upper_bound": text_of(self.upper_bound),
            **{key: figure for key in NOISE_FIGURES if (figure := getattr(self, key)) is not None},
            "followers": None if self.followers is None else followers_document(self.followers),
            "loads": None if self.loads is None else dict(self.loads),
            **revenue_entry(self.revenue),
        }


@dataclass(frozen=True, kw_only=True)
class Ranking(Answer):
    """The leader's `actions`, cheapest first. No other costs less than `rest_lower_bound`, if there is one.

    The `status` is optimal if every row is proved, and no action that is left out is cheaper than the last
    with a cost. It is no-equilibrium if no action has one.
    With `noise`, so many `draws` were finished, and in `proved_draws` of them every cost is proved.
    """

    status: Status
    proof: Proof
    ties: str
    actions: tuple[RankedAction, ...]
    rest_lower_bound: Fraction | None
    method: str
    seconds: float
    noise: Fraction | None = None
    draws: int = 0
    proved_draws: int = 0
    notes: tuple[str, ...] = field(default=(), compare=False)
    interrupted: bool = field(default=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints. Exact numbers are strings."""
        noise = {"noise": optional_text(self.noise), "draws": self.draws, "proved_draws": self.proved_draws}
        return {
            **header("firstmover-ranking"),
            "status": self.status,
            "proof": self.proof,
            "ties": self.ties,
            "rest_lower_bound": optional_text(self.rest_lower_bound),
            **({} if self.noise is None else noise),
            "actions": [row.to_dict() for row in self.actions],
            "method": self.method,
            "seconds": self.seconds,
            **provenance_entry(self.provenance),
        }
