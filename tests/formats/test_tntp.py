import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
from networks import explicit

from firstmover import Constant, Game, GameError, Power, read_tntp, solve
from firstmover.formats.roads import times

EXAMPLES = Path(__file__).parents[2] / "examples"
NET, TRIPS, NODES = ((EXAMPLES / f"bridge_{part}.tntp").read_text() for part in ("net", "trips", "node"))


@pytest.fixture
def read(tmp_path):
    def read(net=NET, trips=TRIPS, leader=(1, 2), unit=100, nodes=None, encoding="utf-8", **options):
        paths = [tmp_path / f"town_{part}.tntp" for part in ("net", "trips", "node")]
        for path, text in zip(paths, (net, trips, nodes or ""), strict=True):
            path.write_bytes(text.encode(encoding))
        read.notes = []
        return read_tntp(*paths[:2], leader, unit, nodes and paths[2], on_note=read.notes.append, **options)

    return read


def network(*rows):
    return f"<NUMBER OF LINKS> {len(rows)}\n" + "\n".join(rows)


def test_a_link_costs_its_time_at_the_flow_of_its_players(read):
    game = read(nodes=NODES)
    assert list(game.resources) == ["1-3", "1-4", "3-2", "3-4", "4-2"]
    assert game.resources["1-4"].cost(7) == 25 * (1 + Fraction("0.15") * Fraction(700, 2000) ** 4)
    assert game.resources["3-4"].cost == Constant(1)
    assert [(c.name, c.count) for c in game.followers] == [("1:2", 10)]
    assert [(n.x, n.through) for n in game.nodes.values()] == [(0, False), (10, False), (4, True), (6, True)]
    assert read.notes == [
        "1020 vehicles became 10 followers of 100 each. Rounding moved 20 vehicles of demand (1.96%)."
    ]
    assert Game.from_dict(game.to_dict()) == game


@pytest.mark.parametrize(("name", "cost"), [("power", 135), ("toll", 8)])
def test_samples_have_the_value_of_their_formula(name, cost):
    # 10 × (1 + 0.1 × 25^1.5), and the link of time 8 beside one of 5 + 0.1 × 900.
    files = (Path(__file__).with_name("faults") / f"{name}_{part}.tntp" for part in ("net", "trips"))
    assert solve(read_tntp(*files, leader=(1, 2)), workers=1).leader_cost == cost


def test_metadata_that_is_not_applied_is_reported(read):
    read("<TOLL WEIGHT> 3\n" + NET, "<Demand Multiplier> 2\n<TOLL FACTOR> 1\n" + TRIPS)
    assert "This metadata of the network file is not used: <TOLL WEIGHT> 3." in read.notes
    assert (
        "This metadata of the trips file is not used: <Demand Multiplier> 2, <TOLL FACTOR> 1." in read.notes
    )


def test_metadata_may_be_spelt_otherwise_but_not_contradict_itself(read):
    assert read(NET.replace("FIRST THRU NODE", "FirstThroughNode")) == read()
    with pytest.raises(GameError, match="gives <FIRST THRU NODE> a second value"):
        read("<FIRST THRU NODE> 1\n" + NET)


def test_the_braess_network_is_proved_optimal(read):
    game = read()
    result = solve(game, workers=1)
    assert result.status == "optimal"
    assert result.leader_cost == solve(explicit(game), method="enumerate").leader_cost


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\t", "  \t "),
        lambda text: text.replace("\t;", ";"),
        lambda text: text.replace("\t;", ""),
        lambda text: text.replace("\n", "\t\t\r\n\r\n"),
        lambda text: text.lower().rstrip(),
        lambda text: text.replace("~\tinit", "init"),
        lambda text: text.replace("0.15", "1.5000E-01"),
        lambda text: text.replace("<END", "<ORIGINAL HEADER>~ \tTail\tHead\t;\n<END"),
        lambda text: "\ufeff~ Zürich\n" + text,
    ],
)
def test_spelling_makes_no_difference(read, change):
    assert read(change(NET), change(TRIPS), nodes=change(NODES)) == read(nodes=NODES)
    assert read(change(NET).lstrip("\ufeff"), encoding="utf-16") == read()


def test_parallel_links_zero_times_and_power_zero(read):
    game = read(network("1 2 9 0 0 0.15 4", "1 2 0 0 3 0 4", "1 2 1 0 3 0.5 0", "1 2 1 0 1 4e-71 17"))
    assert list(game.resources) == ["1-2", "1-2#2", "1-2#3", "1-2#4"]
    assert [link.cost(10) for link in game.resources.values()] == [0, 3, 4.5, 1 + Fraction(4, 10**20)]


@pytest.mark.parametrize("power", ["0.5", "1.5", "3.5038", "16.83"])
@pytest.mark.parametrize("vehicles", [24, 10**9])
def test_a_fractional_power_keeps_its_formula(read, power, vehicles):
    game = read(network(f"1 2 700 0 2 0.15 {power}"), f"Origin 1\n2 : {vehicles};", unit=4)
    assert game.resources["1-2"].cost == Power(base=2, factor="0.3", scale=175, exponent=power)
    assert game.resources["1-2"].cost(300) == pytest.approx(2 * (1 + 0.15 * (1200 / 700) ** float(power)))
    assert read.notes[-1] == "On 1 link the power is fractional, so the delay is rounded down to 9 decimals."


TOLLED = network("1 2 10 3 5 0 1 0 900 1 ;", "1 2 10 1 8 1 1 0 0 1 ;")


@pytest.mark.parametrize(
    ("tags", "factors", "costs", "note"),
    [
        ("", {}, [5, 16], "1 of the links have a toll, of up to 900, which is not used.*--toll-factor"),
        ("<TOLL FACTOR> 0.1", {}, [95, 16], r"time \+ 0.1 × toll\."),
        ("<TOLL FACTOR> 0.1\n<DISTANCE FACTOR> 2", {}, [101, 18], r"0.1 × toll \+ 2 × length"),
        ("<TOLL FACTOR> 0.1\n<DISTANCE FACTOR> 2", {"toll_factor": 0}, [11, 18], "not used"),
        ("<DISTANCE FACTOR> 2", {"toll_factor": 0.02, "distance_factor": "1/2"}, [24.5, 16.5], "0.02 × toll"),
    ],
)
def test_tolls_and_lengths_are_added_by_their_factors(read, tags, factors, costs, note):
    game = read(f"{tags}\n{TOLLED}", unit=10, **factors)
    assert [link.cost(1) for link in game.resources.values()] == costs
    assert re.search(note, read.notes[-1])


def test_a_toll_is_added_to_a_fractional_power(read):
    game = read(network("1 2 100 1 10 1 1.5 0 7 1"), "Origin 1\n2:2400;", unit=1, toll_factor=2)
    assert game.resources["1-2"].cost(25) == 10 * (1 + Fraction(1, 8)) + 14


def test_a_toll_rate_keeps_the_tolls_apart_from_the_time(read):
    game = read(f"<TOLL FACTOR> 0.1\n<DISTANCE FACTOR> 2\n{TOLLED}", unit=10, toll_rate="0.02")
    assert [(link.cost(1), link.toll) for link in game.resources.values()] == [(5 + 6, 18), (16 + 2, 0)]
    assert read.notes[1:] == [
        "The toll rate takes the place of the file's <TOLL FACTOR>.",
        "Each link costs its time + 2 × length.",
        "The game's toll is 0.02 × the file's on 1 link. It sways routes, and counts as revenue "
        "and not as time.",
    ]
    assert read() == read(toll_rate=1)
    assert "No link has a toll" in read.notes[-1]


def test_a_heading_that_names_every_column_gives_their_order(read):
    heading = "~ init_node term_node capacity free_flow_time length b power speed lanes ;\n"
    assert read(heading + network("1 2 10 3 5 0 1 0 2 ;"), toll_factor=1).resources["1-2"].cost(1) == 3
    assert "no column of tolls" in read.notes[-1]


USUAL = "~ init_node term_node capacity length free_flow_time b power"


@pytest.mark.parametrize(
    ("heading", "rest", "note"),
    [
        (USUAL.replace("capacity", "capacity (per lane)") + " lanes", "2", "not used: 'lanes'"),
        (USUAL.replace("capacity", "capacity (per lane)"), "", "Line 1 speaks of a capacity per lane"),
        ("<ORIGINAL HEADER>~ Capacity (veh/h/ln)", "", "capacity per lane"),
        (USUAL.replace("capacity", "capacity (1000 veh)"), "", "says '(1000 veh)'"),
        (USUAL + " speed toll link_type lanes", "50 0 1 2", "not used: 'lanes'"),
        (USUAL + " toll", "9 0 0", "have a toll, of up to 9"),
        ("", "50 0 1 2", "not used: column 11"),
        ("~ init term fftt length capacity", "", "usual order was read"),
        (USUAL.replace("b power", "power b") + "\n" + USUAL, "", "Line 2 was followed"),
        ("<UNDIRECTED>", "", "not used: <UNDIRECTED>."),
    ],
)
def test_what_a_network_file_holds_beyond_the_formula_is_reported(read, heading, rest, note):
    game = read(f"{heading}\n" + network(f"1 2 10 3 5 2 1 {rest} ;"), unit=10)
    assert game.resources["1-2"].cost(1) == 5 * (1 + 2)
    assert any(note in text for text in read.notes)


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Init node  Term node  Free Flow Time  Length  Capacity  B  Power", "1 2 5 3 10 2 1"),
        ("link_id, from, to, cap, fft, alpha, beta", "7 1 2 10 5 2 1"),
        ("A B fftt distance capacity alpha beta", "1 2 5 3 10 2 1"),
    ],
)
def test_other_wordings_of_a_heading(read, heading, row):
    assert read(f"~ {heading}\n" + network(row), unit=10).resources["1-2"].cost(1) == 5 * (1 + 2)


def test_a_node_that_lacks_a_coordinate_is_left_unplaced(read):
    game = read(nodes=NODES.replace("2\t10", "2\tnan"))
    assert [(node.x, node.through) for node in game.nodes.values()][:2] == [(0, False), (None, False)]
    assert "no place on the map: 2." in read.notes[-1]


def test_without_on_note_a_lost_trip_is_logged(read, tmp_path, caplog):
    read(trips="Origin 1\n2 : 1000; 3 : 1;")
    read_tntp(tmp_path / "town_net.tntp", tmp_path / "town_trips.tntp", unit=100)
    assert "1 of 2 trips were rounded to no follower" in caplog.text


def test_without_on_note_what_is_ignored_is_logged(read, tmp_path, caplog):
    read(TOLLED)
    read_tntp(tmp_path / "town_net.tntp", tmp_path / "town_trips.tntp")
    assert ["toll" in message for message in caplog.messages] == [True]


def test_trips_with_no_route_can_be_skipped(read):
    game = read(trips="Origin 1\n2 : 300; 77 : 40;\nOrigin 2\n1 : 60;", skip_unreachable=True)
    assert [(c.name, c.count) for c in game.followers] == [("1:2", 3)]
    assert read.notes[0] == (
        "Skipped 2 of 3 trips for having no route, with 100 vehicles (25.00% of the demand): "
        "2:1 (60), 1:77 (40)."
    )


def test_the_game_keeps_its_unit(read):
    assert (read().unit, read().to_dict()["version"], read(unit=1).to_dict()["version"]) == (100, 2, 1)


def test_demand_is_rounded_by_largest_remainders(read):
    net = network(*(f"1 {head} 1 0 1 0 0" for head in range(2, 6)))
    game = read(net, "Origin 9\nOrigin 1\n1:7; 5 : 14; 4:14.0;\n2 :4.5;3: 0.5", unit=10)
    # 33 vehicles make 3 followers. The whole parts give 2, and 4.5 is the largest remainder.
    assert [(c.name, c.count) for c in game.followers] == [("1:2", 1), ("1:4", 1), ("1:5", 1)]
    assert "moved 14 vehicles" in read.notes[0]
    assert read.notes[1].startswith("1 of 4 trips")
    assert read.notes[2].startswith("7 vehicles stay in their own zone")


def test_a_wrong_total_is_reported(read):
    read(trips=TRIPS.replace("FLOW> 1020", "FLOW> 2040"))
    assert "is 2040, but the trips add up to 1020" in read.notes[0]


def test_very_varied_capacities_are_rounded(read, monkeypatch):
    monkeypatch.setattr(times, "_EXACT_BITS", 20)
    assert read(network("1 2 7001 0 1 1 2")).resources["1-2"].cost(7) == pytest.approx(1 + (700 / 7001) ** 2)
    assert "15 digits" in read.notes[-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"net": TRIPS, "trips": NET}, "net.tntp: This is a trips file.*swapped"),
        ({"trips": NET}, "trips.tntp: This is a network file.*swapped"),
        ({"net": NODES}, "no <NUMBER OF LINKS>"),
        ({"trips": NODES}, "line 1 .*starts with"),
        ({"trips": ""}, 'no "Origin" line'),
        ({"net": NET.replace("LINKS> 5", "LINKS> 6")}, "is 6, and the file holds 5"),
        ({"net": NET.replace("\t25\t", "\t-25\t")}, "line 12: free_flow_time is '-25', which is negative"),
        ({"net": NET.replace("0.15", "0,15")}, "line 12: b is '0,15'"),
        ({"net": NET.replace("2000", "2 000")}, "line 12 has 8 values"),
        ({"net": NET.replace("2000", "0")}, "line 12: capacity is 0"),
        ({"net": network("1 2 1 0 1 1")}, "line 2 has 6 values"),
        ({"net": network("1 2 1e-9 0 1 1 60.5")}, r"1-2.cost reaches about 10\^729 at 11,.*Check its scale"),
        ({"toll_factor": 1, "toll_rate": 1}, "charge each toll twice"),
        (
            {"net": "~ init term capacity length fftt b speed\n" + network("1 2 1 0 1 1 1")},
            "line 1 names no column power, and has 'speed' in its usual place. Correct",
        ),
        ({"toll_rate": -1}, "The toll rate is -1"),
        (
            {"net": network("1 2 1 0 1 1 1 0 -9"), "toll_rate": 1},
            "line 2: the toll and length make the cost -8",
        ),
        ({"net": network("1 2 1e-900 0 1 1 1.5")}, "too many digits"),
        (
            {"net": network("1 2 1 0 1 1 1 0 -9"), "toll_factor": 1},
            "line 2: the toll and length make the cost -8",
        ),
        ({"net": network("1 2 1 0 1 1 1 0 free"), "toll_factor": 1}, "line 2: toll is 'free'"),
        ({"net": network("1 2 1 0 inf 1 1")}, "line 2: free_flow_time is 'inf'.*remove its row"),
        ({"net": network("1 2 n/a 0 1 1 1")}, "line 2: capacity is 'n/a'.*set b to 0"),
        ({"net": "<TOLL FACTOR> x\n" + NET}, "<TOLL FACTOR> is 'x'"),
        ({"distance_factor": -1}, "The distance factor is -1"),
        ({"net": network("1 2 1 0 1 1 1e900")}, "power is"),
        ({"net": network("1 2 1e-900 0 1 1 60")}, "too many digits"),
        (
            {"trips": "Origin 2\n1 : 5;"},
            "trips.tntp: 5 vehicles travel from 2 to 1.*unreachable.*--skip-unreachable",
        ),
        ({"net": NET.replace("NODE> 3", "NODE> 5")}, "unreachable"),
        ({"trips": "Origin 1\n2 : 5; 2 : 6;"}, "line 2 repeats the trip from 1 to 2"),
        ({"trips": "Origin 1\n2 : 5 3 : 6;"}, "line 2 holds"),
        ({"trips": "Origin 1\n2 : -5;"}, "negative"),
        ({"leader": (2, 1)}, "leader has no route from '2' to '1'"),
        ({"leader": (1, 99)}, "leader.destination is '99'"),
        ({"leader": (1, 1)}, "the origin itself"),
        ({"leader": "1:2"}, "leader is '1:2'"),
        ({"leader": (1, 2, 3)}, "leader has 3 entries"),
        ({"unit": 0}, "unit is 0"),
        ({"unit": "1e-20"}, "larger unit"),
        ({"nodes": NODES.replace("\n4\t", "\n5\t")}, "Node 4 of the network is missing"),
        ({"nodes": NET}, "node.tntp: line 11 has 7 values"),
    ],
)
def test_bad_input(read, arguments, message):
    with pytest.raises(GameError, match=message):
        read(**arguments)


def test_damaged_files_give_a_game_or_a_game_error(read):
    pieces = [
        "",
        " ",
        "\n",
        ";",
        ":",
        "~",
        "<",
        ">",
        "-",
        ".",
        "0",
        "9",
        "e999",
        "e-999",
        "/0",
        "nan",
        "²",
        "Origin",
    ]
    outcomes = set()
    for seed in range(400):
        rng, texts = random.Random(seed), [NET, TRIPS, NODES]
        for _ in range(rng.randint(1, 3)):
            k = rng.choice([0, 0, 1, 2])
            at = rng.randrange(len(texts[k]))
            texts[k] = texts[k][:at] + rng.choice(pieces) + texts[k][at + rng.randint(0, 2) :]
        try:
            outcomes.add(type(read(*texts[:2], nodes=texts[2])))
        except GameError:
            outcomes.add(GameError)
    assert outcomes == {Game, GameError}
