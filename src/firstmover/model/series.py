"""Which Python objects are a list of numbers, in order. Much else can be iterated."""

import sys
from collections.abc import Iterator, Sequence, Set, ValuesView
from numbers import Real
from typing import Any

from .errors import GameError, expect_list


def power_series(value: Any) -> list[Any] | None:
    """The coefficients of a NumPy polynomial of any kind, the constant first, or None for anything else."""
    numpy, polynomial = sys.modules.get("numpy"), sys.modules.get("numpy.polynomial")
    if numpy and isinstance(value, numpy.poly1d):
        return list(value.coeffs[::-1])
    if polynomial and type(value).__module__.startswith("numpy.polynomial") and hasattr(value, "convert"):
        plain = isinstance(value, polynomial.Polynomial) and list(value.domain) == list(value.window)
        return list((value if plain else value.convert(kind=polynomial.Polynomial)).coef)
    return None


def listed_numbers(values: Any, place: str) -> list[Any]:
    """The entries of a list, an array, a series or an iterator."""
    if isinstance(values, Set):
        raise GameError(f"{place} is a set, which has no order. Write a list of numbers.")
    if callable(values):
        raise GameError(f"{place} is a function or a polynomial, not a list. Give it as the cost itself.")
    items = expect_list(values, place, "numbers")
    ordered = isinstance(values, Sequence | Iterator | ValuesView) or hasattr(values, "__array__")
    if not ordered or isinstance(values, bytearray):
        raise GameError(
            f"{place} is a {type(values).__name__}, whose entries have no clear meaning here. "
            "Write a list of numbers, or give a function of the load as the cost."
        )
    if hasattr(values, "to_numpy") and hasattr(values, "index"):
        _check_index(list(values.index), place)
    return items


def _check_index(labels: list[Any], place: str) -> None:
    """Numbers as labels may be meant as loads, so they must agree with the order of the entries."""
    if labels and all(isinstance(label, Real) for label in labels):
        first = 0 if labels[0] == 0 else 1
        if labels != list(range(first, first + len(labels))):
            raise GameError(
                f"{place} is a series whose index does not count 1, 2, 3 and on. Give it an entry for each "
                "load in order, or pass its .tolist() if the index means nothing."
            )
