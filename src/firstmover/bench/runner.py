"""Do the runs that have no record yet, here or on a cluster. Only this process writes the records."""

import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from pathlib import Path

from ..model.errors import GameError
from . import machine
from .families import load
from .measure import record_of
from .pools import Pool, cluster_pool, local_pool
from .records import FAILURES, Record, Run, journal


def run_bench(
    runs: Sequence[Run],
    path: Path,
    *,
    files: Mapping[str, Path] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    retry: bool = False,
    on_progress: Callable[[int, int, Record | None], None] = lambda done, total, record: None,
) -> list[Record]:
    """Add a record to `path` for each run that has none, and return the records of all the runs.

    With `retry`, a run that crashed, was killed or overran is done again. `on_progress` is called once
    before the first run, and then with each new record.
    """
    bench = secrets.token_hex(8)
    if scheduler is None:
        place = local_pool(bench, _job_count(jobs, max((run.workers for run in runs), default=1)))
    elif jobs is None:
        place = cluster_pool(bench, scheduler)
    else:
        raise GameError("On a cluster, the workers' threads decide how many runs go at once. Drop --jobs.")
    with journal(path) as (earlier, append):
        done = {record.key: record for record in earlier if not (retry and record.status in FAILURES)}
        waiting = [run for run in runs if run.key not in done]
        on_progress(len(runs) - len(waiting), len(runs), None)
        with place as pool:
            for count, record in enumerate(_records(waiting, files or {}, pool), 1):
                append(record)
                done[record.key] = record
                on_progress(len(runs) - len(waiting) + count, len(runs), record)
    return [done[run.key] for run in runs]


def _job_count(jobs: int | None, workers: int) -> int:
    most = machine.capacity(workers)
    if jobs is not None and not 1 <= jobs <= most:
        raise GameError(f"jobs is {jobs}, but runs never share a core. Give a number from 1 to {most}.")
    return jobs or most


def _records(runs: Sequence[Run], files: Mapping[str, Path], pool: Pool) -> Iterator[Record]:
    """Start runs only as there is room, so that few games are in memory at once."""
    waiting, left = iter(runs), len(runs)
    active: set[Future[Record]] = set()
    while left:
        active |= {_start(run, files, pool) for run in islice(waiting, max(0, pool.room() - len(active)))}
        finished, active = wait(active, timeout=1, return_when=FIRST_COMPLETED)
        left -= len(finished)
        yield from (future.result() for future in finished)


def _start(run: Run, files: Mapping[str, Path], pool: Pool) -> "Future[Record]":
    try:
        document = load(run.game, files).to_dict() if run.game["family"] == "file" else None
    except GameError as error:
        refusal: Future[Record] = Future()
        message = str(error).replace(str(files[run.game["name"]]), run.game["name"])
        refusal.set_result(record_of(run, message, status="refused"))
        return refusal
    return pool.submit(run, document)
