"""Which Python objects are a list of numbers, in order. Much else can be iterated."""

import re
import sys
from collections.abc import Iterator, Sequence, Set, ValuesView
from typing import Any

from .errors import GameError, expect_list

_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")


def power_series(value: Any) -> list[Any] | None:
    """The coefficients of a NumPy polynomial of any kind, the constant first, or None for anything else."""
    numpy, polynomial = sys.modules.get("numpy"), sys.modules.get("numpy.polynomial")
    if numpy and isinstance(value, numpy.poly1d):
        return list(value.coeffs[::-1])
    if polynomial and type(value).__module__.startswith("numpy.polynomial") and hasattr(value, "convert"):
        plain = isinstance(value, polynomial.Polynomial) and list(value.domain) == list(value.window)
        return list((value if plain else value.convert(kind=polynomial.Polynomial)).coef)
    return None


def in_order(values: Any, place: str, of: str) -> list[Any]:
    """The entries of a list, an array, a series or an iterator, where each one's position has a meaning."""
    if isinstance(values, Set):
        raise GameError(f"{place} is a set, which has no order. Write a list of {of}.")
    if callable(values):
        raise GameError(
            f"{place} is a function or a polynomial, not a list. Write a list of {of}. "
            "Only one resource's whole cost may be a function."
        )
    items = expect_list(values, place, of)
    ordered = isinstance(values, Sequence | Iterator | ValuesView) or hasattr(values, "__array__")
    if not (ordered or hasattr(values, "to_numpy")) or isinstance(values, bytearray | memoryview):
        raise GameError(
            f"{place} is a {type(values).__name__}, whose entries have no clear meaning here. "
            f"Write a list of {of}."
        )
    return items


def listed_numbers(values: Any, place: str, first: int = 1) -> list[Any]:
    """The costs by load, or the coefficients by power. The `first` load is 1, and the first power 0."""
    items = in_order(values, place, "numbers")
    if hasattr(values, "_fields"):
        raise GameError(
            f"{place} is a record with the fields {', '.join(values._fields[:5])}, which have no clear "
            "meaning here. Write a list of numbers."
        )
    if is_labelled(values):
        check_numbering(values.index, f"{place} is a series whose labels", first)
    return items


def is_labelled(values: Any) -> bool:
    """Whether this is a series or a data frame of pandas."""
    return hasattr(values, "to_numpy") and hasattr(values, "index")


def check_numbering(index: Any, subject: str, first: int = 1) -> None:
    """Labels such as 2 or "load 2" may be meant as loads, so they must agree with the order of the entries.

    An index with no name that counts from 0 is the one that pandas gives by default, and means nothing.
    """
    numbers = [_NUMBER.search(str(label)) for label in index]
    if not any(numbers):
        return
    starts = (first, 0) if getattr(index, "name", None) is None else (first,)
    found = [float(number[0]) if number else None for number in numbers]
    if all(found != list(range(start, start + len(found))) for start in starts):
        raise GameError(
            f"{subject} do not count {first}, {first + 1}, {first + 2} and on. Give it an entry for each "
            f"{'load' if first else 'power'} in order, or pass its .to_numpy() if the labels mean nothing."
        )
