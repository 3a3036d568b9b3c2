"""Measure one run in a fresh process on cores of its own. Whatever that process does, there is a record."""

import json
import re
import signal
import sys
import threading
import time
from collections import deque
from contextlib import suppress
from dataclasses import asdict
from subprocess import PIPE
from typing import IO, Any

import psutil

from . import machine
from .records import Record, Run

_CHILD = [sys.executable, "-P", "-m", f"{__package__}.child"]
_STARTUP_SECONDS = 900.0
_GRACE_SECONDS = 10.0
_POLL_SECONDS = 0.05
_FOLDERS = re.compile(r"(?<![\w.])(?:[A-Za-z]:)?[/\\](?:[^\s/\\:]+[/\\])+")
_abandoned: set[str] = set()


class Abandoned(Exception):
    """The bench has ended, so this run leaves no record."""


def abandon(bench: str) -> None:
    """End the runs of `bench` that this process is watching."""
    _abandoned.add(bench)
    machine.forget_claims(bench)


def measure(run: Run, document: dict[str, Any] | None, bench: str) -> Record:
    """Do a run of the bench with the token `bench`. `document` is the game, unless a generator makes it."""
    machine.capacity(run.workers)
    while bench not in _abandoned:
        with machine.claim_cores(bench, run.workers) as cores:
            if cores is not None:
                outcome = _spawn(asdict(run) | {"document": document, "cores": cores}, bench)
                return record_of(run, **outcome, versions=machine.versions(), hardware=machine.hardware())
        time.sleep(_POLL_SECONDS)
    raise Abandoned


def record_of(run: Run, message: str | None = None, **outcome: Any) -> Record:
    """A run's record. Its message is kept short and free of the machine's folders."""
    message = message and _FOLDERS.sub("", " ".join(message.split()))[:400]
    return Record(**asdict(run), **outcome, message=message)


def _spawn(job: dict[str, Any], bench: str) -> dict[str, Any]:
    """The child reports through pipes, so that a full disk cannot pass for a crash."""
    child = psutil.Popen(_CHILD, stdin=PIPE, stdout=PIPE, stderr=PIPE, start_new_session=True)
    output, errors = _Lines(child.stdout), _Lines(child.stderr)
    try:
        with suppress(OSError):  # a child that died at once is recorded below
            child.stdin.write(json.dumps(job).encode() + b"\n")
            child.stdin.flush()
        outcome = _watch(child, output, job["time_limit"], bench)
        code = child.returncode
    finally:
        _end(child)
    sampled = outcome.get("peak_mb") or 0
    for line in output.at_the_end():
        with suppress(ValueError):
            outcome |= json.loads(line)
    outcome["peak_mb"] = max(sampled, outcome.get("peak_mb") or 0) or None
    return outcome if "status" in outcome else outcome | _death(code, errors.at_the_end())


class _Lines:
    """The last lines of a pipe, which a thread keeps empty so that its writer never waits."""

    def __init__(self, pipe: IO[bytes]) -> None:
        self.so_far: deque[str] = deque(maxlen=10)
        self._reader = threading.Thread(target=self._read, args=[pipe], daemon=True)
        self._reader.start()

    def at_the_end(self) -> list[str]:
        self._reader.join(_GRACE_SECONDS)
        return list(self.so_far)

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in filter(bytes.strip, pipe):
                self.so_far.append(line.decode(errors="replace"))


def _watch(child: psutil.Popen, output: _Lines, limit: float, bench: str) -> dict[str, Any]:
    """Wait for the child, and return what can be seen from outside."""
    seen: dict[str, Any] = {}
    deadline, started = time.monotonic() + _STARTUP_SECONDS, None
    while child.poll() is None:
        if bench in _abandoned:
            raise Abandoned
        now = time.monotonic()
        if started is None and output.so_far:
            started, deadline = now, now + 1.05 * limit + _GRACE_SECONDS
        seen["peak_mb"] = max(machine.peak_megabytes(child), seen.get("peak_mb") or 0) or None
        seen["seconds"] = None if started is None else round(now - started, 2)
        if now > deadline:
            return seen | {"status": "overran"}
        time.sleep(_POLL_SECONDS)
    return seen


def _end(child: psutil.Popen) -> None:
    """End the child and any solver's process. The solver of a child that died has ended by itself."""
    family = [child]
    with suppress(psutil.Error):
        family += child.children(recursive=True)
    for process in family:
        with suppress(psutil.Error):
            process.kill()
    child.wait()
    with suppress(OSError):
        child.stdin.close()


def _death(code: int, errors: list[str]) -> dict[str, Any]:
    if code < 0:
        from_outside = -code in (signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGINT)
        message = f"Signal {-code} ({signal.strsignal(-code)}) ended the process."
        return {"status": "killed" if from_outside else "crashed", "message": message}
    return {"status": "crashed", "message": errors[-1] if errors else f"The exit status was {code}."}
