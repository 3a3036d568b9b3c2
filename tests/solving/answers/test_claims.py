"""`check` notices a false claim in the answer of each question."""

import pytest

import firstmover
from firstmover import FollowerClass, Game, Polynomial, check

# In equilibrium three or four cars take the narrow road, at a total of 13 or 16. The optimum is 12.
GAME = Game(
    {"wide": 4, "narrow": Polynomial([0, 1])}, ["wide"], [FollowerClass("cars", 4, ["wide", "narrow"])]
)
ASK = {
    "anarchy": firstmover.anarchy,
    "steer": lambda game: firstmover.steer(game, 0.5),
    "nash": firstmover.nash,
    "evaluate": lambda game: firstmover.evaluate(game, "wide"),
    "compare": firstmover.compare,
}
ALL_WIDE = [{"class": "cars", "action": ["wide"], "count": 4}]


@pytest.mark.parametrize(
    ("question", "path", "value", "words"),
    [
        ("anarchy", ["price_of_anarchy"], "2", "price_of_anarchy"),
        ("anarchy", ["optimum", "cost"], "11", "The cost is 12"),
        ("anarchy", ["worst", "followers"], ALL_WIDE, "worst: "),
        ("anarchy", ["best", "lower_bound"], "12", "do not meet"),
        ("steer", ["followers", 0, "action"], ["wide"], "narrow"),
        ("steer", ["controlled", 0, "count"], 3, "cars"),
        ("steer", ["minimise"], "controlled", "The cost is 8"),
        ("nash", ["loads", "wide"], 2, "loads"),
        ("nash", ["class_costs", "cars", "highest"], "3", "class cars"),
        ("evaluate", ["worst", "leader_cost"], "5", "worst: "),
        ("compare", ["safest_mixed", "followers"], ALL_WIDE, "safest_mixed: "),
    ],
)
def test_a_changed_answer_fails(question, path, value, words):
    part = document = ASK[question](GAME).to_dict()
    assert check(GAME, document) == []
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    assert words in " ".join(check(GAME, document))


def test_a_list_may_not_repeat_an_equilibrium():
    items = [item.to_dict() for item in firstmover.equilibria(GAME)]
    document = {"format": "firstmover-equilibria", "version": 1, "equilibria": items}
    assert check(GAME, document) == []
    assert check(GAME, document | {"equilibria": [*items, items[0]]}) == [
        "equilibria[2] repeats equilibria[0]."
    ]
