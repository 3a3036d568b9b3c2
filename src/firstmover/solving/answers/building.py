"""Make each answer from the fields of its file. What follows from other fields is dropped."""

from dataclasses import replace
from typing import Any, TypeVar

from ...model.answer import Answer, name_parts, traced
from ...model.errors import GameError, shown
from ...model.result import EMPTY
from .following import Anarchy, Equilibrium, Outcome
from .leading import Comparison, Evaluation
from .listing import EquilibriumList
from .ranking import RankedAction
from .tolling import Tolling

_Outcome = TypeVar("_Outcome", bound=Outcome)
_SHOWN = ("cost", "followers", "controlled", "loads", "revenue", "class_costs")


def outcome(kind: type[_Outcome], /, gap: Any = None, **fields: Any) -> _Outcome:
    """An outcome shows a whole configuration, or with some statuses none."""
    _expect_whole(fields)
    return name_parts(kind(**fields))


def _expect_whole(fields: dict[str, Any]) -> None:
    status = fields["status"]
    for key in _SHOWN:
        if key in fields and (fields[key] is None) != (status in EMPTY):
            fix = "Fill it in" if fields[key] is None else "Write null"
            raise GameError(f"{key} is {shown(fields[key])}, but status is {shown(status)}. {fix}.")


def ranked_action(**fields: Any) -> RankedAction:
    """A row of a ranking, of which the same holds."""
    _expect_whole(fields)
    return RankedAction(**fields)


def with_role(kind: type[_Outcome], /, role: str | None = None, **fields: Any) -> _Outcome:
    """An answer, or with a `role` one of its parts."""
    answer = outcome(kind, **fields)
    object.__setattr__(answer, "role", role)
    return answer


def tolling(restricted: bool, on: tuple[str, ...], resource: str | None, **fields: Any) -> Tolling:
    """A table cannot tell an empty list from none, so a file says whether its list counts."""
    if resource is not None:
        raise GameError(f"resource is {shown(resource)}, but tolls minimise the total. Write null.")
    if on and not restricted:
        raise GameError("on lists resources, but restricted is false. Write true, or empty the list.")
    return with_role(Tolling, on=on if restricted else None, **fields)


def lone_outcome(role: str, **fields: Any) -> Outcome:
    """A part of `anarchy` that was saved alone."""
    return with_role(Outcome, role, selfish=role != "optimum", **fields)


def evaluation(**fields: Any) -> Answer:
    """The answer of `evaluate`."""
    return name_parts(Evaluation(**fields))


def comparison(safest_mixed: Any = None, **fields: Any) -> Answer:
    """The first release did not seek the safest mixture."""
    return name_parts(Comparison(safest_mixed=safest_mixed, **fields))


def anarchy(
    strategy: Any, price_of_anarchy: Any = None, price_of_stability: Any = None, **parts: Any
) -> Answer:
    """The file states the commitment once, for all three parts."""
    own = {
        key: traced(replace(part, strategy=strategy, selfish=key != "optimum"), part.provenance)
        for key, part in parts.items()
    }
    return name_parts(Anarchy(**own))


def equilibrium_list(strategy: Any, equilibria: Any, count: int, complete: bool) -> Answer:
    """A list that has lost an item must not pass for complete."""
    if count != len(equilibria):
        raise GameError(f"count is {count:,}, but the list has {len(equilibria):,}. Save the answer again.")
    items = tuple(Equilibrium(strategy=strategy, **fields) for fields in equilibria)
    return EquilibriumList(strategy=strategy, equilibria=items, complete=complete)
