"""Compare every method, technique, commitment and tie rule with enumeration on many small games.

    python tests/soak.py --games 20000 [--first 0]

`auto` would simply enumerate games this small, so each of its techniques is also run alone.
"""

import argparse
import sys
from collections import Counter
from unittest import mock

from support import KINDS, random_game, run_technique, tree_technique, value

from firstmover import Game, check, solve
from firstmover.methods import registry
from firstmover.methods.auto import clause_learning, knapsack_search, portfolio
from firstmover.methods.auto.clause_learning import question
from firstmover.methods.auto.load_windows.windows import load_windows
from firstmover.methods.contract import Task
from firstmover.methods.route_search import routes

MILPS = {"class-milp", "general-milp"}
MAY_STOP_SHORT = MILPS | {"knapsack", "route search"}


def soak_game(number):
    """Game `number`: the cost kinds in turn, a third with increasing costs, some larger, some symmetric."""
    kind, round_ = KINDS[number % len(KINDS)], number // len(KINDS)
    game = random_game(1_000_000 + number, kind, increasing=round_ % 3 == 0, size=int(round_ % 10 == 7))
    if round_ % 12 == 3:
        count = sum(group.count for group in game.followers)
        return Game(game.resources, game.leader, [{"count": min(count, 5), "actions": game.leader.actions}])
    return game


def with_matchings(task, search):
    """Clause learning by the path that only larger games take."""
    with mock.patch.object(question, "SEATING_FROM", 0):
        yield from clause_learning.technique(task, search)


def techniques(task):
    """The techniques of `auto` that apply, by name."""
    problem = task.problem
    found = {"pairwise tree": tree_technique(by_thresholds=False)}
    if problem.singleton_followers:
        found["threshold tree"] = tree_technique(by_thresholds=True)
        if problem.increasing:
            found["tree in windows"] = tree_technique(by_thresholds=True, windows=load_windows)
    if knapsack_search.suits(task):
        found["knapsack"] = knapsack_search.technique
    if clause_learning.suits(task):
        found["levels"] = clause_learning.technique
        if problem.singleton_followers:
            found["levels with matchings"] = with_matchings
        else:
            found["route search"] = routes.technique
    return found


def answers(game, commitment, ties, skipped):
    """Each method's and technique's name, bounds and whether it claims the optimum."""
    task = Task(game, commitment == "mixed")
    for method, obstacle in registry.obstacles(task).items():
        if obstacle is None and method not in skipped:
            with mock.patch.object(portfolio, "ENUMERATION_WORK", 0):
                result = solve(
                    game, commitment, ties, method, time_limit=5 if method in MILPS else 300, workers=1
                )
            assert result.status == "unknown" or not check(game, result)
            assert method != "auto" or not result.notes, result.notes
            yield method, result.lower_bound, result.upper_bound, result.status == "optimal"
    if ties == "optimistic":
        for name, technique in techniques(task).items():
            search = run_technique(technique, game, task.mixed)
            yield name, search.lower, search.upper, search.solved


def disagreements(number, runs):
    """What differs from enumeration on game `number`. `runs` counts the comparisons by method."""
    game, skipped = soak_game(number), {"enumerate"}
    if KINDS[number % len(KINDS)] in ("huge", "close") and number // len(KINDS) % 50:
        skipped |= MILPS  # each such run starts a process, and claims nothing beyond its checked equilibrium
    for commitment, ties in [("mixed", "optimistic"), ("pure", "optimistic"), ("pure", "pessimistic")]:
        truth = value(game, commitment, ties)
        for name, lower, upper, proved in answers(game, commitment, ties, skipped):
            runs[name] += 1
            if (
                lower > truth
                or (upper is not None and upper < truth)
                or not (proved or name in MAY_STOP_SHORT)
            ):
                yield f"game {number}, {commitment}, {ties}: {name} gives [{lower}, {upper}], not {truth}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--games", type=int, default=20_000)
    parser.add_argument(
        "--first", type=int, default=0, help="the number of the first game, to resume or split"
    )
    options = parser.parse_args()
    runs, wrong = Counter(), 0
    for done, number in enumerate(range(options.first, options.first + options.games), 1):
        try:
            lines = list(disagreements(number, runs))
        except Exception as failure:
            lines = [f"game {number}: {failure!r}"]
        for line in lines:
            print(line, flush=True)
        wrong += len(lines)
        if done % 500 == 0 or done == options.games:
            print(
                f"{done} games, {runs.total()} comparisons, {wrong} disagreements",
                file=sys.stderr,
                flush=True,
            )
    print(dict(runs))
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main())
