"""The "format" and "version" keys that open every file of ours."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

from .errors import GameError, shown

_NEWEST = {"firstmover-game": 3}


def header(format_name: str, version: int = 1) -> dict[str, Any]:
    """The opening keys of a new document."""
    return {"format": format_name, "version": version}


def check_header(document: object, format_name: str) -> int:
    """Return the version. Refuse another format or a newer version, before any other key is read."""
    newest = _NEWEST.get(format_name, 1)
    opening = f'"format": "{format_name}", "version": {newest}'
    if not isinstance(document, Mapping):
        raise GameError(f"The top level is {shown(document)}. Write an object that starts with {opening}.")
    for key in ("format", "version"):
        if key not in document:
            raise GameError(f'The top level has no "{key}". Start the object with {opening}.')
    if document["format"] != format_name:
        found = document["format"]
        swapped = "firstmover-game" in (found, format_name) and str(found).startswith("firstmover-")
        hint = " Where a command takes both, the game comes before the result." if swapped else ""
        raise GameError(f"format is {shown(found)}. Give a file with {opening}.{hint}")
    version = document["version"]
    if isinstance(version, Real) and (whole := re.fullmatch(r"(\d+)(\.0+)?", shown(version))):
        version = int(whole[1])  # some programs write every number as a decimal
    if type(version) is not int or version < 1:
        raise GameError(f"version is {shown(version)}. Write the whole number {newest}.")
    if version > newest:
        raise GameError(
            f"version is {shown(version)}, newer than version {newest}, which this release reads. "
            "Upgrade firstmover."
        )
    return version
