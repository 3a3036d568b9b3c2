"""The machine that a run is on: its cores, its description and a process's memory."""

import errno
import os
import platform
import re
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from .. import __version__
from ..model.errors import GameError

CAN_PIN = sys.platform == "linux"
_LIBRARIES = ("numpy", "numba", "ortools", "highspy")


def cores() -> list[int]:
    """One processor number for each physical core that this process may run on."""
    if sys.platform != "linux":
        return list(range(os.cpu_count() or 1))
    physical: dict[str, int] = {}
    for cpu in sorted(os.sched_getaffinity(0)):
        siblings = _system_text(f"/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list")
        physical.setdefault(siblings or str(cpu), cpu)
    return list(physical.values())


def capacity(workers: int) -> int:
    """How many runs with `workers` threads each fit at once. Refuses if none does."""
    if workers > (count := len(cores())):
        raise GameError(
            f"A run with {workers} workers needs as many cores, but there are {count}. Use fewer."
        )
    return count // workers


@contextmanager
def claim_cores(bench: str, count: int) -> Iterator[list[int] | None]:
    """Hold `count` cores against the other runs of `bench`, or yield None if too few are free.

    A claim is a name in Linux's abstract socket namespace. Nothing listens on it. It holds across the Dask
    workers of one machine, needs no file, and ends with its process.
    """
    with ExitStack() as claims:
        held: list[int] = []
        for core in cores():
            if len(held) < count and (not CAN_PIN or _claim(f"\0firstmover-{bench}-{core}", claims)):
                held.append(core)
        yield held if len(held) == count else None


def peak_megabytes(pid: int) -> float | None:
    """The greatest resident size of a live process. Unlike `ru_maxrss`, this owes nothing to its parent."""
    if match := re.search(r"VmHWM:\s*(\d+) kB", _system_text(f"/proc/{pid}/status")):
        return round(int(match[1]) * 1024 / 1e6, 1)
    return None


def own_peak_megabytes() -> float | None:
    """This process's peak, plus that of the largest process that it ran, such as a solver's."""
    if sys.platform == "win32":
        return None
    import resource

    unit = 1e-6 if sys.platform == "darwin" else 1024e-6
    own = peak_megabytes(os.getpid()) or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return round(own + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit, 1)


def own_cpu_seconds() -> float:
    """The processor time of this process and of those that it ran."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


@cache
def hardware() -> dict[str, str | int]:
    """The processor, cores and memory, and nothing that names the machine."""
    model = re.search(r"model name\s*:\s*(.+)", _system_text("/proc/cpuinfo"))
    facts: dict[str, str | int] = {
        "cpu": model[1].strip() if model else platform.processor() or platform.machine(),
        "system": f"{platform.system()} {platform.machine()}",
        "cores": os.cpu_count() or 1,
    }
    with suppress(AttributeError, ValueError):
        facts["memory_gb"] = round(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9)
    return facts


@cache
def versions() -> dict[str, str]:
    """The versions of everything that decides a run's speed."""
    found = {"firstmover": __version__, "python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


def _claim(name: str, claims: ExitStack) -> bool:
    claim = claims.enter_context(socket.socket(socket.AF_UNIX))
    try:
        claim.bind(name)
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            raise
        return False
    return True


def _system_text(path: str) -> str:
    try:
        return Path(path).read_text(errors="replace")
    except OSError:
        return ""
