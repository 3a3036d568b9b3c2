"""Tables as people type them and spreadsheets save them."""

import datetime
import re
import zipfile
from fractions import Fraction

import openpyxl
import pytest

from firstmover import FollowerClass, Game, GameError, Steps, read_game

FILES = {
    "costs": "resource,form,value 1,value 2\ncafé,steps,2.5,1.125\nb,constant,4,\n",
    "followers": "class,count,actions\nvélos,3,café | café + b\n",
    "leader": "actions\ncafé | b\n",
}
GAME = Game(
    {"café": Steps([2.5, 1.125]), "b": 4}, ["café", "b"], [FollowerClass("vélos", 3, ["café", ["café", "b"]])]
)


def read_csv(folder, encoding="utf-8", **changed):
    for name, text in (FILES | changed).items():
        (folder / f"{name}.csv").write_bytes(text.encode(encoding))
    return read_game(folder)


def shout(text):
    header, rest = text.split("\n", 1)
    return f" {header.upper().replace(' ', '_').replace(',', ' , ')} \n{rest}"


HABITS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "semicolons": lambda text: text.replace(",", ";").replace(".", ","),
    "separator line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "headers": shout,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n,,,\n\n"),
    "title": lambda text: "Our plan; 2024, draft\nMade by,Ann\n\n" + text,
    "margin": lambda text: re.sub(r"(?m)^(?=.)", ",", text),
    "quotes": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
    "spaces": lambda text: text.replace(",", "\xa0, "),
    "notes": lambda text: text.replace("\n", ",notes\n"),
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_habits_change_nothing(tmp_path, habit, encoding):
    assert read_csv(tmp_path, encoding, **{name: HABITS[habit](text) for name, text in FILES.items()}) == GAME


def test_other_ways_to_lay_out_the_same_game(tmp_path):
    costs = "Resources\n2,1,Form,Name\n,2.5,Steps,café\n,1.125,continued,\n,4,constant,b\n"
    followers = "class,count,action\nvélos,3,café\n,,café+b\nvélos,,café\n"
    assert read_csv(tmp_path, costs=costs, followers=followers, leader='action\n"cafe\u0301\nb"\n') == GAME
    (tmp_path / "leader.csv").rename(tmp_path / "Leader.txt")
    assert read_game(tmp_path) == GAME


def test_sheets_exported_under_the_name_of_their_book(tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"Plan-B - {name}.csv").write_text(text, encoding="utf-8")
    assert read_game(tmp_path) == GAME


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(text, "1234.5") for text in ("1,234.5", "1.234,5", "1 234,5", "1'234.5", "$1,234.50", "1234,5 €")],
        *[(text, "1234567") for text in ("1,234,567", "1.234.567", "12,34,567", "1,234567E+06")],
        *[
            ("−２", "-2"),
            ("($2.5)", "-2.5"),
            ("-$2", "-2"),
            ("0,125", "1/8"),
            ("10/3", "10/3"),
            ("-3 1/3", "-10/3"),
            ("[1.234]", "1.234"),
        ],
    ],
)
def test_numbers_with_one_reading(tmp_path, text, number):
    game = read_csv(tmp_path, costs=f"resource;cost\ncafé;{text}\nb;1\n")
    assert game.resources["café"].cost(9) == Fraction(number)


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        (
            'resource,cost\ncafé,"1,234"\nb,2.5',
            "cell B2 is '1,234', which is ambiguous.*1234 for thousands, or else .1.234",
        ),
        ("resource;cost\ncafé;1,234\nb;2", "cell B2 .* ambiguous"),
        ("resource;cost\ncafé;1.234\nb;2,5", "cell B2 .* ambiguous"),
        *[(f"resource,cost\nb,{d}", "cell B2 .* a date") for d in ("10-Mar", "Oct-03", "3/10/2024", "02/01")],
        ("resource,cost\nb,5%", "cell B2 .* a percentage"),
        ("resource,cost\nb,3 min", "cell B2 .* not a finite number"),
        ("resource,cost\nb,$1\ncafé,€1", "cell B3 is in €"),
        ("resource,cost\nb,2,5", "cell C2 is '5', under no header"),
        ("resource,1,2,3\nb,1,234,5,\ncafé,1,2,3", "cell B2 starts '1,234', which is ambiguous"),
        ("resource,1,2,3\nb,1,,3", "cell C2 is empty, but values follow"),
        ("resource,0,1\nb,1,2", "cell B1 numbers its column 0"),
        ("resource,cost,value\nb,1,2", "cell C1 repeats the column"),
        ("resource,cost,leader cost\nb,1,2", "cell C1 is the unknown column"),
        ("resource,cost\nb,1\nb,2", "cell A3 repeats 'b' from row 2"),
        ("resource,paid by,cost\nb,leader,1", "row 2 gives only the leader's cost"),
        ("resource,form,1,2\nb,,1,2", "cell B2 gives no form"),
        ("resource,form,1,2\nb,step,1,2", "cell B2 .* Did you mean 'steps'"),
        ("resource,form,1,2\nb,constant,1,2", "cell D2 is a second value"),
        ("resource,form,1\nb,continued,1", "cell B2 continues no list"),
        ("resource,1,2\ncafé,1,\nb,1,2", "row 2: resources.café.cost has 1 entry(?s:.*)the form steps"),
        ('resource,cost\n"b,1', "row 2 is not valid CSV"),
        ("b,1", "has no header"),
    ],
)
def test_doubtful_costs_are_refused_with_their_cell(tmp_path, costs, message):
    with pytest.raises(GameError, match=f"costs.csv,? {message}"):
        read_csv(tmp_path, costs=costs)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"followers": "count,actions\n1.000,b"}, "followers.csv, cell A2 .* ambiguous"),
        ({"followers": "class,count,actions\nx,,b"}, "cell B2 gives no count"),
        ({"followers": "class,count,actions\nx,1,b\nx,1,café"}, "cell A3 repeats 'x'"),
        ({"followers": "a,1,b\nclass,count,actions\nx,1,b"}, "row 1 looks like data"),
        ({"leader": "b\nactions\ncafé"}, "row 1 looks like data"),
        ({"leader": "actions\ncafe"}, "leader.csv, cell A2 names the unknown resource 'cafe'. Did you mean"),
        ({"leader": 'actions\n"café, b"'}, r"Put \| between actions"),
        ({"leader": ""}, "leader.csv has no header"),
        ({"leader": "actions\nb +"}, "cell A2 .* lacks a name"),
        ({"leader": "actions\nb || café"}, "cell A2 .* lacks a name"),
        ({"leader": "actions,origin,destination\nb,x,y"}, "both a trip and another choice"),
        ({"costs": "resource,cost\nb,1\ncafé,1\ncafé + b,1"}, "followers.csv, cell C2 is ambiguous"),
        ({"game": "format,version,novelty\nfirstmover-game,4,x", "costs": "new"}, "Upgrade firstmover"),
        ({"resources": FILES["costs"]}, "Both 'costs.csv' and 'resources.csv'"),
    ],
)
def test_doubtful_players_are_refused(tmp_path, files, message):
    with pytest.raises(GameError, match=message):
        read_csv(tmp_path, **files)


def workbook(path, value, style="General", merge=None, xml=()):
    """A workbook whose only cost stands in B3, with replacements in its XML."""
    book = openpyxl.Workbook()
    book.active["A1"] = "=1/0"  # other sheets are not read
    costs = book.create_sheet(" Costs")
    for row in ([datetime.date(2024, 1, 2)], ["Resource", "Cost"], [7, value]):
        costs.append(row)
    costs["B3"].number_format = style
    if merge:
        costs.merge_cells(merge)
    book.create_sheet("FOLLOWERS").append(["count", "actions"])
    book["FOLLOWERS"].append([2.0, 7])
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            for old, new in xml:
                text = re.sub(old, new, text)
            archive.writestr(name, text)
    return path


EMPTY = r"<v ?/>|<v></v>"


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ({"value": 1.234, "style": "#,##0.0"}, "1.234"),
        ({"value": 1.1, "xml": [("<v>1.1</v>", "<v>1.1000000000000001</v>")]}, "1.1"),
        ({"value": "2,5"}, "2.5"),
        ({"value": 5, "style": '0"%"'}, "5"),
        ({"value": "=10/3"}, "10/3"),
        ({"value": 10 / 3, "style": "# ?/?"}, "10/3"),
        ({"value": "=0.1+0.2", "xml": [(EMPTY, "<v>0.30000000000000004</v>")]}, "0.3"),
        ({"value": "=1-1", "xml": [(EMPTY, "<v>0</v>"), ('fullCalcOnLoad="1"', "")]}, "0"),
        ({"value": 3, "xml": [('dimension ref="[^"]*"', 'dimension ref="A1:A1"')]}, "3"),
        ({"value": 3, "xml": [('dimension ref="[^"]*"', 'dimension ref="A1:XFD1048576"')]}, "3"),
    ],
)
def test_workbook_cells_with_one_reading(tmp_path, cell, number):
    game = read_game(workbook(tmp_path / "g.xlsx", **cell))
    assert game == Game({"7": number}, None, [{"count": 2, "actions": ["7"]}])


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ({"value": datetime.date(2024, 3, 10), "style": "d-mmm"}, "2024-03-10, a date"),
        ({"value": 0.05, "style": "0%"}, "formatted as a percentage"),
        ({"value": "=A3*2"}, "a formula with no saved value"),
        ({"value": "=A3*2", "xml": [(EMPTY, "<v>0</v>")]}, "a formula with no saved value"),
        ({"value": "#DIV/0!"}, "the error #DIV/0!"),
        ({"value": "1,234"}, "'1,234', which is ambiguous"),
        ({"value": True}, "'True', not a finite number"),
        ({"value": 1, "merge": "B3:B4"}, "merged"),
    ],
)
def test_doubtful_workbook_cells_are_refused_with_sheet_and_cell(tmp_path, cell, message):
    with pytest.raises(GameError, match=f"g.xlsx: sheet +Costs, cell B3 is {message}"):
        read_game(workbook(tmp_path / "g.xlsx", **cell))


@pytest.mark.parametrize(("data", "message"), [(b"a,b", "not an .xlsx"), (b"\xd0\xcf\x11\xe0", "password")])
def test_what_is_no_workbook_is_refused(tmp_path, data, message):
    (tmp_path / "g.xlsx").write_bytes(data)
    with pytest.raises(GameError, match=message):
        read_game(tmp_path / "g.xlsx")
