"""Every answer is saved in every container, and comes back."""

import csv
import json
from dataclasses import dataclass, field
from fractions import Fraction

import pytest
from exhibits import DEMO, PIGOU
from networks import random_network
from openpyxl import load_workbook
from support import random_game

import firstmover
from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Resource,
    anarchy,
    check,
    compare,
    equilibria,
    evaluate,
    nash,
    read_answer,
    read_result,
    solve,
    steer,
    tolls,
    write_answer,
)
from firstmover.formats.answers import read_document
from firstmover.model.answer import Answer
from firstmover.solving.answers.kinds import KINDS, Kind
from firstmover.solving.answers.shapes import Nested, Shape, Tabled, Value

every_container = pytest.mark.parametrize("name", ["answer.json", "answer.xlsx", "answer"])
TIED = Game({"a": 1, "b": 1}, ["a", "b"], [FollowerClass("c", 11, ["a", "b"])])


def every_answer(game, **options):
    options |= {"workers": 1}
    result = solve(game, workers=1)
    prices = anarchy(game, result, **options)
    return [
        *(solve(game, **options), evaluate(game, result, **options), compare(game, **options)),
        *(nash(game, **options), nash(game, next(iter(game.resources)), **options)),
        *(steer(game, "1/2", "controlled", strategy=result, **options), steer(game, 0, **options)),
        *(prices, prices.optimum, prices.worst),
        tolls(game, **options),
    ]


def reopened(answer, path, game=None):
    write_answer(answer, path, game)
    return read_answer(path)


def table(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@every_container
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("draw", [random_network, lambda seed, **keys: random_game(seed, "huge", **keys)])
def test_every_answer_comes_back(draw, seed, name, tmp_path, caplog):
    game = draw(seed, richer=True)
    for k, answer in enumerate(every_answer(game)):
        again = reopened(answer, tmp_path / f"{k}-{name}")
        assert (type(again), again, again.role) == (type(answer), answer, answer.role)
        assert check(game, again) == check(game, read_document(tmp_path / f"{k}-{name}", None)) == []
        assert again.tables(game).resources.equals(answer.tables(game).resources)
    assert not caplog.text


@every_container
def test_so_does_one_that_found_nothing_and_one_without_followers(name, tmp_path):
    for k, answer in enumerate([*every_answer(DEMO, time_limit=0), *every_answer(Game({"a": 1}, ["a"]))]):
        assert reopened(answer, tmp_path / f"{k}-{name}") == answer
    assert reopened(equilibria(DEMO, "Market", time_limit=0), tmp_path / name).strategy == ((("Market",), 1),)


@every_container
def test_an_empty_cell_is_checked_as_null(name, tmp_path):
    free = Game({"a": 0}, None, [{"count": 1, "actions": ["a"]}])  # an optimum of 0 has no price of anarchy
    write_answer(anarchy(free), tmp_path / name)
    assert check(free, read_document(tmp_path / name, None)) == []


@every_container
def test_parts_that_do_not_exist_stay_absent(name, tmp_path):
    # She wants the follower's company, and the follower wants to be alone.
    desk = Resource([1, 2], leader_cost=[2, 1])
    ways = compare(Game({"a": desk, "b": desk}, ["a", "b"], [FollowerClass("c", 1, ["a", "b"])]))
    again = reopened(ways, tmp_path / name)
    assert (again, again.uncommitted_exists, again.uncommitted_best) == (ways, False, None)
    assert again.safest.role == "safest"


@every_container
def test_a_list_comes_back_in_order_and_complete(name, tmp_path):
    listed = reopened(equilibria(TIED, "a"), tmp_path / name)
    assert (len(listed), listed.complete, list(listed)) == (12, True, list(equilibria(TIED, "a")))
    assert check(TIED, listed) == []
    assert listed.tables(TIED).summary.loc[0, ["count", "complete"]].tolist() == [12, True]
    assert "missed no equilibrium" in listed._repr_html_()
    assert reopened(listed, tmp_path / name, TIED) == listed


@every_container
def test_a_list_that_was_begun_or_copied_is_not_called_complete(name, tmp_path):
    first = next(begun := equilibria(TIED))
    for given, count in ((begun, 11), (list(equilibria(TIED)), 12), (first, 1)):
        listed = reopened(given, tmp_path / name)
        assert (len(listed), listed.complete) == (count, False)
    with pytest.raises(GameError, match="all been read already"):
        write_answer(begun, tmp_path / name)
    assert list(read_answer(tmp_path / name)) == [first]


def test_a_list_too_long_for_tables_is_refused_early(tmp_path, monkeypatch):
    monkeypatch.setattr("firstmover.formats.answers.MAX_ROWS", 11)
    with pytest.raises(GameError, match=r"at most 5 equilibria.*Write \.json"):
        write_answer(equilibria(TIED), tmp_path / "list.xlsx")


@pytest.mark.parametrize("name", ["answer.xlsx", "answer"])
def test_names_stay_text(name, tmp_path):
    names = [
        "=1+1",
        "@SUM(A1)",
        "-2",
        "1-2",
        "a | b",
        " x",
        "_x000D_",
        "TRUE",
        "case",
        "x" * 1500,
        "y" * 1500,
    ]
    links = {name: Resource([1, 2, 3], tail=name, head="=end") for name in names}
    game = Game(links, [names], [FollowerClass("=cmd|' /C calc'!A0", 2, [names, names[:1]])])
    for k, answer in enumerate([anarchy(game, names), steer(game, 1), nash(game, names[0])]):
        path = tmp_path / f"{k}-{name}"
        assert reopened(answer, path) == answer
        if path.is_dir():
            cells = [cell for file in path.iterdir() for row in table(file) for cell in row.values()]
            assert "[=1+1]" in cells and not any(cell.startswith(("=", "@", "+", "-")) for cell in cells)
        else:
            cells = [cell for sheet in load_workbook(path) for row in sheet.rows for cell in row]
            assert {cell.data_type for cell in cells if cell.value is not None} == {"s", "n"}


def test_every_table_says_what_is_in_players_and_what_in_vehicles(tmp_path):
    write_answer(steer(PIGOU, {"cars": 2}), tmp_path)
    tables = {path.stem: table(path) for path in tmp_path.iterdir() if path.stem != "commitment"}
    assert all("One player stands for 100 vehicles" in rows[0]["notes"] for rows in tables.values())
    assert [tables["result"][0][key] for key in ("cost", "cost over vehicles")] == ["12", "1200"]
    assert [tables["controlled"][0][key] for key in ("action", "count", "vehicles")] == ["ring", "2", "200"]
    assert [(row["load"], row["vehicles"]) for row in tables["loads"] if not row["case"]] == [
        ("2", "200")
    ] * 2
    assert [row["controlled flow"] for row in tables["link_flows"]] == ["0", "200"]
    summary, _, classes = steer(PIGOU, {"cars": 2}).tables()
    assert summary.vehicles_per_player[0] == 100
    assert classes.loc[0, ["count", "vehicles", "total_cost_over_vehicles"]].tolist() == [4, 400, 1200]


def test_what_one_follower_pays_is_not_multiplied_by_the_unit(tmp_path):
    write_answer(nash(PIGOU, "lane"), tmp_path)
    (row,) = table(tmp_path / "result.csv")
    assert row["cost"] == "3" and "cost over vehicles" not in row


def test_an_answer_from_a_file_gets_its_links_from_the_game_given(tmp_path):
    answer = reopened(anarchy(PIGOU), tmp_path / "answer.json")
    write_answer(answer, tmp_path / "tables", PIGOU)
    lane = [row for row in table(tmp_path / "tables" / "link_flows.csv") if row["link"] == "lane"]
    assert [(row["case"], row["time"]) for row in lane] == [("optimum", "2"), ("best", "3"), ("worst", "4")]
    slower = Game({**PIGOU.resources, "ring": Resource(5, tail="s", head="t")}, None, PIGOU.followers)
    with pytest.raises(GameError, match="does not fit this game"):
        write_answer(answer, tmp_path / "tables", slower)


def test_a_folder_keeps_another_kind_of_answer_and_the_users_own_files(tmp_path):
    write_answer(first := nash(PIGOU), tmp_path / "out")
    with pytest.raises(GameError, match="holds the answer of nash"):
        write_answer(anarchy(PIGOU), tmp_path / "out")
    assert read_answer(tmp_path / "out") == first
    (tmp_path / "cases.csv").write_text("mine")
    with pytest.raises(GameError, match=r"already holds cases\.csv"):
        write_answer(anarchy(PIGOU), tmp_path)


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("cases", "\nworst,", "\nwurst,", "no row for the case worst"),
        ("cases", "\nworst,", "\nbest,", "cases.csv, cell A4 repeats 'best'"),
        ("cases", "best,optimal", "best,optimum", "cases.csv, cell B3 is 'optimum'. Did you mean 'optimal'"),
        ("cases", ",13,13,1300,", ",,13,1300,", "best: cost is null, but status is 'optimal'"),
        ("cases", ",proof,", ",notes 2,", "cases.csv has no column 'proof'"),
        ("loads", "worst,lane", "wurst,lane", "cell A6 is 'wurst', which is no case.*'worst'"),
        ("loads", "worst,lane", ",lane", "cell A6 gives no case"),
        ("loads", "worst,lane", "worst,ring", "cell B7 repeats 'ring'"),
        ("configuration", "worst,cars,lane,4", "worst,cars,lane,4.5", "cell D6 is '4.5'"),
        ("commitment", "decimal\n", "decimal\nbest,lane,1,1\n", "'best', which has no such rows"),
        ("result", "firstmover-anarchy", "", "gives no format, so this was read as the answer of solve"),
        ("result", "anarchy,1", "anarchy,2", "Upgrade firstmover"),
        ("result", "-anarchy", "-anarchi", "format is 'firstmover-anarchi'"),
    ],
)
def test_a_damaged_table_is_refused_by_its_cell(file, old, new, words, tmp_path):
    write_answer(anarchy(PIGOU), tmp_path)
    text = (path := tmp_path / f"{file}.csv").read_text()
    path.write_text(text.replace(old, new))
    with pytest.raises(GameError, match=words):
        read_answer(tmp_path)


@pytest.mark.parametrize(
    ("ask", "change", "words"),
    [
        (nash, {"followers": None}, "followers is null, but status is 'optimal'"),
        (nash, {"status": "unknown"}, "cost is 13, but status is 'unknown'. Write null"),
        (nash, {"costs": 1}, "unknown key 'costs'. Did you mean 'cost'"),
        (nash, {"class_costs": {"cars": {"total": 1}}}, 'class_costs.cars has no "mean"'),
        (nash, {"loads": [1]}, "loads is a list. Write an object with an entry for each resource"),
        (nash, {"format": "firstmover-game"}, "the game comes before"),
        (anarchy, {"best": None}, "best: The answer is null"),
        (equilibria, {"count": 3}, "count is 3, but the list has 2"),
        (equilibria, {"complete": "yes"}, "complete is 'yes'. Write true or false"),
    ],
)
def test_a_damaged_object_is_refused_by_its_key(ask, change, words, tmp_path):
    write_answer(ask(PIGOU), path := tmp_path / "answer.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(GameError, match=f"answer.json: .*{words}"):
        read_answer(path)


def test_what_is_no_answer_is_refused_and_the_old_file_stays(tmp_path):
    write_answer(first := nash(PIGOU), path := tmp_path / "answer.json")
    mixed = [*equilibria(TIED, "a"), *equilibria(TIED, "b")]
    for given in (PIGOU, "answer.json", first.to_dict(), [first], [*equilibria(PIGOU), 3], mixed):
        with pytest.raises(GameError, match=r"not an answer|another commitment"):
            write_answer(given, path)
    assert read_answer(path) == first and list(tmp_path.iterdir()) == [path]
    with pytest.raises(GameError, match=r"the answer of nash.*read_answer"):
        read_result(path)


def test_every_question_has_an_entry():
    questions = {"solve", *firstmover._QUESTIONS} - {"check"}
    assert questions <= {kind.question for kind in KINDS}


@dataclass(frozen=True)
class Novel(Answer):
    rows: tuple = ()
    fees: dict = field(default_factory=dict)

    def to_dict(self):
        rows = [{"action": list(row["action"]), "share": row["share"]} for row in self.rows]
        fees = {name: str(fee) for name, fee in self.fees.items()}
        return {"format": "firstmover-novel", "version": 1, "rows": rows, "fees": fees}


@every_container
def test_a_new_kind_needs_only_its_entry(name, tmp_path):
    row = Shape("", dict, {"action": Value("action"), "share": Value("float")})
    fees = Tabled("fees", {"resource": Value("name"), "fee": Value("number")}, keyed=True)
    shape = Shape("firstmover-novel", Novel, {"rows": Nested(row, many=True), "fees": fees})
    answer = Novel(({"action": ("a", "b + c"), "share": 1 / 3},), {"a": Fraction(1, 3)})
    KINDS.append(Kind("novel", Novel, shape, lambda game, document: iter(["Wrong."])))
    try:
        assert reopened(answer, tmp_path / name) == answer
        assert check(DEMO, answer) == ["Wrong."]
    finally:
        KINDS.pop()
