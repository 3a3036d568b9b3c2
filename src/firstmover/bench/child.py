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
from .machine import own_cpu_seconds, own_peak_megabytes

_OPTIONS = ("method", "commitment", "time_limit", "workers", "seed")
_FIGURES = ("status", "proof", "leader_cost", "lower_bound", "upper_bound")


def main() -> None:
    """Do the run described on standard input."""
    job = json.loads(sys.stdin.readline())
    if sys.platform == "linux":
        os.sched_setaffinity(0, job["cores"])
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a solver prints stays out of the channel
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        outcome = _run(job, channel)
    except GameError as error:
        outcome = {"status": "refused", "message": str(error)}
    print(json.dumps(outcome | {"peak_mb": own_peak_megabytes()}), file=channel, flush=True)
    os._exit(0)


def _end_with_parent() -> None:
    os.read(0, 1)  # the parent holds the pipe open for as long as it lives
    os._exit(1)


def _run(job: dict[str, Any], channel: TextIO) -> dict[str, Any]:
    game = Game.from_dict(job["document"]) if job["document"] else generate(job["game"])
    start = time.perf_counter()
    _warm_up(job["method"])
    print(json.dumps({"startup_seconds": round(time.perf_counter() - start, 3)}), file=channel, flush=True)
    start, cpu_start = time.perf_counter(), own_cpu_seconds()
    result = solve(game, **{name: job[name] for name in _OPTIONS})
    seconds, cpu_seconds = time.perf_counter() - start, own_cpu_seconds() - cpu_start
    first = next((round(step.seconds, 5) for step in result.history if step.upper_bound is not None), None)
    document = result.to_dict()
    return {name: document[name] for name in _FIGURES} | {
        "gap": None if result.status == "unknown" else float(f"{result.gap:.6g}"),
        "seconds": round(seconds, 5),
        "first_seconds": first,
        "cpu_seconds": round(cpu_seconds, 3),
        "message": " ".join(result.notes) or None,
    }


def _warm_up(method: str) -> None:
    """Load the method's libraries and compiled code, which every later solve of a process gets for free."""
    registry.load(method)
    if method.endswith("-milp"):
        import_module("..engines.highs_session", __package__)


if __name__ == "__main__":
    main()
