from fractions import Fraction

from firstmover import Game, Resource
from firstmover.summaries.terms import Terms, gap_text, percent


def test_rounding_never_passes_for_exact():
    assert gap_text(Fraction(10**400), Fraction(10**400 + 1)) == "<0.01%"
    assert [percent(Fraction(k, 10**6)) for k in (0, 10**6 - 1, 10**6)] == ["0%", ">99.99%", "100%"]


def test_players_are_shown_as_vehicles():
    terms = Terms(Game({"a": 1}, ["a"], unit="5/2"))
    assert (terms.count(3), terms.heads(1000), terms.total(Fraction(4, 5))) == ("7.5", "2,500 vehicles", "2")
    assert Terms(None).heads(1) == "1 follower"


def test_a_long_route_keeps_its_ends():
    links = {f"{k}-{k + 1}": Resource(1, tail=k, head=k + 1) for k in range(20)}
    assert Terms(Game(links)).brief(tuple(links)) == "0 → 1 → ... → 20 (20 links)"
