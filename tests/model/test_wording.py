from fractions import Fraction

import pytest

from firstmover import Resource
from firstmover.model.wording import ActionNames, number_text


def test_rounding_never_passes_for_exact():
    assert number_text(Fraction(5, 2)) == "2.5"
    assert number_text(Fraction(104, 11)) == "104/11 (about 9.45455)"
    assert number_text(Fraction(600009, 25000)) == "about 24.0004"
    assert number_text(Fraction(10**12 + 1, 10**12)) == "about 1"
    assert number_text(Fraction(10**21 + 1)) == "1000000000000000000001"
    assert number_text(Fraction(10**400 + 1)).startswith("about 1")
    assert number_text(Fraction(74802254, 10)) == "about 7,480,225"


@pytest.mark.parametrize(
    ("action", "text"),
    [
        (("12", "26"), "1 → 2 → 6"),
        (("26", "12"), "1 → 2 → 6"),
        (("26", "67 toll"), "2 → 6 → 7 (67 toll)"),
        (("12", "67"), "12 + 67"),
        (("12", "21"), "12 + 21"),
        (("12", "26", "21"), "12 + 26 + 21"),
        (("12", "gpu"), "12 + gpu"),
        (("unknown",), "unknown"),
    ],
)
def test_only_a_path_reads_as_a_route(action, text):
    links = {name: Resource(1, tail=name[0], head=name[1]) for name in ("12", "21", "26", "67", "67 toll")}
    assert ActionNames({**links, "gpu": Resource(1)})(action) == text
