"""Do the bounds fit the status, the gap, the costs shown and each other?

No bound can be confirmed without the search. But a value lies on one side of every cost that is attained,
and of every value over a wider or a narrower set, so a bound can be refuted.
"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from math import isclose
from typing import NamedTuple

from ....model.errors import expect_name, expect_word
from ....model.numbers import rounded
from ....model.result import EMPTY, PROOFS, STATUSES, read_seconds, relative_gap
from ....model.wording import number_text
from .reading import Document, field, number


class Bounds(NamedTuple):
    """What a search says of the value that it sought."""

    lower: Fraction
    upper: Fraction


def bounds_of(document: Document) -> Bounds:
    """The two bounds of a part."""
    return Bounds(number(document, "lower_bound"), number(document, "upper_bound"))


def search_problems(document: Document, cost: Fraction | None, sign: int | None) -> Iterator[str]:
    """Test the account of a search that shows a configuration at `cost`, or none.

    `sign` is 1 if it sought the least cost, -1 if the greatest, and None if that is not known.
    """
    status = expect_word(field(document, "status"), "status", STATUSES)
    expect_word(field(document, "proof"), "proof", PROOFS)
    expect_name(document.get("method", "auto"), "method")
    read_seconds(document.get("seconds", 0))
    bounds = bounds_of(document)
    yield from gap_problems(document, bounds)
    if cost is None:
        return
    if status in EMPTY:
        yield f"The status is {status}, but a configuration is shown."
    if not bounds.lower <= cost <= bounds.upper:
        yield "The cost shown lies outside the bounds."
    elif status == "optimal" and bounds.lower != bounds.upper:
        yield "The status is optimal, but the bounds do not meet."
    elif sign:
        yield from incumbent_problems(bounds, cost, sign)


def incumbent_problems(bounds: Bounds, cost: Fraction, sign: int) -> Iterator[str]:
    """The best cost found is one of the bounds, and which one tells a minimum from a maximum."""
    side, extreme, bound = (
        ("upper", "least", bounds.upper) if sign > 0 else ("lower", "greatest", bounds.lower)
    )
    if bound != cost:
        yield f"The {extreme} cost was sought, but the {side} bound is not the cost shown."


def gap_problems(document: Document, bounds: Bounds) -> Iterator[str]:
    """The gap is a float, which another program may have shortened."""
    if document.get("gap") is None:
        return
    stated, true = number(document, "gap"), relative_gap(*bounds)
    if abs(stated) > 2 or not isclose(stated, true, rel_tol=1e-5):
        yield f"The gap is stated as {rounded(stated)}, but the bounds give {true:.6g}."


def order_problems(bounds: Mapping[str, Bounds], *chains: Iterable[str]) -> Iterator[str]:
    """Along each chain of parts the values never fall. A part that is absent is passed over."""
    lists = ([key for key in chain if key in bounds] for chain in chains)
    pairs = dict.fromkeys((a, b) for keys in lists for k, a in enumerate(keys) for b in keys[k + 1 :])
    for less, more in pairs:
        if bounds[less].lower > bounds[more].upper:
            yield (
                f"{less} cannot cost more than {more}, but it is stated to cost at least "
                f"{number_text(bounds[less].lower)}, and {more} at most {number_text(bounds[more].upper)}."
            )


def refutation(key: str, bounds: Bounds, sign: int, witness: str, cost: Fraction) -> Iterator[str]:
    """The part `witness` shows a cost over which the part `key` is the least (`sign` 1) or the greatest."""
    side, bound = ("lower", bounds.lower) if sign > 0 else ("upper", bounds.upper)
    if sign * cost < sign * bound:
        yield (
            f"{key}: The {side} bound of {number_text(bound)} is refuted by the equilibrium shown in "
            f"{witness}, which costs {number_text(cost)}."
        )
