"""The words promise no more than is proved."""

from dataclasses import replace
from fractions import Fraction

import pytest
from exhibits import DEMO, solved

from firstmover.summaries.answers import summarise


@pytest.mark.parametrize(
    ("found", "most", "words", "figure"),
    [
        (24, 24, "No equilibrium of this commitment costs her more.", "24"),
        (36, 36, "she pays 36.", "36"),
        (30, 51, "at least 30. The worst is unproved: the only bound is 51.", "30 to 51, unproved"),
        (20, 51, "No worse equilibrium was found, but that is unproved", "24 to 51, unproved"),
    ],
)
def test_the_risk_is_told_as_far_as_it_is_proved(found, most, words, figure):
    _, result = solved(DEMO)
    risk = replace(
        result, leader_cost=Fraction(found), lower_bound=Fraction(found), upper_bound=Fraction(most)
    )
    summary = summarise(DEMO, result, risk, "game.json")
    assert words in summary.caveats[0]
    assert ("In the worst equilibrium", figure) in summary.figures
    assert summary.caveats[-1].endswith("firstmover solve game.json --ties pessimistic") == (most > 24)


def test_an_unproved_pessimistic_result_leads_with_its_guarantee():
    _, result = solved(DEMO, commitment="pure", ties="pessimistic")
    assert not summarise(DEMO, result).caveats
    summary = summarise(DEMO, replace(result, status="feasible", upper_bound=Fraction(99)))
    assert "at most 99" in summary.headline and "35" not in summary.headline
    assert summary.figures[0] == ("Leader's cost, at most", "99")
    assert "A worse one is not ruled out" in summary.caveats[0]


def test_a_risk_that_was_not_sought_is_said_to_be_open():
    assert "not looked for" in summarise(*solved(DEMO)).caveats[0]
