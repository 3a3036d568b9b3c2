"""The answer of `solve`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Final, Literal, NamedTuple, Self

from .answer import Answer, traced
from .errors import GameError, expect_list, expect_name, expect_object, expect_word, shown
from .header import check_header, header
from .limits import MAX_RESULT_DIGITS
from .numbers import exact, text_of, whole
from .parts import as_action
from .profile import Choice, Placement
from .provenance import provenance_entry, read_provenance

Status = Literal["optimal", "feasible", "unknown", "no-equilibrium"]
Proof = Literal["exact", "numeric"]

NO_EQUILIBRIUM: Final = "no-equilibrium"
EMPTY = ("unknown", NO_EQUILIBRIUM)
"""The statuses of an answer that shows no profile. The first is undecided, and the second is proved."""
STATUSES = ("optimal", "feasible", *EMPTY)
PROOFS = ("exact", "numeric")
COMMITMENTS = ("mixed", "pure")
TIES = ("optimistic", "pessimistic")
EXTREMES = ("best", "worst", "uncommitted_best", "uncommitted_worst")
"""The roles of the results that range over equilibria, and so say nothing of other commitments."""
WORDS = {"status": STATUSES, "proof": PROOFS, "commitment": COMMITMENTS, "ties": TIES}
_FORMAT = "firstmover-result"
_STRATEGY_KEYS = ["leader_cost", "leader_strategy", "followers", "loads"]


class Progress(NamedTuple):
    """The bounds at one moment of a search. `upper_bound` is None before there is one."""

    seconds: float
    lower_bound: Fraction
    upper_bound: Fraction | None


def relative_gap(lower: Fraction, upper: Fraction) -> float:
    """(upper − lower) / max(|upper|, |lower|), and 0 when they meet."""
    return 0.0 if lower == upper else float((upper - lower) / max(abs(upper), abs(lower)))


@dataclass(frozen=True, kw_only=True)
class Result(Answer):
    """A checked equilibrium and bounds on the game's value. With status `unknown` there are only bounds.

    With status `no-equilibrium` it is proved that no commitment has one, and the bounds say nothing. In a
    game with tolls, `revenue` is each toll times its load.
    `history`, `notes` and `interrupted` describe the run, and a result file does not hold them. Nor does it
    hold `certified_bound`, the lower bound that the run's certificate proves.
    """

    status: Status
    proof: Proof
    leader_cost: Fraction | None
    lower_bound: Fraction
    upper_bound: Fraction
    leader_strategy: tuple[Choice, ...] | None
    followers: tuple[Placement, ...] | None
    loads: Mapping[str, int] | None
    commitment: str
    ties: str
    method: str
    seconds: float
    revenue: Fraction | None = None
    history: tuple[Progress, ...] = field(default=(), compare=False, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    interrupted: bool = field(default=False, compare=False)
    certified_bound: Fraction | None = field(default=None, compare=False, repr=False)

    @property
    def gap(self) -> float:
        """The distance between the bounds, relative to the larger."""
        return relative_gap(self.lower_bound, self.upper_bound)

    def to_dict(self) -> dict[str, Any]:
        """The object that a result file holds. Exact numbers are strings."""
        strategy, followers = self.leader_strategy, self.followers
        return {
            **header(_FORMAT),
            "status": self.status,
            "proof": self.proof,
            "leader_cost": None if self.leader_cost is None else text_of(self.leader_cost),
            "lower_bound": text_of(self.lower_bound),
            "upper_bound": text_of(self.upper_bound),
            "gap": self.gap,
            "leader_strategy": None if strategy is None else strategy_document(strategy),
            "followers": None if followers is None else followers_document(followers),
            "loads": None if self.loads is None else dict(self.loads),
            **revenue_entry(self.revenue),
            "commitment": self.commitment,
            "ties": self.ties,
            "method": self.method,
            "seconds": self.seconds,
            **provenance_entry(self.provenance),
        }

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """Read the object that a result file holds. This checks its form, not its truth."""
        check_header(document, _FORMAT)
        keys = [
            "format",
            "version",
            *WORDS,
            *_STRATEGY_KEYS,
            "lower_bound",
            "upper_bound",
            "method",
            "seconds",
        ]
        expect_object(document, "The result", keys, ["gap", "role", "revenue", "provenance"])
        for key, words in {**WORDS, "role": EXTREMES}.items():
            if key in document:
                expect_word(document[key], key, words)
        if (status := document["status"]) not in EMPTY:
            strategy = _read_profile(document)
        elif stated := [key for key in (*_STRATEGY_KEYS, "revenue") if document.get(key) is not None]:
            raise GameError(f'status is "{status}", so write null for {", ".join(stated)}.')
        else:
            strategy = dict.fromkeys(_STRATEGY_KEYS)
        result = cls(
            **{key: document[key] for key in WORDS},
            **strategy,
            lower_bound=read_number(document["lower_bound"], "lower_bound"),
            upper_bound=read_number(document["upper_bound"], "upper_bound"),
            method=expect_name(document["method"], "method"),
            seconds=read_seconds(document["seconds"]),
        )
        object.__setattr__(result, "role", document.get("role"))
        return traced(result, read_provenance(document))


def saved_role(result: Result) -> str | None:
    """The role that a file of this result alone must state, or it would read as an answer of `solve`."""
    return result.role if result.role in EXTREMES else None


def revenue_entry(revenue: Fraction | None) -> dict[str, str]:
    """The key of an answer's object. Only a configuration of a game with tolls has it."""
    return {} if revenue is None else {"revenue": text_of(revenue)}


def strategy_document(strategy: tuple[Choice, ...]) -> list[dict[str, Any]]:
    """A commitment as a result file holds it."""
    return [{"action": list(action), "probability": text_of(share)} for action, share in strategy]


def followers_document(followers: tuple[Placement, ...]) -> list[dict[str, Any]]:
    """A configuration as a result file holds it."""
    return [{"class": p.follower_class, "action": list(p.action), "count": p.count} for p in followers]


def read_number(value: object, place: str) -> Fraction:
    """An exact number of an answer, which may be far longer than one of a game."""
    return exact(value, place, MAX_RESULT_DIGITS)


def read_revenue(document: Mapping[str, Any]) -> Fraction | None:
    """The revenue of an answer, if it states one."""
    return None if document.get("revenue") is None else read_number(document["revenue"], "revenue")


def read_seconds(value: object) -> float:
    """The running time of an answer."""
    if not 0 <= (seconds := exact(value, "seconds")) < 10**12:
        raise GameError(f"seconds is {shown(value)}. Write the running time, from 0 up.")
    return float(seconds)


def read_strategy(document: Mapping[str, Any], key: str) -> tuple[Choice, ...]:
    """The commitment under a key of an answer."""
    return tuple(
        Choice(as_action(row["action"], f"{at}.action"), read_number(row["probability"], f"{at}.probability"))
        for at, row in _rows(document, key, ["action", "probability"])
    )


def read_followers(document: Mapping[str, Any], key: str) -> tuple[Placement, ...]:
    """The configuration under a key of an answer."""
    return tuple(
        Placement(
            expect_name(row["class"], f"{at}.class"),
            as_action(row["action"], f"{at}.action"),
            whole(row["count"], f"{at}.count"),
        )
        for at, row in _rows(document, key, ["class", "action", "count"])
    )


def read_loads(document: Mapping[str, Any]) -> dict[str, int]:
    """The loads of an answer."""
    if not isinstance(loads := document["loads"], Mapping):
        raise GameError(f"loads is {shown(loads)}. Write an object with a count for each resource.")
    return {expect_name(name, "A key of loads"): whole(load, f"loads.{name}") for name, load in loads.items()}


def _rows(document: Mapping[str, Any], key: str, keys: list[str]) -> list[tuple[str, Mapping[str, Any]]]:
    rows = enumerate(expect_list(document[key], key, "objects"))
    return [(f"{key}[{k}]", expect_object(row, f"{key}[{k}]", keys)) for k, row in rows]


def _read_profile(document: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "loads": read_loads(document),
        "revenue": read_revenue(document),
        "leader_cost": read_number(document["leader_cost"], "leader_cost"),
        "leader_strategy": read_strategy(document, "leader_strategy"),
        "followers": read_followers(document, "followers"),
    }


def expect_result(result: object) -> None:
    """Refuse anything but a result."""
    if not isinstance(result, Result):
        raise GameError(f"result is {shown(result)}, not a Result. Get one from solve or read_result.")
