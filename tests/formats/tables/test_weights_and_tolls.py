"""Classes' weights, tolls, powers and the shapes of links in tables."""

import random
from fractions import Fraction

import pytest

from firstmover import FollowerClass, Game, GameError, Polynomial, Power, Resource, read_game, write_game
from firstmover.formats.tables.template import EXAMPLE, write_template

FILES = {
    "costs": "resource,toll,cost\nnear,1.5,1\nfar,,2\n",
    "followers": "class,count,weight,actions\nbig,2,3,near\n,,,far\nsmall,1,,far\n",
}
GAME = Game(
    {"near": Resource(1, toll=1.5), "far": 2},
    None,
    [FollowerClass("big", 2, ["near", "far"], weight=3), FollowerClass("small", 1, ["far"])],
)
FORMS = "resource,form,value 1,value 2,value 3,value 4\nfar,constant,2\n"
LINKS = "resource,from,to,geometry,cost\nfar,s,t,,2\n"


@pytest.mark.parametrize(
    "files",
    [
        {},
        {"costs": "Resource;Cost (€);Toll (€)\nnear;1;1,5\nfar;2;0"},
        {"costs": "load,near,far\n1,1,2\ntoll,1.5,"},
        {"followers": "Group,Size,Job size,Allowed servers\nbig,2,3,near | far\nsmall,1,1,far"},
        {"followers": "class,count,PCE,actions\nbig,2,3,near\nbig,,3,far\nsmall,1,1,far"},
    ],
)
def test_the_columns_as_people_word_them(read, caplog, files):
    assert read(**files) == GAME
    assert not caplog.text


def test_a_power_has_its_four_numbers_in_order(read):
    assert read(costs=f"{FORMS}near,Power,2,0.3,4,3/2").resources["near"].cost(16) == 2 + Fraction("0.3") * 8


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"followers": "count,weight,actions\n2,0,near"}, "cell B2 is '0'. Write a whole number from 1"),
        ({"followers": "count,weight,actions\n2,2.5,near"}, "cell B2 is '2.5'. Write a whole number"),
        ({"followers": "count,weight,actions\n2,2,near\n,3,far"}, "B3 gives 'class-1' another weight. Give"),
        ({"costs": "resource,toll,cost\nnear,free,1"}, "cell B2 is 'free', not a finite number"),
        ({"costs": "resource,cost (min),toll (€)\nnear,1,2"}, "C1 is in eur, but .* is in min. Use one unit"),
        ({"costs": "resource,fee,cost\nnear,1,1"}, "unknown column 'fee'.*the column 'toll' of costs"),
        ({"costs": "resource,paid by,toll,cost\nnear,,1,1\nnear,leader,2,1"}, "C3 gives 'near' another toll"),
        ({"costs": f"{FORMS}near,power,2,0.3,1.5"}, "cell B3 is a power, which needs 4 values and has 3"),
        ({"costs": f"{FORMS}near,power,2,1,0,1.5"}, "row 3: resources.near.cost.power.scale is 0"),
        ({"costs": f"{FORMS}near,power,2,1,1,2\nnear,continued,3"}, "continues no list"),
        ({"costs": f"{LINKS}near,s,t,POINT (0 0),1"}, "cell D3 is 'POINT .0 0.', which is no line"),
    ],
)
def test_bad_cells(read, files, message):
    with pytest.raises(GameError, match=message):
        read(**files)


@pytest.mark.parametrize(
    ("costs", "warning"),
    [
        ("resource,paid by,toll,cost\nnear,,,1\nnear,leader,2,1\nfar,,,2", "every user pays a toll"),
        ("resource,cost\nnear,1\nfar,2\ntoll,3", "read as a resource that nobody uses"),
    ],
)
def test_a_toll_that_may_be_meant_otherwise(read, caplog, costs, warning):
    read(costs=costs)
    assert [warning in message for message in caplog.messages] == [True]


def drawn_game(seed):
    draw = random.Random(seed)

    def number():
        return draw.choice([1, 250, Fraction(draw.randint(1, 999), draw.choice([1, 3, 1000])), 10**16 + 1])

    def cost():
        power = Power(base=number(), factor=number(), scale=number(), exponent=draw.choice(["1/3", 4.446]))
        return draw.choice([power, Polynomial([number(), 1]), {"steps": [number()] * 1001}, number()])

    def link(points):
        line = [(draw.uniform(-1e7, 1e7), draw.random() / 10**9) for _ in range(points)] or None
        facts = {"capacity": draw.choice([None, 1]), "toll": draw.choice([0, number()])}
        return Resource(cost(), draw.choice([None, cost()]), tail=1, head=2, geometry=line, **facts)

    links = {name: link(draw.choice([0, 2, 501, 502, 1700])) for name in ("toll", "weight", "=a")}
    classes = [FollowerClass(f"c{k}", 1, list(links), weight=draw.choice([1, 2, 500])) for k in range(2)]
    return Game(links, ["toll"], classes, crs=draw.choice([None, "2056", '=PROJCS["x", 1]']))


@pytest.mark.parametrize("name", ["tables", "tables.xlsx", "game.json"])
def test_nothing_is_lost(tmp_path, name):
    for game in map(drawn_game, range(3 if name.endswith("xlsx") else 8)):
        write_game(game, tmp_path / name)
        assert read_game(tmp_path / name) == game


@pytest.mark.parametrize(
    ("game", "version"), [(GAME, 3), (Game({"a": Resource(1, capacity=1)}), 2), (Game({"a": 1}), 1)]
)
def test_tables_state_the_lowest_version(tmp_path, game, version):
    write_game(game, tmp_path)
    assert (tmp_path / "game.csv").read_text().split()[1] == f"firstmover-game,{version}"
    assert ("toll" in (tmp_path / "costs.csv").read_text()) == (version == 3)


def test_the_template_offers_the_columns(tmp_path):
    write_template(tmp_path)
    assert (tmp_path / "costs.csv").read_text().startswith("resource,capacity,toll,paid by,form")
    assert (tmp_path / "followers.csv").read_text().startswith("class,count,weight,actions\nnorth,4,1,")
    assert read_game(tmp_path) == EXAMPLE
