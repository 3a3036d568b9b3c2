"""The machine that a run is on: its cores, its description and a process's memory."""

import os
import platform
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import metadata
from pathlib import Path

import psutil

from .. import __version__
from ..model.errors import GameError

_CAN_PIN = hasattr(psutil.Process, "cpu_affinity")
_LIBRARIES = ("numpy", "ortools", "highspy")


def cores() -> list[int]:
    """One processor number for each physical core that this process may run on."""
    threads = psutil.cpu_count() or 1
    threads_each = max(1, threads // (psutil.cpu_count(logical=False) or threads))
    physical: dict[str | int, int] = {}
    for cpu in sorted(psutil.Process().cpu_affinity()) if _CAN_PIN else range(threads):
        siblings = _linux_fact(f"/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list")
        physical.setdefault(siblings or cpu // threads_each, cpu)  # other systems number siblings in a row
    return list(physical.values())


def pin(chosen: list[int]) -> None:
    """Keep this process on some cores, where the system allows that."""
    if _CAN_PIN:
        psutil.Process().cpu_affinity(chosen)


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

    A claim is a locked file. It holds across the Dask workers of one machine, and ends with its process.
    """
    from filelock import FileLock, Timeout

    with ExitStack() as claims:
        held: list[int] = []
        for core in cores():
            if len(held) < count:
                with suppress(Timeout):
                    claims.enter_context(FileLock(_claims(bench) / f"core-{core}", blocking=False))
                    held.append(core)
        yield held if len(held) == count else None


def forget_claims(bench: str) -> None:
    """Remove the lock files of a bench that has ended."""
    with suppress(OSError):
        shutil.rmtree(_claims(bench))


def peak_megabytes(process: psutil.Process) -> float:
    """The greatest resident size of a process where the system keeps it, or else the present one.

    It is 0 once the process has ended. Unlike `ru_maxrss`, it owes nothing to the parent.
    """
    if kilobytes := _linux_fact(f"/proc/{process.pid}/status", r"VmHWM:\s*(\d+) kB"):
        return round(int(kilobytes) * 1024 / 1e6, 1)
    with suppress(psutil.Error):
        memory = process.memory_info()
        return round(getattr(memory, "peak_wset", memory.rss) / 1e6, 1)
    return 0.0


def own_peak_megabytes() -> float:
    """This process's peak, plus that of the largest process that it ran, such as a solver's."""
    solver = 0.0
    with suppress(ImportError):
        import resource

        unit = 1e-6 if sys.platform == "darwin" else 1024e-6
        solver = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit
    return round(peak_megabytes(psutil.Process()) + solver, 1)


def own_cpu_seconds() -> float:
    """The processor time of this process and of those that it ran."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


@cache
def hardware() -> dict[str, str | int]:
    """The processor, cores and memory, and nothing that names the machine."""
    model = _linux_fact("/proc/cpuinfo", r"model name\s*:\s*(.+)")
    return {
        "cpu": model or platform.processor() or platform.machine(),
        "system": f"{platform.system()} {platform.machine()}",
        "cores": psutil.cpu_count() or 1,
        "memory_gb": round(psutil.virtual_memory().total / 1e9),
    }


@cache
def versions() -> dict[str, str]:
    """The versions of everything that decides a run's speed."""
    found = {"firstmover": __version__, "python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


def _claims(bench: str) -> Path:
    return Path(tempfile.gettempdir(), f"firstmover-{bench}")


def _linux_fact(path: str, pattern: str = "(.+)") -> str | None:
    """One of the three things that psutil does not tell, or None on another system."""
    with suppress(OSError):
        if match := re.search(pattern, Path(path).read_text(errors="replace")):
            return match[1]
    return None
