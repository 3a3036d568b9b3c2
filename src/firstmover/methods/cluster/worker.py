"""One task on a Dask worker: search some subtrees for a moment, and report what is left of them."""

import math
import pickle
import threading
import zlib
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ...model.profile import Profile
from ..core.contract import Search, Stopped, Task
from .connection import release
from .searcher import Searcher, schedule
from .subtrees import Parcel


class Order(NamedTuple):
    """All that a worker needs, so any worker can take any task, and take it again."""

    setting: bytes
    """From `setting_of`. It is the same throughout one search."""
    incumbent: Profile
    subtrees: Parcel
    seconds: float
    seed: int


class Report(NamedTuple):
    """No equilibrium in the order's subtrees and outside `left` beats the better of the two incumbents."""

    incumbent: Profile | None
    """The worker's, if it differs from the order's. It may stem from an earlier task that was lost."""
    left: Parcel


class _Kept(threading.local):
    """Each thread keeps its last search, whose tree has learned where to branch."""

    last: tuple[bytes, Search, Searcher] | None = None


_kept = _Kept()


def setting_of(task: Task, first_bound: Fraction, basis: Profile) -> bytes:
    """The game, an exact lower bound, and the incumbent from which the caller made its tree."""
    return zlib.compress(pickle.dumps((task.game, task.mixed, first_bound, basis)), 1)


def search_subtrees(callers_release: str, packed_order: bytes) -> bytes:
    """Carry out an `Order`, and return a `Report`. Both are pickled, or Dask would search them for tasks."""
    if callers_release != release():
        raise RuntimeError(f"The worker has firstmover {release()}, not {callers_release}.")
    order: Order = pickle.loads(packed_order)
    last, _kept.last = _kept.last, None  # a task that fails leaves nothing behind
    _, search, searcher = last if last and last[0] == order.setting else _begin(order)
    if search.incumbent is None or search.incumbent[0] != order.incumbent:
        search.offer(order.incumbent)
    tree, paths = searcher.tree, searcher.tree.paths()
    tree.settle(tree.lend(0), paths.unpack(order.subtrees), order.subtrees.urgent)
    with suppress(Stopped):
        searcher.work(order.seconds, until_improved=True)
    search.expect_sound()
    left = tree.lend(tree.waiting)
    tree.settle(left, [])
    if search.solved:
        left.nodes.clear()
    _kept.last = order.setting, search, searcher
    assert search.incumbent
    best = search.incumbent[0]
    return pickle.dumps(Report(None if best == order.incumbent else best, paths.pack(left)))


def _begin(order: Order) -> tuple[bytes, Search, Searcher]:
    """The root is lent for good, so this tree never claims more than the bound that holds everywhere.

    The search thus stops only at an incumbent that meets that bound, and then nothing is left to find.
    """
    game, mixed, first_bound, basis = pickle.loads(zlib.decompress(order.setting))
    search = Search(Task(game, mixed, order.seed), math.inf, first_bound)
    search.offer(basis)
    searcher = Searcher(search, schedule(search.task, search)[1])
    searcher.tree.lend(1)
    return order.setting, search, searcher
