import networkx as nx
import numpy as np
import pytest

from firstmover import FollowerClass, GameError, Leader, Node, Polynomial, game_from_graph, solve


def test_a_directed_graph_with_every_cost_form():
    graph = nx.DiGraph(name="town")
    graph.add_edge("s", "t", cost=np.array([1, 5, 9]), leader_cost=0.5)
    graph.add_edge("s", "m", cost={"polynomial": [0, 1]})
    graph.add_edge("m", "t", cost=np.float64(2.5))
    graph.add_node("s", pos=np.array([0.5, 2]), through=np.False_)
    graph.add_node("t", x=3, y=4)
    game = game_from_graph(graph, ("s", "t"), {("s", "t"): 2})
    assert game.name == "town"
    assert game.followers == (FollowerClass("s:t", 2, origin="s", destination="t"),)
    assert dict(game.nodes) == {"s": Node(0.5, 2, through=False), "t": Node(3, 4)}
    assert [link.cost(2) for link in game.resources.values()] == [5, 2, 2.5]
    assert solve(game, workers=1).leader_cost == 0.5


def test_an_undirected_multigraph_has_a_link_each_way():
    graph = nx.MultiGraph([((0, 0), 1, {"minutes": 3}), ((0, 0), 1, {"minutes": 4})])
    trips = [(1, (0, 0), 2), (1, (0, 0), 5), FollowerClass("bus", 1, ["(0, 0)-1#2"])]
    game = game_from_graph(graph, Leader(["(0, 0)-1"]), trips, cost=lambda e: Polynomial([e["minutes"], 1]))
    assert {name: link.cost(1) for name, link in game.resources.items()} == {
        "(0, 0)-1": 4,
        "(0, 0)-1#2": 5,
        "1-(0, 0)": 4,
        "1-(0, 0)#2": 5,
    }
    assert [group.name for group in game.followers] == ["1:(0, 0)", "1:(0, 0)#2", "bus"]


def test_hyphens_in_node_names_lose_no_link():
    graph = nx.DiGraph([("a-b", "c", {"weight": 1}), ("a", "b-c", {"weight": 2})])
    assert list(game_from_graph(graph, cost="weight").resources) == ["a-b-c", "a-b-c#2"]


@pytest.mark.parametrize(
    ("edges", "arguments", "message"),
    [
        ([(1, 2, {})], {}, "Edge 1-2 has no cost"),
        ([(1, 2, {"cost": "slow"})], {}, "Edge 1-2: cost is 'slow'"),
        ([(1, 2, {"cost": -1})], {"leader": (1, 2)}, "1-2.cost is -1.*negative"),
        ([(1, "1", {"cost": 1})], {}, "both written '1'"),
        ([(1, 2, {"cost": 1})], {"leader": (2, 1)}, "no route"),
        ([(1, 2, {"cost": 1})], {"leader": (1, 3)}, "leader names 3, which is no node"),
        ([(1, 2, {"cost": 1})], {"followers": [(1, 2)]}, r"followers\[0\] has 2 entries"),
        ([(1, 2, {"cost": 1})], {"followers": {(1, 2): 1.5}}, "whole number"),
        ([(1, 2, {"cost": 1})], {"leader_cost": "toll"}, "No edge has the attribute 'toll'"),
    ],
)
def test_bad_input(edges, arguments, message):
    with pytest.raises(GameError, match=message):
        game_from_graph(nx.DiGraph(edges), **arguments)


def test_only_a_graph_will_do():
    with pytest.raises(GameError, match="NetworkX"):
        game_from_graph({1: [2]})
