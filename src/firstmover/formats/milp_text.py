"""The text of a program in free MPS and in CPLEX LP format."""

import math
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ..engines.highs_program import HighsProgram

_TERMS_PER_LINE = 5
_RELATIONS = {"L": "<=", "G": ">=", "E": "="}


def mps_lines(program: HighsProgram, names: Sequence[str], comments: Iterable[str]) -> Iterator[str]:
    """The lines of a free MPS file."""
    yield from (f"* {comment}" for comment in comments)
    yield from ("NAME firstmover", "ROWS", " N cost")
    rows = list(_sides(program))
    yield from (f" {sense} c{k + 1}" for k, (sense, _) in enumerate(rows))
    yield "COLUMNS"
    for name, cost, (places, values) in zip(names, program.cost, _by_column(program), strict=True):
        yield f"    {name} cost {_number(cost)}"
        yield from (f"    {name} c{k + 1} {_number(value)}" for k, value in zip(places, values, strict=True))
    yield "RHS"
    yield from (f"    rhs c{k + 1} {_number(side)}" for k, (_, side) in enumerate(rows) if side)
    yield "BOUNDS"
    for name, binary in zip(names, program.binary, strict=True):
        yield f" BV bound {name}" if binary else f" UP bound {name} 1"
    yield "ENDATA"


def lp_lines(program: HighsProgram, names: Sequence[str], comments: Iterable[str]) -> Iterator[str]:
    """The lines of an LP file, each short enough for every reader."""
    yield from (f"\\ {comment}" for comment in comments)
    yield from ("Minimize", " cost:")
    yield from _sum(((column, cost) for column, cost in enumerate(program.cost) if cost), names)
    yield "Subject To"
    for k, (sense, side) in enumerate(_sides(program)):
        yield f" c{k + 1}:"
        yield from _sum(program.row(k), names)
        yield f"  {_RELATIONS[sense]} {_number(side)}"
    yield "Bounds"
    yield from (
        f" 0 <= {name} <= 1" for name, binary in zip(names, program.binary, strict=True) if not binary
    )
    yield "Binaries"
    yield from (f" {name}" for name, binary in zip(names, program.binary, strict=True) if binary)
    yield "End"


def _sides(program: HighsProgram) -> Iterator[tuple[str, float]]:
    """Each row's sense, as MPS spells it, and its right-hand side."""
    for lower, upper in zip(program.lower, program.upper, strict=True):
        yield ("L", upper) if math.isinf(lower) else ("G" if math.isinf(upper) else "E", lower)


def _by_column(program: HighsProgram) -> list[tuple[Sequence[int], Sequence[float]]]:
    places, values = [array("i") for _ in program.cost], [array("d") for _ in program.cost]
    for k in range(len(program.lower)):
        for column, value in program.row(k):
            places[column].append(k)
            values[column].append(value)
    return list(zip(places, values, strict=True))


def _sum(pairs: Iterable[tuple[int, float]], names: Sequence[str]) -> Iterator[str]:
    """An LP file has no empty sum, so that is written as zero times a variable."""
    terms = (f"{'-' if value < 0 else '+'} {_number(abs(value))} {names[column]}" for column, value in pairs)
    line = " ".join(islice(terms, _TERMS_PER_LINE)) or f"0 {names[0]}"
    while line:
        yield f"  {line}"
        line = " ".join(islice(terms, _TERMS_PER_LINE))


def _number(value: float) -> str:
    """The shortest text that reads back as the same double."""
    return repr(value + 0.0).removesuffix(".0")
