"""Demand on a graph goes by its labels, and a guess is reported."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from firstmover import GameError, game_from_graph

MATRIX = "zone,1,2,3\n1,0,2,4\n2,1,0,5\n3,3,2,0"
TRIPS = {"1:2": 2, "1:3": 4, "2:1": 1, "2:3": 5, "3:1": 3, "3:2": 2}


def trips(demand):
    game = game_from_graph(nx.complete_graph(6), None, demand, cost=lambda edge: 1)
    return {group.name: group.count for group in game.followers}


def csv(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


OD = csv(MATRIX, index_col=0)
GAPS = OD.where(OD > 0)
LISTED = pd.DataFrame([(*map(int, name.split(":")), n) for name, n in TRIPS.items()], columns=["o", "d", "n"])


@pytest.mark.parametrize(
    "demand",
    [
        OD,
        OD.rename_axis(None),
        OD[["3", "1", "2"]],
        csv(MATRIX),
        GAPS,
        GAPS.stack(),
        GAPS.stack().to_dict(),
        GAPS.stack().to_frame(),
        GAPS.stack().reset_index(),
        GAPS.to_dict("index"),
        OD.rename_axis(index="zone", columns="zone").stack(),
        LISTED.pivot(index="d", columns="o", values="n"),
        LISTED.pivot(index="d", columns="o", values="n").stack(),
        LISTED.set_index("d"),
        LISTED[["n", "d", "o"]].itertuples(),
        LISTED[["n", "d", "o"]].itertuples(index=False),
        LISTED[["n", "d", "o"]].to_dict("records"),
        LISTED[["n", "d", "o"]].to_records(index=False),
    ],
)
def test_every_form_gives_the_same_17_followers(caplog, demand):
    assert trips(demand) == TRIPS
    assert not caplog.text


@pytest.mark.parametrize(
    "labels",
    [
        "dest_taz orig_taz trips",
        "d_zone_id o_zone_id volume",
        "DTAZ OTAZ total",
        "ToNode FromNode people",
        "DOLocationID PULocationID rides",
        "end_station_name start_station_name size",
        "trip_destination trip_origin trip_count",
        "j i q",
        "work_end home n",
    ],
)
def test_columns_go_by_their_names(caplog, labels):
    assert trips(pd.DataFrame([(2, 1, 4)], columns=labels.split())) == {"1:2": 4}
    assert not caplog.text


@pytest.mark.parametrize(
    ("demand", "warning"),
    [
        (csv("ziel,quelle,anzahl\n1,2,4"), "'ziel' as the origin, 'quelle' as the destination"),
        (csv("b,a,n\n1,2,4"), "'b' as the origin"),
        (csv("id,from,to,trips,occupancy\n0,1,2,4,2"), "not used: 'id', 'occupancy'"),
        (csv("from,to,trips\n1,2,4\n1,3,"), "1 of the trips have no count"),
    ],
)
def test_a_guess_is_reported(caplog, demand, warning):
    assert trips(demand) == {"1:2": 4}
    assert [warning in message for message in caplog.messages] == [True]


@pytest.mark.parametrize("form", [list, np.array, pd.DataFrame])
def test_a_bare_square_on_a_larger_graph(caplog, form):
    assert trips(form(OD.to_numpy().tolist())) == {"0:2": 4, "1:0": 5, "3:2": 0}
    assert "If it is a matrix" in caplog.text


def test_a_matrix_of_two_zones_with_its_labels_as_a_column():
    assert trips(csv("zone,1,2\n1,0,3\n2,4,0")) == {"1:2": 3, "2:1": 4}


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        (csv("1,2,3\n0,2,4\n1,0,5\n3,2,0"), "ambiguous.*rename_axis"),
        (csv(MATRIX.replace("3", "9"), index_col=0), "names '9', which is no node"),
        (csv("from,to,cars,trips\n1,2,3,4"), "Give it just origin, destination and count"),
    ],
)
def test_what_has_two_readings_is_refused(demand, message):
    with pytest.raises(GameError, match=message):
        trips(demand)


WEIGHTED = csv("weight,to,from,trips\n1,2,1,9\n2,2,1,1")


@pytest.mark.parametrize(
    "demand", [WEIGHTED, list(WEIGHTED.itertuples()), WEIGHTED.to_dict("records"), [(1, 2, 9), (1, 2, 1, 2)]]
)
def test_a_weight_beside_the_count_is_the_classes(demand):
    classes = game_from_graph(nx.path_graph(3), None, demand, cost=lambda edge: 1).followers
    assert [(c.name, c.count, c.weight) for c in classes] == [("1:2", 9, 1), ("1:2#2", 1, 2)]


def test_a_weight_alone_is_the_count():
    assert trips(csv("source,target,weight\n1,2,5")) == {"1:2": 5}


def test_a_matrix_of_four_zones_in_lists_is_not_taken_for_weights(caplog):
    with pytest.raises(GameError, match=r"followers\[3\].weight is 0"):
        trips([[0, 1, 2, 3], [1, 0, 2, 3], [1, 2, 0, 3], [1, 2, 0, 0]])
    assert "If it is a matrix" in caplog.text
