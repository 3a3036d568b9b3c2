from fractions import Fraction

from firstmover.summaries.sentences import span_text


def test_bounds_that_round_alike_are_given_by_their_difference():
    lower = Fraction("225391.8")
    assert span_text(lower, lower + 1) == "between about 225,392 and about 225,393"
    assert span_text(lower, lower + Fraction(1, 4)) == "about 225,392, to within 0.25"
