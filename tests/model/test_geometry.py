import pickle
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

from firstmover import Game, GameError, Resource
from firstmover.model.game import added_keys

LINE = ((0.0, 0.5), (-4.0, 1e-7))


def link(geometry):
    return Resource(1, tail="s", head="t", geometry=geometry)


@pytest.mark.parametrize(
    "given",
    [
        [[0, Fraction(1, 2)], ["-4", 1e-7]],
        np.array(LINE),
        "LINESTRING (0 0.5, -4 1e-7)",
        "SRID=2056;LineString Z(0 .5 9,-4.0 0.0000001 9)",
        "MULTILINESTRING ((0 0.5, -4 1E-7))",
        {"type": "LineString", "coordinates": LINE},
        SimpleNamespace(__geo_interface__={"type": "LineString", "coordinates": LINE}),
    ],
)
def test_the_forms_of_a_line(given):
    assert link(given).geometry == LINE


@pytest.mark.parametrize(
    "given",
    [
        *(
            [],
            [[0, 0]],
            [0, 1],
            ["12", "34"],
            [[0, 0], [1]],
            [[0, 0], [True, 1]],
            [[0, 0], [10**400, 1]],
            {},
            7,
        ),
        *("POINT (0 0)", "LINESTRING EMPTY", "LINESTRING ()", "LINESTRING (0 0, nan 1)"),
        "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))",
    ],
)
def test_what_is_no_line_is_refused(given):
    with pytest.raises(GameError, match=r"resources.a.geometry is .*no line.* Write two or more"):
        Game({"a": {"cost": 1, "from": "s", "to": "t", "geometry": given}})


def test_a_bad_point_is_named():
    with pytest.raises(GameError, match="point 2 is not two finite numbers"):
        link([[0, 0], [1, None], [2, 2]])


def test_only_a_link_has_a_shape():
    with pytest.raises(GameError, match='Add "from" and "to"'):
        Resource(1, geometry=LINE)


@pytest.mark.parametrize(
    ("game", "key"), [(Game({"a": link(LINE)}), "geometry"), (Game({"a": 1}, crs="EPSG:2056"), "crs")]
)
def test_the_keys_of_a_map_need_version_3_and_add_nothing_to_the_model(game, key):
    assert Game.from_dict(game.to_dict()) == game == pickle.loads(pickle.dumps(game))
    assert added_keys(game) == []
    with pytest.raises(GameError, match=f'"{key}" is a key of version 3'):
        Game.from_dict(game.to_dict() | {"version": 2})
