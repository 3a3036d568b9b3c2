"""GMNS folders of our own, in the dialects that planners' programs write."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from firstmover import Constant, GameError, Power, nash, read_game, read_gmns, read_tntp, write_game

RIVER = Path(__file__).parents[2] / "examples" / "river"
NODE = "node_id,zone_id,x_coord,y_coord\n1,1,0,0\n2,2,1,1\n3,3,2,0"
HEADER = "link_id,from_node_id,to_node_id,directed,length,free_speed,lanes,capacity"
LINK = f"{HEADER}\na,1,2,1,3,45,2,50\nb 7,2,3,TRUE,1,30,1,80\nc,1,3,true,5,60,1,100"
DEMAND = "o_zone_id,d_zone_id,volume\n1,3,200\n1,2,30"


@pytest.fixture
def notes():
    return []


@pytest.fixture
def read(tmp_path, notes):
    def read(node=NODE, link=LINK, demand=DEMAND, files=None, saved_as="utf-8", **options):
        notes.clear()
        for path in tmp_path.iterdir():
            path.unlink()
        for name, text in {"node": node, "link": link, "demand": demand, **(files or {})}.items():
            if text is not None:
                (tmp_path / f"{name}.csv").write_text(text, saved_as, newline="")
        return read_gmns(tmp_path, **{"on_note": notes.append, **options})

    return read


def said(notes, pattern):
    return any(re.search(pattern, note) for note in notes)


def with_columns(table, header, *cells):
    """The cells go to the first rows, and the others get blanks."""
    blanks = ["," * header.count(",")] * table.count("\n")
    return "\n".join(map(",".join, zip(table.split("\n"), [header, *cells, *blanks], strict=False)))


def trips(game):
    return {group.name: (group.origin, group.destination, group.count) for group in game.followers}


def test_a_link_keeps_its_id_and_costs_its_minutes(read, notes):
    game = read(leader=(1, 3), unit=10)
    assert list(game.resources) == ["a", "b 7", "c"]
    # 3 miles at 45 mph take 4 minutes, and 20 players are twice what two lanes of 50 take.
    assert game.resources["a"].cost(20) == 4 * (1 + Fraction("0.15") * 2**4)
    assert trips(game) == {"1:2": ("1", "2", 3), "1:3": ("1", "3", 20)}
    assert (game.leader.origin, game.leader.destination, game.unit, game.nodes["3"].x) == ("1", "3", 10, 2)
    assert said(notes, r"miles \(assumed\) and speeds in mph \(assumed\).*--length-unit")
    assert said(notes, r"1 \+ 0.15 × \(flow / capacity\)\^4\) on 3 links")
    assert len(notes) == 3


def test_the_same_roads_in_tntp_make_the_same_game(read, tmp_path):
    game = read(demand=f"{DEMAND}\n2,3,15\n2,2,9", unit=30)
    (tmp_path / "net").write_text(
        "<NUMBER OF LINKS> 3\n1 2 100 0 4 .15 4\n2 3 80 0 2 .15 4\n1 3 100 0 5 .15 4"
    )
    (tmp_path / "trips").write_text("Origin 1\n3 : 200; 2 : 30;\nOrigin 2\n3 : 15; 2 : 9;")
    twin = read_tntp(tmp_path / "net", tmp_path / "trips", unit=30)
    assert (list(game.resources.values()), game.followers) == (list(twin.resources.values()), twin.followers)


def test_assumptions_are_logged_without_on_note(read, caplog):
    read(on_note=None)
    assert ["miles (assumed)" in caplog.text, "0.15" in caplog.text, len(caplog.messages)] == [True, True, 2]


@pytest.mark.parametrize(
    "header", ["VDF_fftt1,VDF_cap1,VDF_alpha1,VDF_beta1", "vdf_fftt,vdf_cap,vdf_alpha,vdf_beta"]
)
def test_the_vdf_columns_come_first_where_they_are_filled_in(read, notes, header):
    game = read(link=with_columns(LINK, header, "7,10,1,2", ",,0.5,", "0,0,,"))
    assert game.resources["a"].cost(30) == 7 * (1 + 3**2)
    assert game.resources["b 7"].cost(80) == 2 * (1 + Fraction(1, 2))
    assert game.resources["c"].cost == Constant(0)
    assert said(notes, r"VDF_alpha × \(flow / capacity\)\^VDF_beta\) on 1 link")
    assert said(notes, r"VDF_beta is missing on 1 link \(first on line 3\)")


def test_a_fractional_beta_keeps_its_formula(read):
    game = read(link=with_columns(LINK, "VDF_beta", "1.5"), unit=10)
    assert game.resources["a"].cost == Power(base=4, factor="0.6", scale=10, exponent=1.5)


def test_a_toll_rate_charges_the_tolls(read, notes):
    plain, link = read(), with_columns(LINK, "toll,VDF_toll_auto,VDF_toll_truck", "2.5,0,9", "1,4,", "NULL,,")
    game = read(link=link, toll_rate=2)
    assert [road.toll for road in game.resources.values()] == [5, 8, 0]
    assert [road.cost for road in game.resources.values()] == [road.cost for road in plain.resources.values()]
    assert said(notes, "toll is 2 × the file's on 2 links") and said(notes, "ignored: 'VDF_toll_truck'")
    assert read(link=link.replace("NULL", "free")) == plain
    assert said(notes, "Tolls are ignored.*--toll-rate")
    with pytest.raises(GameError, match=r"link.csv, line 4: toll is 'free'"):
        read(link=link.replace("NULL", "free"), toll_rate=1)


BENT = ((0, 0), (0, 1), (1, 1))


@pytest.mark.parametrize(
    ("header", "cell", "node"),
    [
        ("geometry,dir_flag", '"LINESTRING (0 0, 0 1, 1 1)",1', NODE),
        ("WKT,dir_flag", '"LINESTRING (1 1, 0 1, 0 0)",1', NODE),
        ("geometry,dir_flag", '"LINESTRING (1 1, 0 1, 0 0)",-1', "node_id,zone_id\n1,1\n2,2\n3,3"),
        ("geometry_id,dir_flag", "7.0,-1", NODE),
    ],
)
def test_a_shape_runs_from_tail_to_head(read, header, cell, node):
    files = {"geometry": 'geometry_id,geometry\n7,"LINESTRING (1 1, 0 1, 0 0)"'}
    game = read(node, with_columns(LINK.replace("a,1,2,1", "a,1,2,0"), header, cell), files=files)
    assert [road.geometry for road in game.resources.values()] == [BENT, BENT[::-1], None, None]


@pytest.mark.parametrize(
    ("header", "cell", "listed", "note"),
    [
        ("geometry", '"LINESTRING (0 0, 1 1)"', None, None),
        ("geometry", "POINT (0 0)", None, "no LINESTRING.*so they are straight: 'a'"),
        ("geometry_id", "7", None, "there is no geometry.csv"),
        ("geometry_id", "7", "geometry_id,geometry\n8,x", "geometry.csv lacks these geometry_ids.*'7'"),
        ("geometry_id", "7", "x\n1", "shapes were left out: geometry.csv, line 1 is no header"),
    ],
)
def test_a_shape_that_is_straight_bad_or_missing_changes_nothing(read, notes, header, cell, listed, note):
    plain, usual = read(), list(notes)
    assert read(link=with_columns(LINK, header, cell), files={"geometry": listed}) == plain
    assert [bool(re.search(note, text)) for text in notes if text not in usual] == [True] * bool(note)


@pytest.mark.parametrize(
    ("stated", "crs"),
    [("3735", "EPSG:3735"), ("epsg:2056", "EPSG:2056"), ("ESRI:102723", "ESRI:102723")]
    + [(degrees, None) for degrees in ("4326", "EPSG:4326", "WGS 84", "NULL")],
)
def test_the_coordinate_system(read, stated, crs):
    assert read(files={"config": f"speed,crs\nmph,{stated}"}).crs == crs


def test_other_sources_of_the_time(read):
    assert read(link=with_columns(LINK, "VDF_fftt", "0", "0", "0")) == read()
    game = read(link=with_columns(LINK, "vdf_length_mi,vdf_free_speed_mph", "2,20"), length_unit="m")
    assert game.resources["a"].cost(0) == 6


def test_blank_lanes_and_capacities(read, notes):
    game = read(link=LINK.replace("2,50", ",50").replace("1,80", "1,NULL"))
    assert (game.resources["a"].cost(50), game.resources["b 7"].cost) == (Fraction("4.6"), Constant(2))
    assert said(notes, "lanes is missing on 1 link .first on line 2")
    assert said(notes, "capacity is missing on 1 link .first on line 3")


def test_very_varied_speeds_are_rounded(read, notes):
    rows = "".join(f"\n{k},1,3,1,1,{30 + k}.{k * 7919:07},1,9" for k in range(60))
    time = read(link=LINK + rows).resources["1"].cost(0)
    assert 0 < abs(time - 60 / Fraction("31.0007919")) < 1e-11
    assert said(notes, "rounded to 12 digits")


@pytest.mark.parametrize(
    ("options", "config", "minutes"),
    [
        ({"length_unit": "feet"}, None, Fraction(4, 5280)),
        ({"length_unit": "m"}, None, Fraction(4, 1000)),
        ({"speed_unit": "km/h"}, None, 4),
        ({"length_unit": "Miles", "speed_unit": "kph"}, None, 4 * Fraction("1.609344")),
        ({}, "foot,meter,m/s", Fraction(3, 45 * 60)),
        ({"length_unit": "mile"}, "foot,furlong,mph", 4),
    ],
)
def test_units(read, options, config, minutes):
    files = {"config": config and f"short_length,long_length,speed\n{config}"}
    assert read(files=files, **options).resources["a"].cost(0) == minutes


def chain(points, length):
    nodes = "".join(f"\n{k},{k},{x},{y}" for k, (x, y) in enumerate(points, 1))
    links = "".join(f"\n{k},{k},{k + 1},1,{length},30,1,9" for k in range(1, len(points)))
    return {"node": NODE.split()[0] + nodes, "link": HEADER + links}


PROJECTED = [(1_500_000 + 1320 * k, 900_000) for k in range(5)]
DEGREES = [(10 + k / 100, 60) for k in range(5)]  # 556 m apart


@pytest.mark.parametrize(
    ("points", "length", "options", "advice"),
    [
        (PROJECTED, 1320, {}, "--length-unit foot"),
        (PROJECTED, 1320, {"speed_unit": "kph"}, "--length-unit m "),
        (PROJECTED, 1320, {"length_unit": "ft"}, None),
        (PROJECTED, 0.25, {}, None),
        (PROJECTED, 0.25, {"length_unit": "m"}, "--length-unit mile"),
        (DEGREES, 700, {}, "--length-unit m "),
        (DEGREES, 0.556, {}, "--length-unit km"),
        (DEGREES, 0.9, {}, None),
        (DEGREES, 40, {}, "No other --length-unit"),
        ([(k, 0) for k in range(5)], 3, {}, None),
        ([(100 * k, 0) for k in range(5)], 3, {}, None),
        ([(900 * k, 0) for k in range(5)], 900, {}, "--length-unit foot"),
        ([(0, 0)] * 5, 3, {}, None),
    ],
)
def test_lengths_are_tested_against_the_coordinates(read, notes, points, length, options, advice):
    read(**chain(points, length), **options)
    assert [advice in note for note in notes if "contradict" in note] == [True] * bool(advice)


def test_directions(read, notes):
    link = with_columns(LINK.replace("TRUE", "False").replace("true", ""), "dir_flag", "-1", "0", "0")
    links = read(link=link).resources
    ends = {name: link.tail + link.head for name, link in links.items()}
    assert ends == {"a": "12", "b 7": "23", "b 7 reverse": "32", "c": "13"}
    assert links["b 7 reverse"].cost == links["b 7"].cost
    assert said(notes, "1 link, so each is one-way, even the 1 with a dir_flag of 0")


def test_a_name_that_we_make_never_takes_an_id(read):
    link = LINK.replace("a,1,2,1", "a,1,2,0").replace("b 7", "").replace("\nc,", "\na reverse,")
    assert list(read(link=link).resources) == ["a", "a reverse#2", "2-3", "a reverse"]


@pytest.mark.parametrize(
    "cells", ["1,5,0,0,,", "1,,,,,", "1,5,1,50,SIDEWALK,", '1,5,1,50,,"WALK, BIKE"', "1,5,1,50,primary,bus"]
)
def test_what_is_closed_to_cars_is_left_out(read, notes, cells):
    plain = read()
    link = with_columns(LINK, "facility_type,allowed_uses", "path,auto;walk", ",ALL", ",fleet")
    assert read(link=f"{link}\nd,3,4,0,{cells}", node=f"{NODE}\n4,,,") == plain
    assert said(notes, r"footpaths.* left out: 1 \(first on line 5\)")
    assert said(notes, "taken to include cars: 'fleet'")


def test_what_is_ignored_is_named(read, notes):
    plain, usual = read(), list(notes)
    link = with_columns(
        LINK, "name,toll,VDF_toll_auto,VDF_fftt2,restricted_turn_nodes,cost", "Ring,2.5,0,9,3,0.0"
    )
    files = dict.fromkeys(
        ["movement", "link_types", "demand_pm", "lane", "geometry", "notes", "config"], "x\n1"
    )
    node, demand = with_columns(NODE, "ctrl_type", "signal"), with_columns(DEMAND, "mode", "bus")
    assert read(node, link, f"Volumes in thousands\n{demand}", files) == plain
    patterns = (
        r"above the header: demand.csv, line 1",
        r"not read: config.csv, lane.csv\.",
        r"not demand_pm.csv.*--demand",
        r"^link_types.csv is not read.*VDF_alpha",
        r"turn penalties.*: movement.csv\.",
        r"^Tolls are ignored.*: 'toll' on 1 line\.",
        r"link.csv are not used: 'VDF_fftt2'\.",
        r"turn penalties.*'restricted_turn_nodes' of link.csv",
        r"signals are ignored: 'ctrl_type' of node.csv",
        r"demand.csv are not used: 'mode'",
    )
    assert [pattern for pattern in patterns if not said(notes, pattern)] == []
    assert len(notes) == len(usual) + len(patterns)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace(",", ";").replace(";200", ";200,0"),
        lambda text: text.replace(",", "\t"),
        lambda text: "Exported 2024-03-01\n\n" + text.replace(",", " , "),
        lambda text: re.sub(r"\b(\d+)(?=,|$)", r"\1.0", text).replace("b 7.0", "b 7"),
        lambda text: re.sub(r"\A.*", lambda header: header[0].upper().replace("_", " "), text),
        lambda text: text + "\n" + text.split("\n")[0],
        lambda text: "\n".join(f"{line},{line}" for line in text.split("\n")),
        lambda text: "\n".join(f"{3 * k or ''},{line}" for k, line in enumerate(text.split("\n"))),
        lambda text: "\n".join(",".join(line.split(",")[::-1]) for line in text.split("\n")),
    ],
)
def test_files_as_they_are_saved(read, notes, change):
    plain, usual = read(), list(notes)
    assert (read(*map(change, (NODE, LINK, DEMAND))), notes) == (plain, usual)


@pytest.mark.parametrize(("saved_as", "encoding"), [("utf-16", None), ("gbk", "gbk")])
def test_encodings(read, saved_as, encoding):
    assert "北京" in read(link=LINK.replace("b 7", "北京"), saved_as=saved_as, encoding=encoding).resources


def test_demand(read, notes):
    game = read(demand="dest_taz,orig_taz,total\n3,1,2\n2,1,\n3,1,3\n9,9,0\n2,2,4\nTotal,,9")
    assert trips(game) == {"1:3": ("1", "3", 5)}
    for pattern in (
        "no volume on 1 line .first 3",
        "added up",
        "4 vehicles stay",
        "line 7 is labelled 'Total'",
    ):
        assert said(notes, pattern)


def test_another_file_of_demand(read, tmp_path):
    read(files={"pm": "o_zone_id,d_zone_id,volume\n2,3,8"})
    for path in ("pm.csv", tmp_path / "pm.csv"):
        assert trips(read_gmns(tmp_path, demand=path)) == {"2:3": ("2", "3", 8)}


def test_trips_with_no_route_may_be_skipped(read, notes):
    assert read() == read(demand=f"{DEMAND}\n3,1,7", skip_unreachable=True)
    assert said(notes, r"Skipped 1 of 3 trips.*3:1 \(7\)")


def zoned(*zones):
    return "node_id,zone_id,node_type\n" + "\n".join(f"{k},{zone}" for k, zone in enumerate(zones, 1))


def test_a_zone_is_not_the_node_of_its_number(read, notes):
    game = read(zoned(3, 0, 1), demand="o_zone_id,d_zone_id,volume\n3,1,5", leader=(3, 2))
    assert (trips(game), game.leader.origin, game.leader.destination) == ({"3:1": ("1", "3", 5)}, "1", "2")
    assert said(notes, "origin is zone 3, at node 1, and not node 3")
    assert said(notes, "may pass through the nodes of 2 zones")
    by_node = read(zoned(3, 0, 1), demand="o_node_id,d_node_id,volume\n1,2,5")
    assert trips(by_node) == {"1:2": ("1", "2", 5)}


@pytest.mark.parametrize(
    ("zones", "note"),
    [
        ((1, 1, 3), "several nodes, and their trips use the one with the zone's own id: 1"),
        ((1, 2, 0), "its zone_id does not say so: 3"),
        (("", "", ""), "its zone_id does not say so: 1, 3"),
    ],
)
def test_zones_that_are_numbered_as_their_nodes(read, notes, zones, note):
    assert trips(read(zoned(*zones), demand=DEMAND.removesuffix("\n1,2,30"))) == {"1:3": ("1", "3", 200)}
    assert said(notes, note)


def test_a_centroid_may_lie_in_the_next_zone(read):
    nodes = "".join(f"\n{k},{k if k > 1 else 2}\n{100 + k},{k}" for k in range(1, 12))
    assert trips(read(f"node_id,zone_id{nodes}"))["1:3"] == ("1", "3", 200)


def test_a_centroid_stands_for_its_zone_and_is_not_passed(read):
    game = read(zoned("W,\uff23entroid", "W", "E"), demand="o_zone_id,d_zone_id,volume\nW,E,5")
    assert trips(game) == {"W:E": ("1", "3", 5)}
    assert [node.through for node in game.nodes.values()] == [False, True, True]
    assert all(node.through for node in read(zoned(*(f"{k},centroid" for k in "123"))).nodes.values())


def test_trips_choose_among_the_nodes_of_a_zone(read, notes):
    nodes = NODE.replace("1,1,0", "1,W,0").replace("2,2,1", "2,W,1")
    game = read(nodes, demand="o_zone_id,d_zone_id,volume\nW,3,1")
    hub = game.nodes["zone W"]
    assert (hub.x, hub.y, hub.through) == (0.5, 0.5, False)
    assert nash(game, workers=1).followers[0].action == ("zone W-2", "b 7")
    assert said(notes, "may use any, by added links that cost nothing: W")


@pytest.mark.parametrize("x", ["NaN", "", "#DIV/0!"])
def test_a_node_without_a_coordinate_is_left_unplaced(read, notes, x):
    assert read(NODE.replace("2,2,1,1", f"2,2,{x},1")).nodes["2"].x is None
    assert said(notes, "no place on the map: 2")


@pytest.mark.parametrize("x", ["8.500", "8,500"])
def test_a_coordinate_may_have_three_decimals(read, x):
    assert read(NODE.replace(",", ";").replace("2;2;1", f"2;2;{x}")).nodes["2"].x == 8.5


def test_a_row_of_units_is_named(read, notes):
    assert read() == read(demand=DEMAND.replace("\n", "\n-,,veh/h\n", 1))
    assert said(notes, "demand.csv, line 2 was taken for units")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"node": None}, "There is no node.csv. Add it, with the columns node_id"),
        ({"link": None, "files": {"road_link": LINK}}, "no link.csv. Perhaps it is 'road_link.csv'"),
        ({"demand": None}, "There is no demand.csv.*--demand"),
        ({"node": ""}, "node.csv, line 1 is no header with the column node_id. Start"),
        ({"link": HEADER}, "link.csv has no links below line 1. Add"),
        ({"link": LINK.replace("to_node_id", "to_id")}, "link.csv, line 1 has no column to_node_id.*'to_id'"),
        ({"link": LINK.replace("length", "length_km")}, "line 1 has no column length. Add it.*'length_km'"),
        ({"link": LINK.replace("free_speed", "v")}, "link.csv, line 1 has no column free_speed. Add it"),
        ({"link": LINK.replace("capacity", "q")}, "link.csv, line 1 has no column capacity. Add it"),
        ({"demand": DEMAND.replace("volume", "am")}, "demand.csv, line 1 has no column volume. Add it"),
        ({"link": LINK.replace("2,3,T", "2,9,T")}, "link.csv, line 3: to_node_id is '9', but node.csv.*Add"),
        ({"link": LINK.replace("\na,", '\n"a\n\nz",').replace("c,1", "c,")}, "line 6: from_node_id is empty"),
        ({"demand": f"{DEMAND}\n\n7,1,1"}, "demand.csv, line 5: o_zone_id is '7', but no node has.*Give it"),
        ({"node": zoned(7, 8, 9)}, "demand.csv, line 2: o_zone_id is '1', but no node has that zone_id"),
        ({"demand": f"{DEMAND}\n3,1,7"}, "demand.csv, line 4: 7 vehicles.*no route.*--skip-unreachable"),
        ({"demand": f"{DEMAND}\n2,3,-1"}, "demand.csv, line 4: volume is '-1', which is negative"),
        ({"demand": f"{DEMAND}\n2,3,1,200"}, "demand.csv, line 4: volume starts '1,200', which is ambiguous"),
        ({"node": f"{NODE}\n2,,0,0"}, "node.csv, line 5: node_id is '2', as on line 3. Keep one"),
        ({"link": LINK.replace("\nc,", "\na,")}, "link.csv, line 4: link_id is 'a', as on line 2. Give"),
        ({"link": LINK.replace("TRUE", "both")}, "line 3: directed is 'both'. Write true or false"),
        ({"link": LINK.replace(",45,", ",0,")}, "line 2: free_speed is 0, so the link has no time"),
        ({"link": LINK.replace(",3,45", ",,45")}, "line 2: length is empty, so the link has no time"),
        ({"link": LINK.replace(",45,", ",fast,")}, "line 2: free_speed is 'fast', not a finite number"),
        ({"link": LINK.replace(",80", ",0")}, "line 3: capacity is 0.*clear the cell.*set lanes to 0"),
        ({"link": with_columns(LINK, "lanes", "3")}, "line 2: lanes is '2', but column I .* has '3'. Remove"),
        ({"link": f'{LINK}\n"d,1,2'}, "link.csv, line 5 is not valid CSV"),
        ({"files": {"config": "long_length\nrod"}}, "config.csv, line 2: long_length is 'rod'. Write one of"),
        ({"speed_unit": "knots"}, "speed unit is 'knots'. Write one of: mph, kph, m/s"),
        ({"leader": (1, 9)}, "leader's destination is 9, but node.csv has no such"),
        ({"leader": (3, 1)}, "leader has no route"),
        ({"unit": 0}, "unit is 0"),
    ],
)
def test_bad_input(read, given, message):
    with pytest.raises(GameError, match=message):
        read(**given)


def test_paths_that_name_no_network():
    with pytest.raises(GameError, match="This is no folder"):
        read_gmns(RIVER / "link.csv")
    with pytest.raises(GameError, match="demand is 'dict', not a path"):
        read_gmns(RIVER, demand={(1, 2): 3})
    with pytest.raises(GameError, match=r"GMNS network.*firstmover convert"):
        read_game(RIVER)


def test_a_game_in_tables_is_no_gmns_network(tmp_path):
    write_game(game := read_gmns(RIVER, unit=10), tmp_path)
    (tmp_path / "nodes.csv").rename(tmp_path / "node.csv")
    (tmp_path / "link.csv").write_text("anything")
    assert read_game(tmp_path) == game
