from exhibits import DEMO

from firstmover import compare, evaluate


def test_an_extreme_equilibrium_on_its_own_recommends_no_commitment():
    poor, ways = evaluate(DEMO, "Market"), compare(DEMO)
    claims = {
        "no equilibrium under this commitment costs her less": poor.best,
        "no equilibrium under this commitment costs her more": poor.worst,
        "no equilibrium without commitment costs her less": ways.uncommitted_best,
        "no equilibrium without commitment costs her more": ways.uncommitted_worst,
    }
    for claim, part in claims.items():
        assert claim in part._repr_html_() and "should commit" not in part._repr_html_()
    assert "should commit" in ways.mixed._repr_html_()
