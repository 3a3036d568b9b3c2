import json

import pytest
from exhibits import DEMO

from firstmover import GameError, Result, compare, evaluate, read_result, write_result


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


@pytest.mark.parametrize("name", ["part.json", "part.xlsx", "part"])
def test_nor_does_it_once_it_is_saved_and_reopened(name, tmp_path):
    write_result(worst := evaluate(DEMO, "Market").worst, tmp_path / name)
    reopened = read_result(tmp_path / name)
    assert (reopened, reopened.role) == (worst, "worst")
    assert "no equilibrium under this commitment costs her more" in reopened._repr_html_()


def test_only_an_extreme_is_saved_with_a_role(tmp_path):
    write_result(pure := compare(DEMO).pure, tmp_path / "pure.json")
    assert json.loads((tmp_path / "pure.json").read_text()) == pure.to_dict()
    with pytest.raises(GameError, match=r"role is .*worst"):
        Result.from_dict({**pure.to_dict(), "role": "wurst"})
