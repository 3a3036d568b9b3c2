"""The open nodes of a best-first search, and what they prove."""

from fractions import Fraction

import pytest
from support import new_search

from firstmover import FollowerClass, Game, Resource
from firstmover.methods.core.commitment import Finish
from firstmover.methods.core.frontier import BestFirst, Frontier


@pytest.fixture
def search():
    """Its bound is 1, and in its incumbent the leader pays 9."""
    task, search = new_search(Game({"a": Resource([1, 9])}, ["a"], [FollowerClass("all", 1, ["a"])]))
    Finish(task.problem, [{0: 1}]).offer(search)
    assert (search.lower, search.upper) == (1, 9)
    return search


@pytest.mark.parametrize(("newest_first", "order"), [(True, "bca"), (False, "bac")])
def test_the_least_bound_goes_first_and_age_breaks_ties(newest_first, order):
    frontier = Frontier(newest_first)
    for bound, node in ((2, "a"), (1, "b"), (2, "c")):
        frontier.push(bound, node, size=5)
    assert (frontier.least, frontier.size) == (1, 15)
    assert "".join(frontier.pop()[1] for _ in order) == order
    assert (len(frontier), frontier.size) == (0, 0)


def test_the_bound_follows_the_open_nodes_until_none_can_beat_the_incumbent(search):
    frontier, seen = BestFirst(search, scale=2), []
    frontier.push(7, "root")
    for bound, _ in frontier.nodes(max_size=1):
        seen.append(search.lower)
        frontier.push(bound + 5, "part")
    assert seen == [Fraction(7, 2), Fraction(12, 2), Fraction(17, 2)]
    assert search.solved


def test_nothing_is_proved_if_the_nodes_outgrow_their_memory(search):
    frontier = BestFirst(search, scale=1)
    frontier.push(4, "root", size=11)
    assert list(frontier.nodes(max_size=10)) == []
    assert search.lower == 4


def test_nothing_is_proved_if_the_last_node_is_abandoned(search):
    frontier = BestFirst(search, scale=1)
    frontier.push(4, "root")
    next(nodes := frontier.nodes(max_size=10))
    nodes.close()
    assert search.lower == 4
