import networkx as nx
import numpy as np
import pandas as pd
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
        ([(1, 2, {"km": 1})], {"cost": "minutes"}, "lacks the attribute 'minutes'.*It has 'km'"),
        ([(1, 2, {"km": 1})], {"cost": lambda edge: edge["minutes"]}, "Edge 1-2: .* for want of 'minutes'"),
        ([(1, 2, {})], {"cost": lambda load: 2 * load}, "Edge 1-2: cost fails .*an edge's attributes"),
        ([(1, 2, {"cost": 1, "seats": 2})], {"capacity": "seat"}, "attribute 'seat'.*Did you mean 'seats'"),
        ([(1, 2, {"cost": 1, "seats": 2.5})], {"capacity": "seats"}, "Edge 1-2: capacity is 2.5"),
        ([(1, 2, {"cost": 1, "weight": 2})], {"leader": (1, 2), "weight": "weight"}, "write cost='weight'"),
        ([(1, 2, {"cost": 1})], {"weight": 2}, "there is none"),
        ([(1, 2, {"cost": 1})], {"extra_cost": {"vans": "cost"}}, "'vans', which is no class"),
        ([(1, 2, {"cost": "slow"})], {}, "Edge 1-2: cost is 'slow'"),
        ([(1, 2, {"cost": -1})], {"leader": (1, 2)}, "1-2.cost is -1.*negative"),
        ([(1, "1", {"cost": 1})], {}, "both written '1'"),
        ([(1, 2, {"cost": 1})], {"leader": (2, 1)}, "no route"),
        ([(1, 2, {"cost": 1})], {"leader": (1, 3)}, "leader names 3, which is no node"),
        ([(1, 2, {"cost": 1})], {"followers": [(1, 2)]}, r"followers\[0\] has 2 entries"),
        ([(1, 2, {"cost": 1})], {"followers": {(1, 2): 1.5}}, "whole number"),
        ([(1, 2, {"cost": 1})], {"leader": {2, 1}}, "leader is a set"),
        ([(1, 2, {"cost": 1})], {"followers": np.array([[1, 5, 1]])}, "names 5, which is no node"),
        ([(1, 2, {"cost": 1})], {"followers": pd.DataFrame({"a": [1]})}, "followers has the columns 'a'"),
        ([(1, 2, {"cost": 1})], {"leader_cost": "toll"}, "No edge has the attribute 'toll'"),
    ],
)
def test_bad_input(edges, arguments, message):
    with pytest.raises(GameError, match=message):
        game_from_graph(nx.DiGraph(edges), **arguments)


@pytest.mark.parametrize(
    "demand",
    [
        np.array([[7, 8, 2.0]]),
        {(7, 7): 0, (7, 8): 2, (8, 7): 0},
        {7: {7: 0, 8: 2}, 8: {7: 0}},
        pd.DataFrame({"trips": [2.0], "Destination": [8], "Origin": [7]}),
        pd.DataFrame([[7, 8, 2.0]]),
        pd.DataFrame([[0, 2], [0, 0]], index=[7, 8], columns=[7, 8]),
        pd.Series({(7, 8): 2, (8, 8): 0}),
        pd.DataFrame({"to": [8], "from": [7], "cars": [2]}),
        pd.DataFrame({"count": [2], "a": [7], "b": [8]}),
        pd.DataFrame({"n": [2], "dest_id": [8], "orig_id": [7]}).set_index(["dest_id", "orig_id"]),
        pd.DataFrame({"n": [2], "to": [8], "from": [7]}).groupby(["to", "from"])["n"].sum(),
        pd.DataFrame([[None, 2]], index=[7], columns=[7, 8]),
    ],
)
def test_demand_as_programs_keep_it(demand, caplog):
    game = game_from_graph(nx.DiGraph([(7, 8, {"cost": 5})]), np.array([7.0, 8.0]), demand)
    assert game.followers == (FollowerClass("7:8", 2, origin=7, destination=8),)
    assert game.leader == Leader(origin=7, destination=8)
    assert not caplog.text


def test_what_is_left_out_is_reported(caplog):
    graph = nx.DiGraph([(7, 8, {"cost": 5, "capacity": 1, "extra_cost": 2})])
    game = game_from_graph(graph, None, {(7, 7): 3, (7, 8): 2})
    assert (game.resources["7-8"].capacity, len(game.followers)) == (None, 1)
    assert "3 of the followers start at their destination" in caplog.text
    assert '"capacity" is not used' in caplog.text and '"extra_cost" is not used' in caplog.text


def test_three_triples_that_look_like_a_matrix_draw_a_warning(caplog):
    graph = nx.complete_graph(3)
    game = game_from_graph(graph, None, np.array([[0, 1, 2], [1, 0, 2], [2, 1, 0]]), cost=lambda edge: 1)
    assert [group.count for group in game.followers] == [2, 2, 0]
    assert "If it is a matrix" in caplog.text


def test_capacities_extra_costs_a_weight_and_functions():
    graph = nx.MultiDiGraph()
    graph.add_edge("s", "t", cost=lambda load: load * load, seats=2.0, toll=3, fee=1)
    graph.add_edge("s", "t", cost=9, seats=float("inf"), toll=float("nan"))
    classes = [("s", "t", 4), FollowerClass("bus", 1, ["s-t"], extra_cost={"s-t": 10})]
    keys = {"capacity": "seats", "leader_extra_cost": lambda edge: 2, "weight": 3, "unit": 10}
    game = game_from_graph(graph, ("s", "t"), classes, extra_cost="toll", **keys)
    assert game.resources["s-t"].cost.values == (1, 4, 9, 16, 25)  # two followers and a leader of three
    assert [link.capacity for link in game.resources.values()] == [2, None]
    assert [dict(group.extra_cost) for group in game.followers] == [{"s-t": 3}, {"s-t": 13}]
    assert (game.leader.weight, dict(game.leader.extra_cost), game.unit) == (3, {"s-t": 2, "s-t#2": 2}, 10)
    game = game_from_graph(graph, None, classes, extra_cost={("s", "t"): "toll", "bus": "fee"})
    assert [dict(group.extra_cost) for group in game.followers] == [{"s-t": 3}, {"s-t": 11}]


def test_only_a_graph_will_do():
    with pytest.raises(GameError, match="NetworkX"):
        game_from_graph({1: [2]})
