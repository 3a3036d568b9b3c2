"""Defaults count, and an attribute that could change the value is not dropped without a word."""

from math import inf, nan

import networkx as nx
import pytest

from firstmover import GameError, Node, game_from_graph

GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="t" for="edge" attr.name="toll" attr.type="int"><default>7</default></key>
<key id="c" for="edge" attr.name="cost" attr.type="double"><default>1.5</default></key>
<key id="p" for="node" attr.name="through" attr.type="boolean"><default>false</default></key>
<graph edgedefault="directed"><node id="s"/><node id="m"><data key="p">true</data></node><node id="t"/>
<edge source="s" target="m"/><edge source="m" target="t"><data key="t">2</data></edge></graph></graphml>"""


@pytest.mark.parametrize("toll", ["toll", lambda edge: edge["toll"]])
def test_the_defaults_of_a_graphml_file(caplog, toll):
    graph = nx.parse_graphml(GRAPHML)
    game = game_from_graph(graph, None, {("s", "t"): 1}, extra_cost=toll)
    assert dict(game.followers[0].extra_cost) == {"s-m": 7, "m-t": 2}
    assert [link.cost(1) for link in game.resources.values()] == [1.5, 1.5]
    assert dict(game.nodes) == {"s": Node(through=False), "t": Node(through=False)}
    assert "toll" not in graph.edges["s", "m"]
    assert not caplog.text


def road(edge=(), node=(), **facts):
    graph = nx.Graph([("s", "t", {"cost": 1, **dict(edge)}), ("t", "u", {"cost": 1})], **facts)
    graph.add_node("s", **dict(node))
    return graph


@pytest.mark.parametrize(
    ("graph", "warning"),
    [
        (road({"toll": 3}), 'Pass extra_cost="toll"'),
        (road(edge_default={"capacity": 3}), 'Pass capacity="capacity"'),
        (road({"maxUsers": 3}), 'Pass capacity="maxUsers"'),
        (road({"Leader cost": 3}), 'Rename it "leader_cost"'),
        (road({"leader_toll": 3}), 'Pass leader_extra_cost="leader_toll"'),
        (road({"closed": True}), "remove it from the graph"),
        (road({"oneway": True}), "Use a DiGraph"),
        (road(node={"Through": False}), "Write through=False"),
        (road(node={"delay": 4}), 'nodes\' attribute "delay" is not used'),
        (road(capacity=2), 'graph\'s own attribute "capacity"'),
    ],
)
def test_an_unused_attribute_that_speaks_of_the_game(caplog, graph, warning):
    game_from_graph(graph)
    assert [warning in message for message in caplog.messages] == [True]


def test_an_attribute_spelt_otherwise_on_some_edges(caplog):
    graph = road({"toll": 3})
    graph.edges["t", "u"]["Toll"] = 4
    game_from_graph(graph, extra_cost="toll")
    assert '"Toll" is not used. Rename it "toll"' in caplog.text


@pytest.mark.parametrize(
    ("edge", "arguments"),
    [
        (
            {"name": "High St", "length": 3, "speed_limit": 50, "toll": 0, "closed": False, "oneway": False},
            {},
        ),
        (
            {"toll": 3, "capacity": 2, "leader_cost": 4},
            dict.fromkeys(["extra_cost", "capacity", "leader_cost"], False),
        ),
        ({"capacity": 2}, {"cost": lambda edge: lambda load: load / edge.get("capacity", 1)}),
    ],
)
def test_what_is_harmless_declined_or_used_draws_no_word(caplog, edge, arguments):
    game = game_from_graph(road(edge, {"label": "home"}), ("s", "t"), **arguments)
    assert game.resources["s-t"].leader_cost == game.resources["s-t"].cost
    assert not caplog.text


@pytest.mark.parametrize(
    "node", [{"x": nan, "y": 2}, {"x": 1}, {"pos": (1, nan)}, {"pos": None}, {"x": 1, "y": inf}]
)
def test_a_node_that_lacks_a_coordinate_is_left_unplaced(caplog, node):
    graph = road(node=node)
    graph.add_node("t", x=3, y=4)
    assert dict(game_from_graph(graph).nodes) == {"t": Node(3, 4)}
    assert "no place on the map: s." in caplog.text


@pytest.mark.parametrize(
    ("edge", "arguments", "message"),
    [
        ({"cost": inf}, {}, "Edge s-t: cost is inf.*remove the edge"),
        ({"toll": inf}, {"extra_cost": "toll"}, "Edge s-t: extra_cost is inf.*remove the edge"),
        ({"seats": "n/a"}, {"capacity": "seats"}, "Edge s-t: capacity is 'n/a'.*For no limit"),
    ],
)
def test_a_refusal_says_how_to_close_a_road_or_lift_a_limit(edge, arguments, message):
    with pytest.raises(GameError, match=message):
        game_from_graph(road(edge), **arguments)


def test_an_attribute_is_a_toll_only_if_it_is_named_so(caplog):
    graph = road({"toll": 3})
    assert [link.toll for link in game_from_graph(graph, toll="toll").resources.values()] == [3, 0, 3, 0]
    assert game_from_graph(graph, toll=False) == game_from_graph(road())
    assert not caplog.text
    assert game_from_graph(graph) == game_from_graph(road())
    assert 'toll="toll" as revenue' in caplog.text
    with pytest.raises(GameError, match="Edge s-t: toll is 'dear'"):
        game_from_graph(road({"toll": "dear"}), toll="toll")


def test_the_shapes_of_edges_and_the_coordinate_system(caplog):
    game = game_from_graph(road({"geometry": "LINESTRING (0 0, 5 5, 9 0)"}, crs="epsg:32633"))
    line = ((0, 0), (5, 5), (9, 0))
    assert [link.geometry for link in game.resources.values()] == [line, None, line[::-1], None]
    assert (game.crs, caplog.text) == ("EPSG:32633", "")
    assert game_from_graph(road({"geometry": "curved"}, crs="epsg:4326")) == game_from_graph(road())
    assert "so they are straight: 's-t', 't-s'" in caplog.text
