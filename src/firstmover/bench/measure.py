"""Measure one run in a fresh process on cores of its own. Whatever that process does, there is a record."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import asdict
from tempfile import TemporaryFile
from typing import IO, Any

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
    with TemporaryFile() as output, TemporaryFile() as errors:
        child = subprocess.Popen(
            _CHILD, stdin=subprocess.PIPE, stdout=output, stderr=errors, start_new_session=True
        )
        assert child.stdin is not None
        try:
            with suppress(OSError):  # a child that died at once is recorded below
                child.stdin.write(json.dumps(job).encode() + b"\n")
                child.stdin.flush()
            outcome = _watch(child, output, job["time_limit"], bench)
        finally:
            _end(child)
            with suppress(OSError):
                child.stdin.close()
        output.seek(0)
        for line in output:
            with suppress(ValueError):
                outcome |= json.loads(line)
        return outcome if "status" in outcome else outcome | _death(child.returncode, errors)


def _watch(child: "subprocess.Popen[bytes]", output: IO[bytes], limit: float, bench: str) -> dict[str, Any]:
    """Wait for the child, and return what can be seen from outside."""
    seen: dict[str, Any] = {}
    deadline, started = time.monotonic() + _STARTUP_SECONDS, None
    while child.poll() is None:
        if bench in _abandoned:
            raise Abandoned
        now = time.monotonic()
        if started is None and os.fstat(output.fileno()).st_size:
            started, deadline = now, now + 1.05 * limit + _GRACE_SECONDS
        seen["peak_mb"] = machine.peak_megabytes(child.pid) or seen.get("peak_mb")
        seen["seconds"] = None if started is None else round(now - started, 2)
        if now > deadline:
            return seen | {"status": "overran"}
        time.sleep(_POLL_SECONDS)
    return seen


def _end(child: "subprocess.Popen[bytes]") -> None:
    """End the child and any solver process in its group."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()


def _death(code: int, errors: IO[bytes]) -> dict[str, Any]:
    if code < 0:
        from_outside = -code in (signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGINT)
        message = f"Signal {-code} ({signal.strsignal(-code)}) ended the process."
        return {"status": "killed" if from_outside else "crashed", "message": message}
    errors.seek(max(0, errors.seek(0, os.SEEK_END) - 4000))
    lines = errors.read().decode(errors="replace").strip().splitlines()
    return {"status": "crashed", "message": lines[-1] if lines else f"The exit status was {code}."}
