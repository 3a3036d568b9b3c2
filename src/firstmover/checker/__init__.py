"""The definition of equilibrium, in rational arithmetic. It shares no code with any method."""

from .equilibrium import Audit, Standing, audit, check

__all__ = ["Audit", "Standing", "audit", "check"]
