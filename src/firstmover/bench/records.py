"""A run, its record, and the file of records: one JSON object a line."""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, BinaryIO

from filelock import FileLock, Timeout

from ..formats.text import in_file, read_text
from ..model.errors import GameError, expect_object, shown
from ..model.header import check_header, header
from ..model.limits import MAX_RESULT_DIGITS
from ..model.numbers import exact
from .families import Source, check_source

_FORMAT = "firstmover-bench-record"
_OPENING = f'{{"format":"{_FORMAT}"'
FAILURES = ("crashed", "killed", "overran")
PROVED = ("optimal", "no-equilibrium")
STATUSES = (*PROVED, "feasible", "unknown", "refused", *FAILURES)


@dataclass(frozen=True, kw_only=True)
class Run:
    """One game under one setting. `seed` is the solver's: the game's own seed is part of `game`."""

    game: Source
    method: str
    commitment: str = "mixed"
    time_limit: float = 60
    workers: int = 1
    seed: int = 0

    @property
    def key(self) -> tuple[object, ...]:
        """What makes two runs the same."""
        game = tuple(sorted(self.game.items()))
        return game, self.method, self.commitment, self.time_limit, self.workers, self.seed


@dataclass(frozen=True, kw_only=True)
class Record(Run):
    """A run and what came of it. A figure that the run did not reach is None."""

    status: str
    proof: str | None = None
    leader_cost: str | None = None
    lower_bound: str | None = None
    upper_bound: str | None = None
    gap: float | None = None
    seconds: float | None = None
    first_seconds: float | None = None
    cpu_seconds: float | None = None
    startup_seconds: float | None = None
    peak_mb: float | None = None
    message: str | None = None
    versions: dict[str, str] = field(default_factory=dict)
    hardware: dict[str, str | int] = field(default_factory=dict)


def read_records(paths: Iterable[Path]) -> list[Record]:
    """The records of some files. Of two for the same run the later counts, and a torn last line does not."""
    return list({r.key: r for path in paths for r in _parse(read_text(path), path)}.values())


@contextmanager
def journal(path: Path) -> Iterator[tuple[list[Record], Callable[[Record], None]]]:
    """Open a file of records to add to. Yields those that it holds, and a function that saves one more."""
    with _reporting(path):
        file = path.open("a+b", buffering=0)

    def append(record: Record) -> None:
        document = header(_FORMAT) | {k: v for k, v in asdict(record).items() if v is not None}
        line = json.dumps(document, separators=(",", ":")).encode() + b"\n"
        with _reporting(path):
            while line:
                line = line[file.write(line) :]
            os.fsync(file.fileno())

    with file, _sole_writer(path):
        with _reporting(path):
            earlier = _mend(file, path)
        yield earlier, append


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise GameError(
            f"{path}: Records cannot be saved here ({error.strerror or error}). "
            "Name a file in a folder that exists and has room."
        ) from None


@contextmanager
def _sole_writer(path: Path) -> Iterator[None]:
    """Hold a lock beside the file, since Windows would keep readers out of a file that is itself locked."""
    if not path.is_file():
        raise GameError(f"{path}: This is no ordinary file, so a bench could not resume. Name one.")
    target = path.resolve()
    lock = FileLock(target.with_name(f".{target.name[:200]}.lock"), blocking=False)
    with _reporting(path):
        try:
            lock.acquire()
        except Timeout:
            raise GameError(f"{path}: Another bench is writing here. Give each its own file.") from None
    try:
        yield
    finally:
        with suppress(OSError):
            os.unlink(lock.lock_file)
        lock.release()


def _mend(file: BinaryIO, path: Path) -> list[Record]:
    """Read the records, and only then cut off a torn last line, so that a foreign file is never changed."""
    file.seek(0)
    data = file.read()
    records = _parse(data.decode("utf-8-sig", errors="replace"), path)
    tail = data.rpartition(b"\n")[2]
    if _is_torn(tail.decode("utf-8-sig", errors="replace")):
        file.truncate(len(data) - len(tail))
    else:
        file.write(b"\n")
    return records


def _is_torn(line: str) -> bool:
    """Whether an unended line is a record's beginning. After a power cut, zero bytes may follow it."""
    if not _OPENING.startswith(line.rstrip("\0")[: len(_OPENING)]):
        return False
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return True
    return False


def _parse(text: str, path: Path) -> list[Record]:
    lines = text.split("\n")
    if _is_torn(lines[-1]):
        lines.pop()
    records = []
    for number, line in enumerate(lines, 1):
        if line.strip():
            with in_file(f"{path}, line {number}"):
                records.append(_record(line))
    return records


def _record(line: str) -> Record:
    try:
        document = json.loads(line)
    except (ValueError, RecursionError):
        raise GameError("This is no record of a bench. Name another file, or remove the line.") from None
    check_header(document, _FORMAT)
    del document["format"], document["version"]
    required = [*(f.name for f in fields(Run)), "status"]
    expect_object(document, "The record", required, [f.name for f in fields(Record)])
    check_source(document["game"])
    for name, value in document.items():
        if not _fits(name, value):
            raise GameError(f"{name} is {shown(value)}, which no bench writes. Remove the line.")
    return Record(**document)


def _fits(name: str, value: Any) -> bool:
    if name in ("game", "versions", "hardware"):
        return isinstance(value, dict) and all(isinstance(item, str | int) for item in value.values())
    if name in ("leader_cost", "lower_bound", "upper_bound"):
        exact(value, name, MAX_RESULT_DIGITS)
        return isinstance(value, str)
    if name in ("workers", "seed"):
        return type(value) is int
    if name in ("time_limit", "gap", "peak_mb") or name.endswith("seconds"):
        return type(value) in (int, float) and 0 <= value < 1e15
    return value in STATUSES if name == "status" else isinstance(value, str)
