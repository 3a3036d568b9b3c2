"""The table of the kinds of answer. An entry is all that saving, opening and checking a kind needs."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ...model.answer import Answer
from ...model.errors import GameError, shown
from ...model.game import Game
from ...model.header import check_header, header
from ...model.profile import Choice, Placement
from ...model.result import EXTREMES, WORDS, Result, saved_role, strategy_document
from . import building
from .claims import following, leading, ranking, steering, tolling
from .claims.reading import Document
from .class_costs import ClassCost
from .following import Anarchy, NashResult, Outcome, Steering
from .leading import Comparison, Evaluation
from .listing import LIST_FORMAT, EquilibriumList
from .ranking import NOISE_FIGURES, Ranking
from .shapes import Key, Nested, Shape, Tabled, Value
from .tolling import TOLLS_FORMAT, Tolling


class Kind(NamedTuple):
    """`question` gives answers of this `type`, and `problems` tests the `document` of one against a game.

    If it has no status, `needs` names the parts without which nothing was found. By default these are all.
    """

    question: str
    type: type[Answer]
    shape: Shape
    problems: Callable[[Game, Document], Iterator[str]]
    needs: tuple[str, ...] = ()
    document: Callable[[Any], dict[str, Any]] = lambda answer: answer.to_dict()


_NAME, _NUMBER, _ACTION = Value("name"), Value("number"), Value("action")
_DECIMAL, _PLAYERS = Value("number", charted=True), Value("count", in_vehicles="vehicles")
_COST = Value("number", charted=True, nullable=True)
_TOTAL = replace(_COST, in_vehicles="cost over vehicles")
_PRICE = replace(_COST, optional=True)
_WORDS = {key: Value("word", words) for key, words in WORDS.items()}

_STRATEGY = Tabled("commitment", {"action": _ACTION, "probability": _DECIMAL}, Choice)
_FOLLOWERS = Tabled("configuration", {"class": _NAME, "action": _ACTION, "count": _PLAYERS}, Placement)
_LOADS = Tabled("loads", {"resource": _NAME, "load": _PLAYERS}, keyed=True)
_SUMS = {"total": replace(_DECIMAL, in_vehicles="total over vehicles"), "mean": _DECIMAL, "highest": _DECIMAL}
_CLASS_COSTS = Tabled("class_costs", {"class": _NAME, **_SUMS}, ClassCost, keyed=True, nullable=True)


def _search(**cost: Value) -> dict[str, Key]:
    """What a search found, and what it proved."""
    bounds = {
        "lower_bound": _NUMBER,
        "upper_bound": _NUMBER,
        "gap": Value("gap", nullable=True, optional=True),
    }
    return {"status": _WORDS["status"], "proof": _WORDS["proof"], **cost, **bounds}


_RUN = {"method": _NAME, "seconds": Value("seconds")}
_REVENUE = {"revenue": Value("number", optional=True, in_vehicles="revenue over vehicles")}
_FOUND = {
    "followers": replace(_FOLLOWERS, nullable=True),
    "loads": replace(_LOADS, nullable=True),
    **_REVENUE,
}
_OUTCOME = {**_search(cost=_TOTAL), **_RUN, **_FOUND, "class_costs": _CLASS_COSTS}

_RESULT = Shape(
    "firstmover-result",
    Result.from_dict,
    {
        **_search(leader_cost=_COST),
        **{key: _WORDS[key] for key in ("commitment", "ties")},
        **_RUN,
        "role": Value("word", EXTREMES, optional=True),
        "leader_strategy": replace(_STRATEGY, nullable=True),
        **_FOUND,
    },
    reads_itself=True,
)
_EVALUATION = Shape(
    "firstmover-evaluation",
    building.evaluation,
    {
        "strategy": _STRATEGY,
        **dict.fromkeys(("best", "worst"), Nested(_RESULT)),
        **{f"{side}_class_costs": replace(_CLASS_COSTS, case=side) for side in ("best", "worst")},
    },
)
_COMPARISON = Shape(
    "firstmover-comparison",
    building.comparison,
    {
        **dict.fromkeys(("mixed", "pure", "safest"), Nested(_RESULT)),
        "safest_mixed": Nested(_RESULT, nullable=True, optional=True),
        **dict.fromkeys(("uncommitted_best", "uncommitted_worst"), Nested(_RESULT, nullable=True)),
        "uncommitted_exists": Value("flag", nullable=True),
        "uncommitted_proof": _WORDS["proof"],
    },
)
_NASH = Shape(
    "firstmover-nash",
    partial(building.outcome, NashResult),
    {"resource": replace(_NAME, nullable=True), **_OUTCOME},
)
_EQUILIBRIUM = Shape(
    "",
    dict,
    {
        "cost": replace(_TOTAL, nullable=False),
        "leader_cost": _COST,
        "followers": _FOLLOWERS,
        "loads": _LOADS,
        **_REVENUE,
    },
    is_traced=False,
)
_EQUILIBRIA = Shape(
    LIST_FORMAT,
    building.equilibrium_list,
    {
        "strategy": _STRATEGY,
        "equilibria": Nested(_EQUILIBRIUM, many=True),
        "count": Value("count"),
        "complete": Value("flag"),
    },
)
_ANARCHY = Shape(
    "firstmover-anarchy",
    building.anarchy,
    {
        "strategy": _STRATEGY,
        **dict.fromkeys(("price_of_anarchy", "price_of_stability"), _PRICE),
        **dict.fromkeys(following.SIGNS, Nested(Shape("", partial(building.outcome, Outcome), _OUTCOME))),
    },
)
_LONE_OUTCOME = Shape(
    "firstmover-outcome",
    building.lone_outcome,
    {"role": Value("word", tuple(following.SIGNS)), "strategy": _STRATEGY, **_OUTCOME},
)
_PLAN = {
    "role": Value("word", steering.ROLES, optional=True),
    "minimise": Value("word", ("total", "controlled")),
    "strategy": _STRATEGY,
    "controlled": replace(_FOLLOWERS, table="controlled", nullable=True),
    **_OUTCOME,
}
_BESIDE_PLAN = Nested(
    Shape("firstmover-steering", partial(building.with_role, Steering), _PLAN), optional=True
)
_STEERING = Shape(
    "firstmover-steering",
    partial(building.with_role, Steering),
    {**_PLAN, "max_detour": replace(_NUMBER, optional=True), **dict.fromkeys(steering.ROLES, _BESIDE_PLAN)},
)
_UNDER_TOLLS = {
    "role": _PLAN["role"],
    "resource": replace(_NAME, nullable=True),
    "restricted": Value("flag"),
    "on": Tabled("allowed", {"resource": _NAME}),
    "tolls": Tabled("tolls", {"resource": _NAME, "added_toll": _DECIMAL}, keyed=True),
    **_OUTCOME,
    "revenue": replace(_REVENUE["revenue"], optional=False, nullable=True),
}
_BESIDE_TOLLS = Nested(Shape(TOLLS_FORMAT, building.tolling, _UNDER_TOLLS), optional=True)
_TOLLING = Shape(TOLLS_FORMAT, building.tolling, _UNDER_TOLLS | dict.fromkeys(steering.ROLES, _BESIDE_TOLLS))
_RANKED_ACTION = Shape(
    "",
    building.ranked_action,
    {
        "action": _ACTION,
        **{key: value for key, value in _search(cost=_COST).items() if key != "gap"},
        **dict.fromkeys(NOISE_FIGURES, Value("float", nullable=True, optional=True)),
        **_FOUND,
    },
    is_traced=False,
)
_RANKING = Shape(
    "firstmover-ranking",
    Ranking,
    {
        **{key: _WORDS[key] for key in ("status", "proof", "ties")},
        "rest_lower_bound": replace(_NUMBER, nullable=True),
        "noise": replace(_NUMBER, optional=True),
        **dict.fromkeys(("draws", "proved_draws"), Value("count", optional=True)),
        **_RUN,
        "actions": Nested(_RANKED_ACTION, many=True),
    },
)


def _result_document(result: Result) -> dict[str, Any]:
    return result.to_dict() | ({"role": role} if (role := saved_role(result)) else {})


def _outcome_document(outcome: Outcome) -> dict[str, Any]:
    """Alone, a part of `anarchy` must state what the whole answer says of it."""
    role = outcome.role or ("best" if outcome.selfish else "optimum")
    setting = {"role": role, "strategy": strategy_document(outcome.strategy)}
    return header(_LONE_OUTCOME.format) | setting | outcome.to_dict()


KINDS = [
    Kind("solve", Result, _RESULT, leading.result_file_problems, document=_result_document),
    Kind("evaluate", Evaluation, _EVALUATION, leading.evaluation_problems),
    Kind("compare", Comparison, _COMPARISON, leading.comparison_problems, needs=("mixed",)),
    Kind("rank", Ranking, _RANKING, ranking.ranking_problems),
    Kind("nash", NashResult, _NASH, following.nash_problems),
    Kind("equilibria", EquilibriumList, _EQUILIBRIA, following.equilibria_problems),
    Kind("anarchy", Anarchy, _ANARCHY, following.anarchy_problems),
    Kind("steer", Steering, _STEERING, steering.steering_problems),
    Kind("tolls", Tolling, _TOLLING, tolling.tolling_problems),
    Kind("a part of anarchy", Outcome, _LONE_OUTCOME, following.lone_problems, document=_outcome_document),
]


def kind_of(answer: Answer) -> Kind:
    """The entry of an answer's class, or else of its nearest base."""
    by_type = {kind.type: kind for kind in KINDS}
    if (kind := next((by_type[base] for base in type(answer).__mro__ if base in by_type), None)) is None:
        raise GameError(f"answer is {shown(answer)}, not the answer of a question. Give what one returned.")
    return kind


def kind_asked(question: str) -> Kind:
    """The entry of a question."""
    return next(kind for kind in KINDS if kind.question == question)


def kind_named(format_name: object) -> Kind:
    """The entry of a format. Any other is taken for a result, whose reader says what is wrong."""
    return next((kind for kind in KINDS if kind.shape.format == format_name), KINDS[0])


def kind_in(document: Any) -> Kind:
    """The entry of a file's object. Another format and a newer version are refused."""
    kind = kind_named(document.get("format") if isinstance(document, Mapping) else None)
    check_header(document, kind.shape.format)
    return kind
