"""Read formulas in DIMACS CNF, as the public collections really write it."""

import io
import re
from collections.abc import Iterator

from ..generators.sat import Formula
from ..model.errors import GameError, shown
from ..model.limits import MAX_ENTRIES
from .text import FilePath, in_file, read_text

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_LITERAL = re.compile(r"[+-]?[0-9]{1,18}")
_WORD = re.compile(r"\S+")
_Lines = Iterator[tuple[int, str]]


def read_dimacs(path: FilePath) -> Formula:
    """Read a CNF file. Clauses are kept as written, whatever their length.

    A clause may span lines or share one, and the last may lack its 0. A `%` line ends the formula, and a
    spare 0 after the last clause is not an empty clause.
    """
    text = read_text(path)
    with in_file(path):
        lines = _content(text)
        variables, declared = _header(lines)
        clauses = _clauses(lines, variables)
        if len(clauses) == declared + 1 and not clauses[-1]:
            clauses.pop()
        if len(clauses) != declared:
            raise GameError(
                f"The header gives the number of clauses as {declared}, but the file holds {len(clauses)}. "
                "Check that the file is whole and that each clause ends with 0, or correct the header."
            )
    return Formula(variables, tuple(clauses))


def _content(text: str) -> _Lines:
    """The numbered lines that are neither empty nor comments."""
    for number, raw in enumerate(io.StringIO(text.rstrip().removesuffix("\x1a")), 1):
        if (line := raw.strip()) and line[0] not in "cC":
            yield number, line


def _header(lines: _Lines) -> tuple[int, int]:
    fix = 'Put "p cnf VARIABLES CLAUSES" before the clauses, and start each comment with "c".'
    for number, line in lines:
        if match := _HEADER.fullmatch(line):
            return int(match[1]), int(match[2])
        raise GameError(f"Line {number} is {shown(line)}, not a CNF header. {fix}")
    raise GameError(f"The file holds no formula. {fix}")


def _clauses(lines: _Lines, variables: int) -> list[tuple[int, ...]]:
    clauses: list[tuple[int, ...]] = []
    clause: list[int] = []
    for count, (number, word) in enumerate(_words(lines), 1):
        if count > MAX_ENTRIES:
            raise GameError(
                f"Line {number} passes the limit of {MAX_ENTRIES:,} literals. Use a smaller formula."
            )
        if not _LITERAL.fullmatch(word):
            raise GameError(
                f"Line {number} holds {shown(word)}, which is no literal. "
                "Write whole numbers with spaces between them, and end each clause with 0."
            )
        if abs(literal := int(word)) > variables:
            raise GameError(
                f"Line {number} uses variable {abs(literal)}, but the header gives the number of variables "
                f"as {variables}. Correct the literal or the header."
            )
        if literal:
            clause.append(literal)
        else:
            clauses.append(tuple(clause))
            clause.clear()
    return [*clauses, tuple(clause)] if clause else clauses


def _words(lines: _Lines) -> _Lines:
    """The words up to the `%` line, after which only zeros may follow."""
    for number, line in lines:
        if line[0] in "pP" and _HEADER.fullmatch(line):
            raise GameError(f"Line {number} is a second header. Keep one formula to a file.")
        if line[0] == "%":
            break
        yield from ((number, word[0]) for word in _WORD.finditer(line))
    for number, line in lines:
        if line != "0":
            raise GameError(f'Line {number} comes after "%", which ends the formula. Remove one of the two.')
