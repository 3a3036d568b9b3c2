"""The error for bad input, and helpers that word it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from itertools import islice
from numbers import Rational
from os import PathLike, fsdecode
from typing import Any

from .limits import MAX_ENTRIES

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class GameError(ValueError):
    """Bad input. The message names the place, the cause and the fix."""

    def __init__(self, message: str = "") -> None:
        # Messages quote users' names, and a terminal would act on their control characters.
        super().__init__(_CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(message)))


def warn(text: str) -> None:
    """Log a warning, which reaches standard error unless the program has set up logging."""
    import logging

    logging.getLogger("firstmover").warning("%s", GameError(text))  # which disarms control characters


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place` before the place that any GameError raised inside starts with."""
    try:
        yield
    except GameError as error:
        raise GameError(f"{place}.{error}") from None


def shown(value: object) -> str:
    """A value as an error message quotes it: short, and safe for any size."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple | set | frozenset):
        return "a list" if value else "an empty list"
    if isinstance(value, Rational) and max(abs(int(value.numerator)), int(value.denominator)) >= 10**50:
        return "a number of over 50 digits"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    text = repr(str(value[:60])) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def entries(count: int) -> str:
    """A count of entries in words."""
    return "1 entry" if count == 1 else f"{count} entries"


def suggestion(word: object, known: Iterable[str]) -> str:
    """A sentence that points to the nearest known word, or lists the first few."""
    words = list(islice(known, 5000))
    near = get_close_matches(
        word[:100] if isinstance(word, str) else "", [w for w in words if len(w) <= 100], n=1
    )
    if near:
        return f"Did you mean {near[0]!r}?"
    if not words:
        return "None is defined yet."
    return "Use one of: " + ", ".join(w[:60] for w in words[:12]) + (", ..." if len(words) > 12 else ".")


def expect_object(
    value: object, place: str, required: Iterable[str] = (), optional: Iterable[str] = ()
) -> Mapping[str, Any]:
    """Return `value` if it is an object with every required key and no unknown one."""
    needed = list(required)
    known = needed + list(optional)
    if not isinstance(value, Mapping):
        raise GameError(f"{place} is {shown(value)}. Write an object with the keys {', '.join(known)}.")
    for key in value:
        if key not in known:
            raise GameError(f"{place} has the unknown key {shown(key)}. {suggestion(key, known)}")
    for key in needed:
        if key not in value:
            raise GameError(f'{place} has no "{key}". Add it.')
    return value


def expect_word(value: object, place: str, words: tuple[str, ...]) -> str:
    """Return `value` if it is one of `words`."""
    if not isinstance(value, str) or value not in words:
        raise GameError(f"{place} is {shown(value)}. {suggestion(value, words)}")
    return value


def expect_list(value: Any, place: str, of: str) -> list[Any]:
    """Return a list, tuple, array or other ordered collection as a list."""
    if hasattr(value, "to_numpy"):  # a data frame iterates over its column labels
        value = value.to_numpy()
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise GameError(f"{place} is {shown(value)}. Write a list of {of}.")
    if getattr(value, "ndim", 1) == 0:
        raise GameError(f"{place} is a single value. Write a list of {of}.")
    if isinstance(value, set | frozenset):
        return sorted(value, key=_set_order)
    if len(items := list(islice(value, MAX_ENTRIES + 1))) > MAX_ENTRIES:
        raise GameError(f"{place} has more than {MAX_ENTRIES:,} entries, which is the limit. Shorten it.")
    return items


def _set_order(item: object) -> str:
    """A key that is the same in every process, whatever the hash seed."""
    return str(sorted(map(_set_order, item)) if isinstance(item, frozenset) else item)


def expect_name(value: object, place: str) -> str:
    """Return `value` if it is non-empty text that can be written to a file."""
    if not isinstance(value, str) or not value:
        raise GameError(f"{place} is {shown(value)}. Write a name: non-empty text in quotes.")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise GameError(f"{place} holds half of a Unicode surrogate pair. Remove or complete it.")
    return str(value)


def expect_path(value: object, place: str) -> str:
    """Return the name of a file as text."""
    if not isinstance(value, str | PathLike) or not (name := fsdecode(value)) or "\0" in name:
        raise GameError(f"{place} is {shown(value)}, not the name of a file. Give a string or a Path.")
    return name
