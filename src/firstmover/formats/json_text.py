"""Strict JSON in, with exact numbers, and readable JSON out."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate
from numbers import Real
from typing import Any

from ..model.errors import GameError, shown
from ..model.limits import MAX_FILE_BYTES, MAX_NESTING, MAX_VALUES

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_LONG_INTEGER = re.compile(r"(?<![0-9])[0-9]{600}")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_DEPTH_CHANGE = dict(zip(b"[{]}", (1, 1, -1, -1), strict=True))
_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
_FIXES = {
    "Expecting property name": "Write a key in double quotes, and no comma after the last item.",
    "Expecting value": "Write a number, text in double quotes, a list or an object, and no final comma.",
    "Expecting ','": "Add the missing comma or closing bracket.",
    "Expecting ':'": "Add a colon after the key.",
    "Illegal trailing comma": "Remove the comma.",
    "Extra data": "Keep one object in the file, and check its brackets.",
    "Invalid \\": "Write a backslash as \\\\.",
}


@Real.register
@dataclass(frozen=True, slots=True)
class _Literal:
    """A number kept as it was written. `exact` reads it later, and knows its place for any message."""

    text: str

    def __str__(self) -> str:
        return self.text


class _Repeating(dict[str, Any]):
    """An object in which `key` stands more than once."""

    key: str


def parse_json(text: str) -> Any:
    """The document, with no number rounded and no repeated key dropped."""
    if not text.strip():
        raise GameError("The file is empty. Check that it was saved.")
    _check_size(text)
    repeats, integer = [], _integer if _LONG_INTEGER.search(text) else int

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(built := dict(pairs)) == len(pairs):
            return built
        repeats.append(repeating := _Repeating(built))
        repeating.key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        return repeating

    try:
        document = json.loads(
            text, object_pairs_hook=build, parse_float=_Literal, parse_constant=_Literal, parse_int=integer
        )
    except json.JSONDecodeError as error:
        raise GameError(_malformed(error)) from None
    if repeats:
        _refuse_repeats(document, "")
    return document


def json_text(document: Mapping[str, Any]) -> str:
    """JSON with a line for each resource, class or row. Text that could not be read back is refused."""
    text = "{\n" + ",\n".join(f"  {_line(key)}: {_block(value)}" for key, value in document.items()) + "\n}\n"
    # Accents stay readable. Half of a surrogate pair has no UTF-8 form, so it becomes a JSON escape.
    if len(data := text.encode(errors="backslashreplace")) > MAX_FILE_BYTES:
        raise GameError(
            f"The file would be larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit. "
            "Write long cost tables as steps or polynomials."
        )
    _check_size(text := data.decode())
    return text


def _integer(text: str) -> int | _Literal:
    return int(text) if len(text) < 600 else _Literal(text)


def _check_size(text: str) -> None:
    if text.count('"') > 4 * MAX_VALUES or (bare := _STRING.sub("", text)).count(",") > MAX_VALUES:
        raise GameError(
            f"The file holds more than {MAX_VALUES:,} values, which is the limit. "
            "Write long cost tables as steps or polynomials."
        )
    brackets = bare.encode().translate(None, _NOT_BRACKETS)
    if any(map(MAX_NESTING.__lt__, accumulate(map(_DEPTH_CHANGE.__getitem__, brackets)))):
        raise GameError(
            f"Lists and objects nest more than {MAX_NESTING} deep, which is the limit. Check the brackets."
        )
    if len(brackets) > MAX_VALUES:
        raise GameError(
            f"The file holds more than {MAX_VALUES // 2:,} lists and objects, which is the limit. "
            "Make the game smaller."
        )


def _malformed(error: json.JSONDecodeError) -> str:
    place = f"Line {error.lineno}, column {error.colno} is not valid JSON"
    rest = error.doc[error.pos :].strip()
    if not rest:
        return f"{place}: the file ends too soon. Close every bracket, and check that it was saved whole."
    fix = next((fix for start, fix in _FIXES.items() if error.msg.startswith(start)), None)
    if rest.startswith(("//", "/*", "#")):
        fix = "Remove the comment: JSON has none."
    return f"{place}, at {shown(rest[:20].splitlines()[0])}. {fix or 'Close the quotes on the same line.'}"


def _refuse_repeats(value: Any, place: str) -> None:
    if isinstance(value, _Repeating):
        raise GameError(
            f"{place or 'The top level'} repeats the key {shown(value.key)}. Remove or rename one of them."
        )
    if isinstance(value, dict):
        for key, item in value.items():
            _refuse_repeats(item, f"{place}.{key}" if place else key)
    elif isinstance(value, list):
        for k, item in enumerate(value):
            _refuse_repeats(item, f"{place}[{k}]")


def _block(value: Any) -> str:
    if isinstance(value, dict) and value and all(isinstance(item, dict | int) for item in value.values()):
        return "{\n" + ",\n".join(f"    {_line(key)}: {_line(item)}" for key, item in value.items()) + "\n  }"
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(f"    {_line(item)}" for item in value) + "\n  ]"
    return _line(value)
