from exhibits import DEMO, hostile, large, roads, solved, without_profile

from firstmover import compare, evaluate, nash


def test_a_notebook_gets_short_escaped_html():
    assert "<td>Harbour</td><td>4/5</td>" in solved(DEMO)[1]._repr_html_()
    assert "<script" not in hostile()[1]._repr_html_()
    assert "and 480 more resources" in large()[1]._repr_html_()


def test_a_notebook_shows_routes_and_vehicles():
    assert "<td>cars</td><td>1 → 2 → 3</td><td>200</td>" in roads()[1]._repr_html_()


def test_every_answer_shows_itself():
    assert "between 15 and 24" in without_profile(solved(DEMO)[1])._repr_html_()
    assert "<td>Worst</td><td>35</td>" in evaluate(DEMO, "Harbour")._repr_html_()
    assert "<td>Best mixed commitment</td><td>24</td>" in compare(DEMO)._repr_html_()
    assert "total cost is 165" in nash(DEMO)._repr_html_()
