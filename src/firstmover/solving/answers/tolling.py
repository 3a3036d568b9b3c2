"""The answer of `tolls`."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...model.header import header
from ...model.numbers import text_of
from .following import Outcome, optional_text

TOLLS_FORMAT = "firstmover-tolls"


@dataclass(frozen=True, kw_only=True)
class Tolling(Outcome):
    """The `tolls` to add to the game's own, by resource, and the equilibrium of the followers under them.

    `cost` is the total, without tolls, and `revenue` is what all the tolls collect, the game's own too.
    The bounds are on the least total under any tolls on the resources in `on`, or on any if that is None.

    `baseline` is the best equilibrium with no toll added, and `worst` the worst one under these tolls.
    They are None in a part.
    """

    tolls: Mapping[str, Fraction]
    on: tuple[str, ...] | None = None
    baseline: "Tolling | None" = None
    worst: "Tolling | None" = None

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints. Exact numbers are strings."""
        parts = {"baseline": self.baseline, "worst": self.worst}
        return {
            **header(TOLLS_FORMAT),
            **({"role": self.role} if self.role else {}),
            "resource": None,
            "restricted": self.on is not None,
            "on": list(self.on or ()),
            "tolls": {name: text_of(toll) for name, toll in self.tolls.items()},
            "revenue": optional_text(self.revenue),
            **super().to_dict(),
            **{key: part.to_dict() for key, part in parts.items() if part},
        }
