"""Tables as people lay them out: their own words, money, totals and other sheets."""

import datetime
import re
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from firstmover import FollowerClass, Game, GameError, read_game, write_game

FAULTS = Path(__file__).parents[1] / "faults"
USERS = [FollowerClass("users", 3, ["A", "B"])]
CLEAN = Game({"A": [10, 20, 30, 40], "B": [15, 18, 25, 50]}, ["A", "B"], USERS)
ROWS = "\nA,10,20,30,40\nB,15,18,25,50\n"
FILES = {
    "costs": "resource,1,2,3,4" + ROWS,
    "followers": "class,count,actions\nusers,3,A | B",
    "leader": "actions\nA | B",
}


@pytest.fixture
def read(tmp_path):
    def read(**changed):
        for name, text in (FILES | changed).items():
            if text is not None:
                (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        return read_game(tmp_path)

    return read


@pytest.mark.parametrize(
    ("name", "game", "warning"),
    [
        ("worded-headers.xlsx", CLEAN, ""),
        ("leader-sheet.xlsx", CLEAN, ""),
        ("totals-row.xlsx", CLEAN, "sheet costs, row 4 is labelled 'Total'"),
        ("accounting", Game({"A": [0, 20, 30, 1000], "B": [15, 18, 25, 50]}, ["A", "B"], USERS), ""),
        ("no-break-space", Game({"edge north": 1}, None, [FollowerClass("u", 1, ["edge north"])]), ""),
        ("gbk", Game({"北京": 1, "上海": 2}, ["北京"], [FollowerClass("users", 3, ["北京", "上海"])]), "936"),
    ],
)
def test_samples_read_like_the_clean_file(caplog, name, game, warning):
    assert read_game(FAULTS / name) == game
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("bare-thousands", "cell D2 starts '1,000', which is ambiguous"),
        ("count-1000.xlsx", r"cell B2 is '1,000'.* Write 1000 for thousands, or else 1\.$"),
        ("durations.xlsx", "cell B2 is 00:20:00, a time or a duration.*plain number"),
        (
            "server-header.xlsx",
            "If 'Server' in cell A1 is that column, rename it resource.*firstmover template",
        ),
        (
            "one-sheet.xlsx",
            "(?s)'Sheet1'.*Missing: costs.*Missing: followers.*Missing: leader.*firstmover template",
        ),
    ],
)
def test_samples_get_true_advice(name, message):
    with pytest.raises(GameError, match=message) as caught:
        read_game(FAULTS / name)
    assert "paid by" not in str(caught.value)


@pytest.mark.parametrize(
    "wording",
    [
        *("{} users", "Cost ({} players)", "Load = {}", "n={}", "Delay with {} cars (ms)", "Value #{} [€]"),
        *(
            *(
                "{} user(s)",
                "CostAt{}Users",
                "c({})",
                "{}.0",
                "Avg delay w/ {} jobs",
                "Cost in EUR at {} users",
            ),
            *("Cost when shared by {}", "Cost if {} people use it"),
            "Cost per user at load {}",
            "Cost\xa0for {} jobs in $",
            '"Latency when there are\n{} clients"',
        ),
    ],
)
def test_worded_loads(read, wording):
    assert read(costs="Resource name," + ",".join(map(wording.format, range(1, 5))) + ROWS) == CLEAN


@pytest.mark.parametrize(
    "files",
    [
        {"costs": "Resource ID,One user,Two users,Three users,Four users" + ROWS},
        {"followers": "Class name,Number of users,Allowed resources,Notes (optional)\nusers,3,A | B,x"},
        {"followers": "Number of users\nUser group,# users,Choices\nusers,3,A | B"},
        {"leader": "Leader's actions\nA | B"},
        {"leader": "Leader actions\nactions\nA | B"},
        {"leader": None, "3. Leader choices": "Options\nA\nB"},
        {"costs": None, "Resource costs": FILES["costs"], "notes on costs": "x", "README": "x"},
        {
            "costs": "ResourceID,1,2,3,4" + ROWS,
            "followers": "ClassName,NumUsers,AllowedActions\nusers,3,A | B",
        },
        {"followers": "Type,Users,Can choose from\nusers,3,A | B"},
        {"followers": "Followers,Size,Resources\nusers,3,A | B"},
        {"followers": None, "Users": "User,Quantity,Allowed servers\nusers,3,A | B"},
        {"leader": "Leader\nResource\nA\nB"},
        {"followers": "#,class,count,actions\n1,users,3,A | B"},
        {"costs": ",resource,1,2,3,4\n0,A,10,20,30,40\n1,B,15,18,25,50", "leader": ",actions\n0,A\n1,B"},
        {"costs": ",1,2,3,4" + ROWS},
        {"costs": "resource,1,2,3,4\nA,10,20,30,40\nresource,1,2,3,4\nB,15,18,25,50"},
        {"costs": "Delays\nUsers;A;B\n1;10;15\n2;20;18\n3;30;25\n4;40;50\ncapacity;;unlimited"},
        {"costs": "resource,load,cost\nA,1,10\nB,1,15\nA,2,20\n,3,30\n,4,40\nB,2,18\nB,3,25\nB,4,50"},
    ],
)
def test_worded_headers_and_titles(read, caplog, files):
    assert read(**files) == CLEAN
    assert not caplog.text


@pytest.mark.parametrize(
    ("files", "message"),
    [
        *[
            ({"costs": f"resource,{header}\nA,1\nB,2"}, "cell B1 is the unknown column.*firstmover template")
            for header in (
                "Leader cost at 1 user",
                "Total cost at 1 user",
                "1+ users",
                "Cost at 1 pm",
                "Cost per user",
            )
        ],
        (
            {"costs": "resource,1 user (ms),2 users (s)\nA,1,2"},
            "cell C1 is in s, but costs.csv, cell B1 is in ms",
        ),
        *[
            (
                {"costs": f"resource,{costs}\nB,1", "extra_cost": extra},
                "extra_cost.csv, .* but costs.csv, .*Use one",
            )
            for costs, extra in [
                ("delay (ms)\nA,1", "Latency (s),A,B\nusers,1,2"),
                ("delay (ms)\nA,1", "class,A (s),B (s)\nusers,1,2"),
                ("delay (ms)\nA,1", "class,server,latency (min)\nusers,A,2"),
                ("cost\nA,$1", "class,A,B\nusers,€1,2"),
            ]
        ],
        ({"costs": "resource,0,1\nA,0,1"}, "Nobody pays the cost at load 0, so remove that column"),
        ({"costs": "resource,1,2\nA,1,full"}, "cell C2 is 'full'.*'capacity'"),
        ({"costs": "resource,capacity,cost\nA,n/a,1"}, "cell B2 is 'n/a'. Write a whole number"),
        ({"costs": "resource,load,cost\nA,1,1\nA,3,2"}, "cell B3 is the load 3 of 'A', where 2 is due"),
        ({"costs": "resource,load,1,2\nA,1,1,2"}, "needs one column of costs"),
        ({"costs": "load,A,B\n1,1,2\n2,x,3"}, "cell B3 is 'x'"),
        ({"costs": "load,A,B\n1,1,2\n2,1,000"}, "cell B3 starts '1,000'"),
        ({"costs": "load,A,A\n1,1,2"}, "cell C1 repeats 'A' from column B"),
        (
            {"followers": "class,users,size,actions\nu,3,4,A"},
            "repeats the column 'users': both are read as count",
        ),
        ({"followers": "class,count,Action 1,Action 2\nu,3,A,B"}, "one column 'actions'"),
        ({"followers": ",class,count,actions\n7,u,3,A"}, "cell A2 is '7', under no header"),
        ({"leader": "actions\nA or B"}, r"Put \| between actions"),
        ({"costs": "resource,1 user,5 users\nA,1,2"}, "numbers its column 5"),
        ({"costs": "Host;1 user\nA;1"}, "If 'Host' in cell A1"),
        ({"costs": "resource,cost,capacity (Mbps)\nA,1,2"}, "unknown column.*most followers"),
        ({"followers": "class,count (thousands),actions\nu,3,A"}, "has no header with the column 'count'"),
        ({"followers": "class,count,actions,latency\nu,3,A,1"}, "go in the table extra_cost"),
        ({"followers": "class,count,actions\nu,1,000,A"}, "cell B2 starts '1,000'"),
        ({"followers": 'class,count,actions\nu,"1,250",A'}, r"Write 1250 for thousands\.$"),
        *[
            (
                {"costs": f"resource,form,1,2,3,4\nA,steps,{cells}\nB,steps,1"},
                "cell [CD]2 starts .* ambiguous",
            )
            for cells in ("1,050", "12,000.50", "$5,$1,500", "(1,500)", "1,500 €", "-1,000,000")
        ],
        ({"costs": "resource,cost\nA,1,500\nB,2,500"}, "cell B2 starts '1,500'"),
        ({"costs": "resource,cost\nA,-"}, "a dash, which may mean 0 or no value"),
        *[
            ({"costs": f"resource,cost\nA,{t}"}, "a time or a duration")
            for t in ("0:20", "00:20:00", "1:30 PM")
        ],
    ],
)
def test_what_has_two_meanings_is_refused(read, files, message):
    with pytest.raises(GameError, match=message):
        read(**files)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(text, 0) for text in (" $-   ", " -   € ", " -   ", "£ -")],
        *[
            (text, -20)
            for text in (" $(20.00)", "($20)", "$ -20", "-20,00 €", "€ 20,00-", "–20", "(20,00) zł")
        ],
        *[(text, 20) for text in ("USD 20", "20 kr.", "R$ 20,00", "CHF 20.–", "20\xa0€", "20元")],
    ],
)
def test_accounting_formats(read, text, number):
    assert read(costs=f"resource;cost\nA;{text}\nB;1").resources["A"].cost(1) == number


def test_spaces_that_cannot_be_seen_make_no_other_name(read):
    costs = "resource,from,to,cost\nmain road,old\xa0town,new town,1\nside  road,new\u202ftown,old town,1"
    game = read(
        costs=costs,
        followers="count,origin,destination\n1,old town,new\xa0town",
        leader="actions\nmain\u200b road | side road",
    )
    assert {(link.tail, link.head) for link in game.resources.values()} == {
        ("old town", "new town"),
        ("new town", "old town"),
    }
    assert game.leader.actions == (("main road",), ("side  road",))


def test_totals_are_left_out_and_named(read, caplog):
    costs = "resource,form,1,2,3,4,Sum\nA,table,10,20,30,40,100\nB,table,15,18,25,50,108\n"
    costs += "Grand total:,,25,38,55,90,"
    assert read(costs=costs, followers=FILES["followers"] + "\nTOTAL,3,") == CLEAN
    assert all(place in caplog.text for place in ("costs.csv, row 4", "cell G1", "followers.csv, row 3"))


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        (
            {"costs": FILES["costs"] + "Max,15,20,30,50"},
            "row 4 is labelled 'Max', so it was taken for totals",
        ),
        ({"costs": "Load,A,B,Total\n1,1,1,2\n2,2,2,4\n3,3,3,6\n4,4,4,8"}, "column D is labelled 'Total'"),
        ({"costs": "resource,Cost at 1 user\nA,1\nB,2"}, "read as the cost at every load"),
        ({"costs": "resource,form,1 user,2 users\nA,polynomial,1,2\nB,polynomial,2"}, "the constant term"),
        ({"costs": "resource,1,2,3,4\nA,400,800,1,200\nB,1,2,3,4"}, "'1,200', which was read as two numbers"),
        ({"capacities": "resource,capacity\nA,1"}, "go in the column 'capacity' of costs"),
    ],
)
def test_a_doubtful_reading_is_reported_once(read, caplog, files, warning):
    assert list(read(**files).resources) == ["A", "B"]
    assert [warning in message for message in caplog.messages] == [True]


def test_actions_that_read_like_headers_do_not_make_the_bar_a_separator(tmp_path):
    names = ["first", "count", "type", "actions", "from", "to", "weight"]
    write_game(game := Game(dict.fromkeys(names, 1), names, [FollowerClass("u", 1, names)]), tmp_path)
    assert read_game(tmp_path) == game


@pytest.mark.parametrize("indexed", [False, True])
def test_data_frames_saved_with_their_index(tmp_path, caplog, indexed):
    frames = {
        "costs": pd.DataFrame({"resource": ["A", "B"], 1: [1, 3], 2: [2.5, 4]}),
        "followers": pd.DataFrame({"class": ["u"], "count": [2], "actions": ["A | B"]}),
        "extra_cost": pd.DataFrame({"class": ["u"], "A (ms)": [5], "B (ms)": [6]}),
    }
    with pd.ExcelWriter(tmp_path / "g.xlsx") as book:
        for name, frame in frames.items():
            saved = frame.set_index(frame.columns[0]) if indexed else frame
            saved.to_excel(book, sheet_name=name)
            saved.to_csv(tmp_path / f"{name}.csv")
    game = Game(
        {"A": [1, 2.5], "B": [3, 4]}, None, [FollowerClass("u", 2, ["A", "B"], extra_cost={"A": 5, "B": 6})]
    )
    assert read_game(tmp_path) == read_game(tmp_path / "g.xlsx") == game
    assert not caplog.text


def test_a_count_headed_by_a_number_sign_is_no_row_number(read):
    game = read(followers="#,actions\n1,A\n2,B")
    assert [group.count for group in game.followers] == [1, 2]


def test_a_row_with_a_form_is_a_resource_as_in_files_of_version_1(read, caplog):
    game = read(costs="resource,form,value 1\nA,constant,1\nB,constant,2\nTotal,constant,3")
    assert list(game.resources) == ["A", "B", "Total"]
    assert "row 4 is labelled 'Total' and has a form" in caplog.text


def test_a_resource_may_be_called_total(read, tmp_path, caplog):
    assert "Total" in read(costs=FILES["costs"] + "Total,1", leader="actions\nA | Total").resources
    write_game(game := Game({"Total": 1, "a": 2}, ["a"]), tmp_path / "g.xlsx")
    assert read_game(tmp_path / "g.xlsx") == game
    assert not caplog.text


def edited(tmp_path, edit):
    book = openpyxl.load_workbook(FAULTS / "worded-headers.xlsx")
    edit(book)
    book.save(tmp_path / "g.xlsx")
    return tmp_path / "g.xlsx"


def test_unread_sheets_and_files_are_named(tmp_path, read, caplog):
    def edit(book):
        book.create_sheet("Empty")
        book.create_sheet("Leader actions").append(["B"])
        book.create_sheet("Latencies").append([1])

    assert read_game(edited(tmp_path, edit)) == read(boss="actions\nA") == CLEAN
    assert re.search("Not read: 'Leader actions', 'Latencies'\\. .*extra_cost", caplog.messages[0])
    assert "Not read: 'boss.csv'" in caplog.messages[1]


def test_a_file_with_a_worded_name_is_never_replaced(tmp_path):
    write_game(Game({"a": 1}), tmp_path)
    (tmp_path / "leader.csv").unlink()
    (tmp_path / "Leader actions.csv").write_text("mine")
    write_game(CLEAN, tmp_path)
    assert (read_game(tmp_path), (tmp_path / "Leader actions.csv").read_text()) == (CLEAN, "mine")


@pytest.mark.parametrize(
    ("value", "style"), [(datetime.timedelta(hours=30), "[h]:mm"), (0.01, "mm:ss.0"), (20, "h:mm")]
)
def test_a_duration_is_not_called_a_date(tmp_path, value, style):
    def edit(book):
        book["costs"]["B2"] = value
        book["costs"]["B2"].number_format = style

    with pytest.raises(GameError, match=r"cell B2 is .*a time or a duration"):
        read_game(edited(tmp_path, edit))


def test_an_accounting_format_in_a_workbook_changes_nothing(tmp_path):
    def edit(book):
        book["costs"]["B2"] = 1000.5
        book["costs"]["B2"].number_format = '_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_);_(@_)'

    assert read_game(edited(tmp_path, edit)).resources["A"].cost(1) == Fraction("1000.5")


def test_strict_open_xml(tmp_path):
    with (
        zipfile.ZipFile(FAULTS / "worded-headers.xlsx") as old,
        zipfile.ZipFile(tmp_path / "g.xlsx", "w") as new,
    ):
        for name in old.namelist():
            text = re.sub(
                r"schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006",
                r"purl.oclc.org/ooxml/\1",
                old.read(name).decode(),
            )
            text = text.replace("<workbook ", '<workbook conformance="strict" ')
            text = text.replace("<workbookPr ", '<workbookPr dateCompatibility="0" ')
            new.writestr(name, re.sub(r"<left ?/><right ?/>", "<start/><end/>", text))
    assert read_game(tmp_path / "g.xlsx") == CLEAN
