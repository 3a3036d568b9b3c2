from fractions import Fraction

import pytest
from support import CASES, EXPECTED

from firstmover import check, read_game, solve


@pytest.mark.parametrize("method", ["auto", "enumerate"])
@pytest.mark.parametrize("commitment", ["mixed", "pure"])
@pytest.mark.parametrize("name", EXPECTED)
def test_known_values(name, commitment, method):
    game = read_game(CASES / name)
    result = solve(game, commitment, method=method, workers=1)
    assert (result.status, result.proof) == ("optimal", "exact")
    assert result.leader_cost == Fraction(EXPECTED[name][commitment])
    assert check(game, result) == []
