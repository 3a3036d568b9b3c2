"""The claims of `rank`."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise

from ....checker.roads import in_travel_order
from ....methods.core.graph import Graph
from ....methods.networks.expand import simple_routes
from ....model.errors import expect_list, expect_name, expect_word
from ....model.game import Game
from ....model.numbers import whole
from ....model.parts import Action, as_action
from ....model.profile import Choice
from ....model.result import NO_EQUILIBRIUM, PROOFS, STATUSES, TIES, read_seconds
from .absence import absence_problems, contradiction, is_absent, usable_commitments
from .bounds import bounds_of, search_problems
from .figures import NO_PROFILE, audit_shown, figure_problems
from .reading import Document, configuration, field, number, of_part

_ROUNDING = Fraction(1, 10**6)


def ranking_problems(game: Game, document: Document) -> Iterator[str]:
    """Each row shows an equilibrium under its action, and the rows together fit the ranking's status."""
    rows = expect_list(field(document, "actions"), "actions", "objects")
    sign = 1 if expect_word(field(document, "ties"), "ties", TIES) == "optimistic" else -1
    problems = [
        p for k, row in enumerate(rows) for p in of_part(f"actions[{k}]", row_problems, game, row, sign)
    ]
    yield from problems
    if is_absent(document):
        yield from () if problems else _absence_problems(game, document, rows)
    elif not rows or rows[0].get("followers") is None:
        yield NO_PROFILE
    elif not problems:
        yield from _order_problems(rows)
        yield from _status_problems(game, document, rows)
        yield from _noise_problems(document, rows)


def row_problems(game: Game, row: Document, sign: int | None) -> Iterator[str]:
    """What is wrong with one row. One with no equilibrium claims only its bounds."""
    action = as_action(field(row, "action"), "action")
    if not _is_hers(game, action):
        yield f"{' + '.join(action)} is not an action of the leader."
    elif is_absent(row):
        yield from absence_problems(game, (Choice(action, Fraction(1)),), row)
    elif (followers := configuration(row)) is None:
        yield from search_problems(row, None, sign)
        if row["status"] != "unknown" or row.get("cost") is not None:
            yield "A cost or a status is stated, but no equilibrium is shown."
        if (bounds := bounds_of(row)).lower > bounds.upper:
            yield "The lower bound lies above the upper bound."
    else:
        found, _ = audit_shown(game, (Choice(action, Fraction(1)),), (), followers)
        yield from found.problems
        if found.loads:
            yield from figure_problems(game, row, found, found.leader_cost)
            yield from search_problems(row, found.leader_cost, sign)


def _absence_problems(game: Game, document: Document, rows: list[Document]) -> Iterator[str]:
    """No action has an equilibrium, whether it is shown or not."""
    for k, row in enumerate(rows):
        if row["followers"] is not None:
            yield contradiction("The ranking", f"actions[{k}]")
    if field(document, "proof") != "exact":
        yield f"The status is {NO_EQUILIBRIUM}, but its proof is not exact."
    yield from usable_commitments(game, mixed=False)


def _is_hers(game: Game, action: Action) -> bool:
    if (leader := game.leader) and leader.origin is not None and leader.destination is not None:
        return in_travel_order(game, leader.origin, leader.destination, action) is not None
    return leader is not None and any(
        len(own) == len(action) and set(own) == set(action) for own in leader.actions
    )


def _order_problems(rows: list[Document]) -> Iterator[str]:
    seen: dict[frozenset[str], int] = {}
    for k, row in enumerate(rows):
        if (first := seen.setdefault(frozenset(as_action(row["action"], "action")), k)) != k:
            yield f"actions[{k}] repeats actions[{first}]."
    costs = [None if row["followers"] is None else number(row, "cost") for row in rows]
    for k, (before, cost) in enumerate(pairwise(costs), 1):
        if cost is not None and (before is None or before > cost):
            yield f"actions[{k}] is out of order: the cheapest comes first, and one with no cost last."


def _status_problems(game: Game, document: Document, rows: list[Document]) -> Iterator[str]:
    status = expect_word(field(document, "status"), "status", STATUSES)
    expect_name(document.get("method", "auto"), "method")
    read_seconds(document.get("seconds", 0))
    rest = None if field(document, "rest_lower_bound") is None else number(document, "rest_lower_bound")
    if rest is None and _has_more(game, len(rows)):
        yield "rest_lower_bound is null, but some of the leader's actions are left out."
    if status == "unknown":
        yield "The status is unknown, but an equilibrium is shown."
    rows = [row for row in rows if not is_absent(row)]
    if status == "optimal" and any(row["status"] != "optimal" for row in rows):
        yield "The status is optimal, but that of some action is not."
    elif status == "optimal" and rest is not None and rest < number(rows[-1], "cost"):
        yield "The status is optimal, but rest_lower_bound allows a cheaper action than the last one shown."
    proof = expect_word(field(document, "proof"), "proof", PROOFS)
    if proof == "exact" and any(row["proof"] != "exact" for row in rows):
        yield "The proof is exact, but that of some action is numeric."


def _has_more(game: Game, count: int) -> bool:
    """Whether the leader has more than so many actions."""
    assert game.leader is not None
    graph = Graph(game)
    actions = simple_routes(graph, trip) if (trip := graph.trip(game.leader)) else game.leader.actions
    return next(islice(actions, count, None), None) is not None


def _noise_problems(document: Document, rows: list[Document]) -> Iterator[str]:
    """The draws are not made again, but their figures must be possible."""
    wins, regrets = (
        [number(row, key) for row in rows if row.get(key) is not None] for key in ("best_in", "worst_regret")
    )
    draws, proved = (whole(document.get(key, 0), key) for key in ("draws", "proved_draws"))
    if (wins or regrets) and (document.get("noise") is None or not draws):
        yield "Figures over draws are stated, but no noise or no draw."
    if document.get("noise") is not None and not 0 <= number(document, "noise") < 1:
        yield "noise is not a share from 0 to below 1."
    if proved > draws:
        yield "More draws are stated to be proved than were finished."
    if min(wins, default=0) < 0 or sum(wins) > 1 + _ROUNDING:
        yield "The shares under best_in are negative, or sum to more than 1."
    if min(regrets, default=0) < 0:
        yield "A regret is negative."
