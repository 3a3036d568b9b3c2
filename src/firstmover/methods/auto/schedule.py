"""Share the workers' time among techniques, by counted work so that one worker's runs repeat exactly."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..contract import GaveUp, Search, Stopped


@dataclass
class Job:
    """A technique's place in one worker's schedule. The job that is due first goes next."""

    name: str
    steps: Iterator[float]
    """Yields the nominal seconds of each slice of work. They come from counted work, never from a clock."""
    share: float = 1.0
    due: float = 0.0
    """The nominal time of its next turn. Start above 0 to give the other jobs a head start."""
    successor: "Job | None" = None
    """Takes its place if it ends or fails with the search still open."""


def run_workers(schedules: Sequence[list[Job]], search: Search) -> None:
    """Run each schedule on a thread of its own, the first on this one."""
    failures: list[BaseException] = []

    def work(jobs: list[Job]) -> None:
        try:
            with suppress(Stopped):
                take_turns(jobs, search)
        except BaseException as failure:
            failures.append(failure)
            search.stop()

    threads = [threading.Thread(target=work, args=[jobs], name="firstmover-worker") for jobs in schedules[1:]]
    for thread in threads:
        thread.start()
    work(schedules[0])
    for thread in threads:
        thread.join()
    if failures:
        raise failures[0]


def take_turns(jobs: list[Job], search: Search) -> None:
    """Run the jobs until all have ended. One that fails is reported and dropped, and the others go on.

    An AssertionError is different: it means that a proof or an equilibrium was wrong, and nothing is safe.
    """
    while jobs:
        search.checkpoint()
        job = min(jobs, key=lambda job: job.due)
        try:
            job.due += next(job.steps) / job.share
            continue
        except StopIteration:
            pass
        except (Stopped, AssertionError):
            raise
        except Exception as failure:
            reason = str(failure) if isinstance(failure, GaveUp) else f"{type(failure).__name__}: {failure}"
            search.note(f"The {job.name} stopped ({reason.rstrip('.')}). Its incumbent and bound are kept.")
        jobs.remove(job)
        if job.successor:
            job.successor.due = job.due
            jobs.append(job.successor)
