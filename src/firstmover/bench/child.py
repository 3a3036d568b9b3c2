"""The process of one run. It reads one line, and writes one when the clock starts and one at the end."""

import json
import os
import sys
import threading
import time
from importlib import import_module
from typing import Any, TextIO

from ..methods import registry
from ..model.errors import GameError
from ..model.game import Game
from ..solving.questions.solve import solve
from .families import generate
from .machine import own_cpu_seconds, own_peak_megabytes, pin

_OPTIONS = ("method", "commitment", "time_limit", "workers", "seed")
_FIGURES = ("status", "proof", "leader_cost", "lower_bound", "upper_bound")


def main() -> None:
    """Do the run described on standard input."""
    job = json.loads(sys.stdin.readline())
    pin(job["cores"])
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a solver prints stays out of the channel
    try:
        startup_seconds = _load(job["method"])
        _end_with_parent()
        outcome = _run(job, startup_seconds, channel)
    except GameError as error:
        outcome = {"status": "refused", "message": str(error)}
    print(json.dumps(outcome | {"peak_mb": own_peak_megabytes()}), file=channel, flush=True)
    os._exit(0)


def _load(method: str) -> float:
    """Load the method's libraries, which every later solve of a process gets for free. Returns the time."""
    start = time.perf_counter()
    import_module("numpy")
    registry.load(method)
    if method.endswith("-milp"):
        import_module("..engines.highs_session", __package__)
    return round(time.perf_counter() - start, 3)


def _end_with_parent() -> None:
    """The parent holds the other end of standard input for as long as it lives.

    On Windows, loading a library hangs while a thread reads standard input. So the usual libraries are
    loaded first, and the pipe is moved aside for the sake of any that the search loads later.
    """
    lifeline = os.dup(0)
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _run(job: dict[str, Any], startup_seconds: float, channel: TextIO) -> dict[str, Any]:
    game = Game.from_dict(job["document"]) if job["document"] else generate(job["game"])
    print(json.dumps({"startup_seconds": startup_seconds}), file=channel, flush=True)
    start, cpu_start = time.perf_counter(), own_cpu_seconds()
    result = solve(game, **{name: job[name] for name in _OPTIONS})
    seconds, cpu_seconds = time.perf_counter() - start, own_cpu_seconds() - cpu_start
    first = next((round(step.seconds, 5) for step in result.history if step.upper_bound is not None), None)
    document = result.to_dict()
    return {name: document[name] for name in _FIGURES} | {
        "gap": None if result.leader_cost is None else float(f"{result.gap:.6g}"),
        "seconds": round(seconds, 5),
        "first_seconds": first,
        "cpu_seconds": round(cpu_seconds, 3),
        "message": " ".join(result.notes) or None,
    }


if __name__ == "__main__":
    main()
