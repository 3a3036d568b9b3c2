"""SAT to a game and back (the paper's Theorems 1 to 3).

The game's value is ε if the formula is satisfiable, and at least 1 otherwise. The paper states this for
three literals a clause, but its proof never counts them:

- If the leader pays less than 1, no follower is on w, so none pays more than 4. Then each variable and
  each clause resource holds at most one follower, hence exactly one, and no clause follower shares a
  literal with a variable follower. The variable followers mark the false literals of a solution.
- Given a solution, spread the clause followers over true literals by best responses. Each follower pays at
  most 3, and every other move costs at least 3.

So unit and long clauses, tautologies, repeated clauses and repeated literals are all right. An empty clause
is a resource that nobody can use, which leaves a follower too many: the value is at least 1, as it should be.
"""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..model.costs import Steps
from ..model.errors import GameError, expect_list, shown
from ..model.game import Game
from ..model.numbers import exact
from ..model.parts import FollowerClass
from ..model.result import Result
from .arguments import check_size, integer
from .draws import Draws
from .solved import check_solves, same_game

DEFAULT_EPSILON = Fraction(1, 100)
_LITERAL = re.compile(r"(not-)?x([1-9][0-9]{0,8})")


class Formula(NamedTuple):
    """Clauses over the variables 1 to `variables`. As in DIMACS, the literal −3 is "not variable 3"."""

    variables: int
    clauses: tuple[tuple[int, ...], ...]


class SatAnswer(NamedTuple):
    """`satisfiable` is None if the search stopped too early to tell. `assignment` has passed every clause."""

    satisfiable: bool | None
    assignment: Mapping[int, bool] | None


def random_formula(variables: int, seed: int = 0) -> Formula:
    """A 3SAT formula at the phase transition: 4.26 clauses a variable, each on three distinct variables."""
    variables, seed = integer(variables, "variables", 3), integer(seed, "seed")
    count = (426 * variables + 50) // 100
    _check_size(variables, count, 3 * count)
    draws = Draws("sat", variables, seed)
    clauses = [
        tuple((u + 1) * (2 * draws.integer(0, 1) - 1) for u in draws.subset(3, variables))
        for _ in range(count)
    ]
    return Formula(variables, tuple(clauses))


def sat_game(
    formula: Formula | Iterable[Iterable[int]],
    epsilon: Any = DEFAULT_EPSILON,
    one_leader_action: bool = False,
) -> Game:
    """The game of Theorem 1 for a formula or a list of clauses; with `one_leader_action`, of Theorem 3."""
    variables, clauses = _checked(formula)
    if not 0 < (cheap := exact(epsilon, "epsilon")) < 1:
        raise GameError(f"epsilon is {shown(epsilon)}, but the theorem needs 0 < ε < 1. Try 1/100.")
    literal_cost, variable_cost, clause_cost = Steps([0, 2]), Steps([3, 5]), Steps([1, 5])
    resources = {"w": Steps([cheap, 4])}
    actions = [["w"]]
    for u in range(1, variables + 1):
        resources |= {_name(u): literal_cost, _name(-u): literal_cost, f"variable-{u}": variable_cost}
        actions += [[_name(literal), f"variable-{u}"] for literal in (u, -u)]
    for k, clause in enumerate(clauses, 1):
        resources[f"clause-{k}"] = clause_cost
        actions += [[f"clause-{k}", _name(literal)] for literal in clause]
    return Game(
        resources,
        ["w"] if one_leader_action else actions,
        [FollowerClass("followers", variables + len(clauses), actions)],
        name=f"sat variables={variables} clauses={len(clauses)}",
    )


def sat_answer(game: Game, result: Result) -> SatAnswer:
    """Read the formula's answer off a result of its `sat_game`. A "no" is as sound as the result's bound."""
    formula = formula_of(game)
    if formula is None:
        raise GameError("The game is not the reduction of a formula. Give one made by generate sat.")
    check_solves(result, game)
    false = {
        _literal(name)
        for placement in result.followers or ()
        if placement.count and any(name.startswith("variable-") for name in placement.action)
        for name in placement.action
    }
    assignment = {u: u not in false for u in range(1, formula.variables + 1)}
    if result.followers is not None and _satisfies(assignment, formula):
        return SatAnswer(True, assignment)
    refuted = result.ties == "optimistic" and result.lower_bound > game.resources["w"].cost(1)
    return SatAnswer(False if refuted else None, None)


def formula_of(game: Game) -> Formula | None:
    """The formula whose reduction is exactly `game`, if there is one."""
    if "w" not in game.resources or game.leader is None or len(game.followers) != 1:
        return None
    count = sum(name.startswith("clause-") for name in game.resources)
    clauses: dict[str, list[int]] = {f"clause-{k + 1}": [] for k in range(count)}
    for action in game.followers[0].actions:
        if (clause := min(action)) in clauses:
            clauses[clause].append(_literal(max(action)))
    variables = sum(name.startswith("variable-") for name in game.resources)
    formula = Formula(variables, tuple(map(tuple, clauses.values())))
    try:
        rebuilt = sat_game(formula, game.resources["w"].cost(1), len(game.leader.actions) == 1)
    except GameError:
        return None
    return formula if same_game(game, rebuilt) else None


def _name(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"not-x{-literal}"


def _literal(name: str) -> int:
    """The literal that a resource stands for, or 0."""
    match = _LITERAL.fullmatch(name)
    return 0 if match is None else -int(match[2]) if match[1] else int(match[2])


def _satisfies(assignment: Mapping[int, bool], formula: Formula) -> bool:
    return all(any(assignment[abs(lit)] == (lit > 0) for lit in clause) for clause in formula.clauses)


def _check_size(variables: int, clauses: int, literals: int) -> None:
    check_size(14 * variables + 2 * clauses + 4 * literals)


def _checked(formula: Formula | Iterable[Iterable[int]]) -> Formula:
    rows = expect_list(formula.clauses if isinstance(formula, Formula) else formula, "formula", "clauses")
    clauses = tuple(
        tuple(
            integer(item, f"A literal of clause {k}") for item in expect_list(row, f"Clause {k}", "literals")
        )
        for k, row in enumerate(rows, 1)
    )
    used = max((abs(literal) for clause in clauses for literal in clause), default=0)
    variables = integer(formula.variables, "variables", 0) if isinstance(formula, Formula) else used
    _check_size(variables, len(clauses), sum(map(len, clauses)))
    for k, clause in enumerate(clauses, 1):
        for literal in clause:
            if not 0 < abs(literal) <= variables:
                raise GameError(
                    f"Clause {k} holds the literal {shown(literal)}. "
                    f"Use the variables 1 to {variables}, negative for their negations."
                )
    return Formula(variables, clauses)
