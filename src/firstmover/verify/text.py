"""Strict JSON, exact numbers, and the lines of a file that may be damaged or hostile."""

import gzip
import json
import re
import zlib
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

MAX_DIGITS = 20_000
MAX_LINE_BYTES = 10_000_000
MAX_BYTES = 100_000_000
"""Of a game, and of a certificate once it is unpacked."""

Exact = int | Fraction
_DECIMAL = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)\s*/\s*(0*[1-9]\d*)", re.ASCII)


class Rejection(Exception):
    """The files prove nothing. The message says where and why."""


def expect(condition: object, reason: str) -> None:
    """Reject the files unless the condition holds."""
    if not condition:
        raise Rejection(reason)


class Numeral:
    """A JSON number that is no integer, as it was written."""

    def __init__(self, text: str) -> None:
        self.text = text


def parse(data: bytes) -> Any:
    """A JSON value with no number rounded and no key repeated."""

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        expect(len(found := dict(pairs)) == len(pairs), "an object repeats a key")
        return found

    try:
        return json.loads(data, object_pairs_hook=members, parse_float=Numeral, parse_constant=Numeral)
    except (ValueError, RecursionError):
        raise Rejection("it is not valid JSON, or is nested too deeply") from None


def number(value: Any) -> Exact:
    """An integer, a decimal, or text that holds one of them or a ratio."""
    if type(value) is int:
        return value
    text = value.text if isinstance(value, Numeral) else value
    expect(isinstance(text, str), "a number is expected")
    expect(len(text := text.strip()) <= 2 * MAX_DIGITS, f"a number has over {2 * MAX_DIGITS:,} characters")
    if ratio := _RATIO.fullmatch(text):
        return Fraction(int(Decimal(ratio[1])), int(Decimal(ratio[2])))
    expect(_DECIMAL.fullmatch(text), f"{text[:40]!a} is not a finite number")
    return Fraction(Decimal(text))


def whole(value: Any, least: int = 0) -> int:
    """A whole number from `least` up."""
    found = number(value)
    expect(found.denominator == 1 and found >= least, f"a whole number from {least} up is expected")
    return found.numerator


def index(value: Any, size: int, noun: str) -> int:
    """One of so many things, counted from 0."""
    expect(type(value) is int and 0 <= value < size, f"it names {noun} that the game does not have")
    return int(value)


def items(value: Any, length: int | None = None) -> list[Any]:
    """A list, of that length if one is given."""
    expect(isinstance(value, list), "a list is expected")
    expect(length in (None, len(value)), f"a list of {length} is expected")
    return list(value)


def fields(value: Any, needed: str, optional: str = "") -> dict[str, Any]:
    """An object with all the needed keys, and no others but the optional ones."""
    expect(isinstance(value, dict), "an object is expected")
    for key in sorted(value.keys() ^ needed.split()):
        expect(key in optional.split(), f"the key {key[:40]!a} is {'unknown' if key in value else 'missing'}")
    return dict(value)


def text_of(value: Exact) -> str:
    """An exact fraction, without Python's limit on the digits of an integer."""
    top, bottom = (f"{Decimal(part):f}" for part in value.as_integer_ratio())
    return top if bottom == "1" else f"{top}/{bottom}"


def lines(path: str) -> Iterator[Any]:
    """The value on each line of a file, which may be gzipped."""
    try:
        with open(path, "rb") as plain:
            file = gzip.GzipFile(fileobj=plain) if plain.peek(2)[:2] == b"\x1f\x8b" else plain
            size = 0
            while line := file.readline(MAX_LINE_BYTES + 1):
                expect(len(line) <= MAX_LINE_BYTES, f"it is longer than {MAX_LINE_BYTES:,} bytes")
                expect((size := size + len(line)) <= MAX_BYTES, f"the file has over {MAX_BYTES:,} bytes")
                yield parse(line)
    except (OSError, EOFError, zlib.error) as error:
        raise Rejection(f"it cannot be read ({getattr(error, 'strerror', None) or error})") from None
