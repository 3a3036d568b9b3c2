"""The answers of `evaluate` and `compare`, which are made of results."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...model.answer import Answer
from ...model.header import header
from ...model.profile import Choice
from ...model.provenance import provenance_entry
from ...model.result import Proof, Result, strategy_document
from .class_costs import ClassCost, class_costs_document

WAYS = ("mixed", "pure", "safest", "safest_mixed", "uncommitted_best", "uncommitted_worst")
"""The results in a comparison."""


@dataclass(frozen=True, kw_only=True)
class Evaluation(Answer):
    """The two extreme equilibria under `strategy`. Each result's bounds are on its own extreme.

    The class costs are None where no equilibrium is shown.
    """

    strategy: tuple[Choice, ...]
    best: Result
    worst: Result
    best_class_costs: Mapping[str, ClassCost] | None
    worst_class_costs: Mapping[str, ClassCost] | None

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search."""
        return self.best.interrupted

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints. `best` and `worst` are whole result objects."""
        return {
            **header("firstmover-evaluation"),
            "strategy": strategy_document(self.strategy),
            "best": self.best.to_dict(),
            "worst": self.worst.to_dict(),
            "best_class_costs": class_costs_document(self.best_class_costs),
            "worst_class_costs": class_costs_document(self.worst_class_costs),
            **provenance_entry(self.provenance),
        }


@dataclass(frozen=True, kw_only=True)
class Comparison(Answer):
    """The leader's cost under the best and the safest commitment, pure and mixed, and under none.

    Without commitment she is an ordinary player. `uncommitted_exists` says whether the game then has a
    pure equilibrium, and is None if that is undecided. If it has none, her best and worst are None.
    `safest_mixed` is None if a commitment may have no equilibrium, and in a file of the first release.
    """

    mixed: Result
    pure: Result
    safest: Result
    safest_mixed: Result | None
    uncommitted_best: Result | None
    uncommitted_worst: Result | None
    uncommitted_exists: bool | None
    uncommitted_proof: Proof

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search."""
        return self.mixed.interrupted

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints, with a whole result object for each answer."""
        best, worst = self.uncommitted_best, self.uncommitted_worst
        return {
            **header("firstmover-comparison"),
            "mixed": self.mixed.to_dict(),
            "pure": self.pure.to_dict(),
            "safest": self.safest.to_dict(),
            **({"safest_mixed": self.safest_mixed.to_dict()} if self.safest_mixed else {}),
            "uncommitted_best": best and best.to_dict(),
            "uncommitted_worst": worst and worst.to_dict(),
            "uncommitted_exists": self.uncommitted_exists,
            "uncommitted_proof": self.uncommitted_proof,
            **provenance_entry(self.provenance),
        }
