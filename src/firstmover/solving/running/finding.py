"""What a search has found and proved, and the fields in which every answer says so."""

from fractions import Fraction
from typing import Any, NamedTuple

from ...checker import Audit
from ...model.profile import Profile
from ...model.result import NO_EQUILIBRIUM, Status


class Finding(NamedTuple):
    """An equilibrium of the user's game, if one is known, and bounds on the value that was asked for."""

    profile: Profile | None
    lower: Fraction
    upper: Fraction
    exact: bool = True

    @property
    def no_equilibrium(self) -> bool:
        """Whether it is proved that there is none."""
        return isinstance(self, NoEquilibrium)

    def negated(self) -> "Finding":
        """The finding for the opposite objective."""
        return self._replace(lower=-self.upper, upper=-self.lower)


class NoEquilibrium(Finding):
    """An exact proof that there is none. There is then no value, so the bounds say nothing."""


def stated(finding: Finding, found: Audit | None, cost: Fraction | None) -> dict[str, Any]:
    """The fields that answers share. `cost` is the objective in the configuration that was `found`."""
    return {
        "status": _status(finding, cost),
        "proof": "exact" if finding.exact else "numeric",
        "lower_bound": finding.lower,
        "upper_bound": finding.upper,
        "followers": tuple(standing.placement for standing in found.standings) if found else None,
        "loads": found.loads if found else None,
        "revenue": found.collected if found else None,
    }


def _status(finding: Finding, cost: Fraction | None) -> Status:
    if cost is None:
        return NO_EQUILIBRIUM if finding.no_equilibrium else "unknown"
    if finding.no_equilibrium or not finding.lower <= cost <= finding.upper:
        raise AssertionError("The cost of the equilibrium shown lies outside its bounds.")
    return "optimal" if finding.lower == finding.upper else "feasible"
