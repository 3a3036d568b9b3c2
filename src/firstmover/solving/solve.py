"""`solve`: the leader's optimal commitment."""

import time
from collections.abc import Callable

from ..methods import registry
from ..methods.bounds import cost_limits
from ..methods.contract import Search, Task
from ..model.game import Game
from ..model.result import COMMITMENTS, TIES, Progress, Result
from .options import check_game, check_word, deadline_after, engine_seed, worker_count
from .supervisor import supervise


def solve(
    game: Game,
    commitment: str = "mixed",
    ties: str = "optimistic",
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    seed: int = 0,
    *,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Find the commitment that costs the leader least, and prove it if time allows.

    At the time limit, or on Ctrl-C, the best checked equilibrium comes back with valid bounds; after
    Ctrl-C the result has `interrupted` set. `workers` defaults to all cores. `on_progress` is called on
    the caller's thread about ten times a second.
    """
    start, deadline = time.monotonic(), deadline_after(time_limit)
    check_game(game)
    check_word(commitment, "commitment", COMMITMENTS)
    check_word(ties, "ties", TIES)
    task = Task(game, commitment == "mixed", engine_seed(seed), worker_count(workers))
    chosen = registry.applicable(method, task)
    floor, ceiling = cost_limits(game)
    search = Search(task, deadline, floor)

    def tick() -> None:
        if on_progress:
            on_progress(Progress(time.monotonic() - start, search.lower, search.upper))

    interrupted = supervise(lambda: chosen.run(task, search), search, tick)
    incumbent, lower, is_exact = search.snapshot()
    profile, found = incumbent or (None, None)
    return Result(
        status="unknown" if found is None else "optimal" if found.leader_cost == lower else "feasible",
        proof="exact" if is_exact else "numeric",
        leader_cost=found.leader_cost if found else None,
        lower_bound=lower,
        upper_bound=found.leader_cost if found else ceiling,
        leader_strategy=profile.leader_strategy if profile else None,
        followers=profile.followers if profile else None,
        loads=found.loads if found else None,
        commitment=commitment,
        ties=ties,
        method=method,
        seconds=round(time.monotonic() - start, 6),
        history=tuple(search.history),
        notes=tuple(search.notes),
        interrupted=interrupted,
    )
