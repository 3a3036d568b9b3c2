"""The plots show the result's numbers, and the page shows them in a browser."""

import base64
import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

from firstmover import FollowerClass, Game, GameError, Node, Resource, read_game, report, solve, write_report
from firstmover.model.wording import number_text
from firstmover.report.layout import positions
from firstmover.report.page import write_page
from firstmover.summaries.sentences import gap_text, guarantee, percent

DEMO = read_game(Path(__file__).parents[2] / "examples" / "charging.json")
RISING = {"polynomial": [0, 1]}
NAMES = ["<script>document.title='run'</script>", "$\\frac{$ 東京", "_\x00\uffff\"'&"]
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


def solved(game, **options):
    return game, solve(game, **{"method": "enumerate", "workers": 1, **options})


def hostile():
    """Three links in a ring, with dangerous names and costs far beyond the range of a float."""
    cost = {"polynomial": [0, 10**400]}
    links = {name: Resource(cost, tail=name, head=NAMES[k - 1]) for k, name in enumerate(NAMES)}
    return solved(Game(links, NAMES, [FollowerClass(name, 1, NAMES) for name in NAMES], name=NAMES[0]))


def large():
    """500 resources, 523 classes and over a million followers."""
    names = [f"site-{k}" for k in range(500)]
    classes = [FollowerClass(f"area {t}", 2000 + t, [names[t % 500]]) for t in range(523)]
    return solved(Game(dict.fromkeys(names, RISING), names[:3], classes))


def axes():
    return Figure().add_subplot()


def images(page):
    found = re.findall(r'<img id="(\w+)" src="data:image/svg\+xml;base64,([^"]+)"', page)
    return {name: "".join(ElementTree.fromstring(base64.b64decode(data)).itertext()) for name, data in found}


@pytest.fixture
def page_of(tmp_path):
    def written(game, result):
        write_report(game, result, tmp_path / "page.html")
        return (tmp_path / "page.html").read_text("utf-8")

    return written


def test_the_bars_are_the_probabilities_and_the_loads():
    commitment = report.plot_commitment(*solved(DEMO), axes())
    assert [bar.get_width() for bar in commitment.patches] == [0.8, 0.2]
    loads = report.plot_loads(*solved(DEMO, commitment="pure"), axes())
    bars = sorted((round(bar.get_center()[1]), bar.get_x(), bar.get_width()) for bar in loads.patches)
    assert bars == [(0, 0, 3), (0, 3, 1), (1, 0, 1), (2, 0, 2)]  # the taxi stands on the vans at Harbour


def test_costs_stand_beside_the_best_alternative():
    ax = report.plot_costs(*solved(DEMO), axes())
    offered, paid = (list(dots.get_offsets()[:, 0]) for dots in ax.collections[1:])
    assert paid == [20, 45, 0.8 * 15 + 0.2 * 40]
    assert offered == [40, 0.8 * 40 + 0.2 * 65, 0.2 * 20 + 0.8 * 35]


def test_many_placements_show_the_follower_who_is_closest_to_moving():
    names = [f"r{k}" for k in range(40)]
    resources = {name: {"polynomial": [Fraction(k, 100), 1]} for k, name in enumerate(names)}
    game = Game(resources, names, [FollowerClass("all", 39, names)])
    ax = report.plot_costs(*solved(game, method="greedy"), axes())
    assert [list(dots.get_offsets()[:, 0]) for dots in ax.collections[1:]] == [[2.0], [1.39]]


@pytest.mark.parametrize("history", [True, False])
def test_progress_ends_at_the_bounds(history):
    game, result = solved(DEMO)
    ax = report.plot_progress(game, result if history else replace(result, history=()), axes())
    assert [line.get_ydata()[-1] for line in ax.lines] == [24, 24]
    assert (len(ax.lines[0].get_xdata()) > 1) == history


def test_the_map_uses_coordinates_and_marks_the_leader():
    links = {"ab": Resource(RISING, tail="a", head="b"), "bc": Resource(RISING, tail="b", head="c")}
    nodes = {"a": Node(10, 10), "b": Node(13, 10), "c": Node(13, 14)}
    game = Game(links, ["bc"], [FollowerClass("cars", 5, ["ab"])], nodes=nodes)
    roads, hers, _ = report.plot_map(*solved(game), axes()).collections
    assert [line[[0, -1]].tolist() for line in hers.get_segments()] == [[[3, 0], [3, 4]]]
    assert roads.get_linewidths()[0] > roads.get_linewidths()[1]


@pytest.mark.parametrize("side", [4, 26])
def test_a_layout_unfolds_a_grid(side):
    cells = [(x, y) for x in range(side) for y in range(side)]
    steps = [((x, y), (x + dx, y + 1 - dx)) for x, y in cells for dx in (0, 1)]
    ends = [(str(a), str(b)) for a, b in steps if max(b) < side]
    places = positions(ends, {})
    longest = max(abs(places[a] - places[b]) for a, b in ends)
    assert abs(places["(0, 0)"] - places[str(cells[-1])]) > longest * side / 2


@pytest.mark.parametrize("ends", [["aa"], ["ab"], ["ab", "cd", "cc"], ["ab", "ac", "ad", "ae"]])
def test_a_layout_keeps_nodes_apart(ends):
    points = np.array(list(positions([tuple(pair) for pair in ends], {}).values()))
    assert (abs(points[:, None] - points) + np.eye(len(points)) > 0.1).all()


def test_what_cannot_be_drawn_is_refused(tmp_path):
    game, result = solved(DEMO)
    with pytest.raises(GameError, match="no links"):
        report.plot_map(game, result, axes())
    with pytest.raises(GameError, match="does not fit"):
        write_report(Game({"a": 1}, ["a"]), result, tmp_path / "page.html")
    assert not list(tmp_path.iterdir())


def test_a_page_without_an_equilibrium_shows_the_bounds(page_of):
    game, result = solved(DEMO)
    empty = dict.fromkeys(["leader_cost", "leader_strategy", "followers", "loads"])
    unknown = replace(result, status="unknown", lower_bound=Fraction(15), history=(), **empty)
    page = page_of(game, unknown)
    assert "between 15 and 24" in page
    assert list(images(page)) == ["progress"]
    assert "between 15 and 24" in unknown._repr_html_()
    with pytest.raises(GameError, match="no equilibrium"):
        report.plot_loads(game, unknown, axes())


def test_a_page_without_followers_or_time_for_plots_keeps_its_tables(tmp_path):
    write_page(*solved(Game({"only": -3}, ["only"])), tmp_path / "page.html", out_of_time=lambda: True)
    page = (tmp_path / "page.html").read_text("utf-8")
    assert not images(page)
    assert ">only</td>" in page
    assert "left out" in page


def test_an_unproved_pessimistic_result_warns_of_worse_equilibria():
    _, result = solved(DEMO, commitment="pure", ties="pessimistic")
    assert "worst for the leader" in guarantee(result)
    assert "may have a worse" not in guarantee(result)
    assert "may have a worse" in guarantee(replace(result, status="feasible", upper_bound=Fraction(99)))


def test_rounding_never_passes_for_exact():
    assert number_text(Fraction(5, 2)) == "2.5"
    assert number_text(Fraction(104, 11)) == "104/11 (about 9.45455)"
    assert number_text(Fraction(10**12 + 1, 10**12)) == "about 1"
    assert number_text(Fraction(10**21 + 1)) == "1000000000000000000001"
    assert number_text(Fraction(10**400 + 1)).startswith("about 1")
    assert gap_text(Fraction(10**400), Fraction(10**400 + 1)) == "<0.01%"
    assert [percent(Fraction(k, 10**6)) for k in (0, 10**6 - 1, 10**6)] == ["0%", ">99.99%", "100%"]


def test_a_notebook_gets_short_escaped_html():
    assert "<td>Harbour</td><td>4/5</td>" in solved(DEMO)[1]._repr_html_()
    assert "<script" not in hostile()[1]._repr_html_()
    assert "and 503 more rows" in large()[1]._repr_html_()


# The page forbids scripts, so a second page frames it and reports what the browser made of it.
INSPECTOR = """<iframe src="page.html" width="900" height="700" onload="const page = this.contentDocument;
document.body.textContent = JSON.stringify({
    title: page.title, text: page.body.innerText, scripts: page.scripts.length,
    drawn: [...page.images].filter(image => image.naturalWidth).map(image => image.id),
    requests: this.contentWindow.performance.getEntriesByType('resource').length,
    width: page.documentElement.scrollWidth, height: page.documentElement.scrollHeight})"></iframe>"""


def in_browser(folder):
    (folder / "inspector.html").write_text(INSPECTOR)
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--allow-file-access-from-files", f"--user-data-dir={folder / 'profile'}", "--dump-dom"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    address = (folder / "inspector.html").as_uri()
    done = subprocess.run([CHROMIUM, *flags, address], capture_output=True, timeout=180, check=True)
    return json.loads(unescape(re.search(r"<body>(.*)</body>", done.stdout.decode(), re.DOTALL)[1]))


@pytest.mark.parametrize(
    ("case", "plot", "words"),
    [(hostile, "map", NAMES[1]), (hostile, "costs", "units of 1e400"), (large, "loads", "515 other classes")],
)
def test_plots_keep_names_as_text_and_cope_with_size(case, plot, words):
    ax = getattr(report, f"plot_{plot}")(*case(), axes())
    texts = [text.get_text().replace(r"\$", "$") for text in ax.findobj(lambda a: hasattr(a, "get_text"))]
    assert any(words in text for text in texts)


@pytest.mark.skipif(CHROMIUM is None, reason="It needs Chromium on the PATH.")
@pytest.mark.parametrize("case", [hostile, large])
def test_the_page_works_offline_in_a_browser(case, page_of, tmp_path):
    game, result = case()
    plots = images(page_of(game, result))
    seen = in_browser(tmp_path)
    assert {"commitment", "loads", "costs", "progress"} <= set(plots)
    assert seen["drawn"] == list(plots)
    assert (seen["scripts"], seen["requests"]) == (0, 0)
    assert seen["title"] == (game.name or "Stackelberg congestion game")
    assert guarantee(result) in seen["text"]
    assert seen["width"] <= 900
    assert seen["height"] < 4000
