"""Answers as pandas tables."""

import pytest
from pandas.api.types import is_numeric_dtype

import firstmover
from firstmover import FollowerClass, Game, GameError, Resource, Result, solve

GAME = Game(
    {"near": Resource([1, 2, "7/2"], capacity=2), "far": 4},
    ["near", "far"],
    [FollowerClass("c", 3, ["near", "far"], extra_cost={"far": 1})],
)
WORDS = {"case", "resource", "class", "status", "proof", "commitment", "ties", "minimise", "method"}
QUESTIONS = {
    "solve": solve,
    "safe mixing": lambda game, **options: solve(game, ties="pessimistic", **options),
    "evaluate": lambda game, **options: firstmover.evaluate(game, "far", **options),
    "steer": lambda game, **options: firstmover.steer(game, {"c": 1}, **options),
    **{name: getattr(firstmover, name) for name in ("compare", "nash", "anarchy", "equilibria")},
}


@pytest.mark.parametrize("time_limit", [None, 0])
@pytest.mark.parametrize("question", QUESTIONS)
def test_every_answer_has_numeric_columns(question, time_limit):
    tables = QUESTIONS[question](GAME, time_limit=time_limit).tables()
    assert len(tables.summary) == 1 and tables.resources.empty == tables.classes.empty == (time_limit == 0)
    for table in tables:
        figures = [name for name in table if name not in WORDS and not name.endswith("_status")]
        assert figures and all(is_numeric_dtype(table[name]) for name in figures)


def test_the_figures_are_those_under_the_commitment():
    # Two followers fill near, and pay 7/2 beside the leader. The third pays 4 + 1 on far.
    summary, resources, classes = solve(GAME).tables()
    assert summary.leader_cost[0] == 3.5
    assert resources.loc[0, ["load", "cost", "capacity_used", "leader_probability"]].tolist() == [
        2,
        3.5,
        1,
        1,
    ]
    assert classes.loc[0, ["total_cost", "mean_cost", "highest_cost"]].tolist() == [12, 4, 5]


def test_a_list_numbers_its_equilibria():
    game = Game({"a": 1, "b": [1, 1]}, None, [FollowerClass("c", 2, ["a", "b"])])
    summary, resources, _ = firstmover.equilibria(game).tables()
    assert summary.loc[0, ["count", "complete", "least_cost"]].tolist() == [3, True, 2]
    assert resources.groupby("case").load.sum().to_dict() == {1: 2, 2: 2, 3: 2}


def test_a_result_from_a_file_needs_its_own_game():
    result = Result.from_dict(solve(GAME).to_dict())
    assert result.tables(GAME).resources.load.sum() == 3
    with pytest.raises(GameError, match="holds no game"):
        result.tables()
    with pytest.raises(GameError, match="the game lacks"):
        result.tables(Game({"a": 1}, ["a"]))
