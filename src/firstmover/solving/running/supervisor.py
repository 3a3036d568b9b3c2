"""Run work on its own thread, so that the deadline and Ctrl-C hold whatever the work is doing."""

import atexit
import gc
import threading
import time
from collections.abc import Callable

from ...methods.core.contract import GaveUp, Search, Stopped

_POLL_SECONDS = 0.1
_GRACE_SECONDS = 0.2
"""Two of a method's checkpoints. The rest of half a second is for checking and showing the answer."""
_EXIT_SECONDS = 2.0
_CALM_SECONDS = 1.5
_LARGE = 5000
"""With so many resources and classes, Python's search for cycles is slow, so it pauses near the deadline."""


def run_here(work: Callable[[], None], search: Search) -> bool:
    """Run `work` on this thread, for a game so small that no step of it is long."""
    try:
        _to_its_end(work, search)
    except KeyboardInterrupt:
        return True
    finally:
        search.stop()
    search.expect_sound()
    return False


def supervise(work: Callable[[], None], search: Search, tick: Callable[[], None]) -> bool:
    """Run `work` until it ends or `search` stops, and return whether the user interrupted it.

    Work that does not stop gets a short grace, and is then left to end at its next checkpoint. The end of the
    process waits briefly for that, since Python aborts if it ends a daemon thread that is inside C++ code.
    `tick` is called on the caller's thread about ten times a second.
    """
    done = threading.Event()
    failures: list[BaseException] = []

    def guarded() -> None:
        try:
            _to_its_end(work, search)
        except BaseException as failure:
            failures.append(failure)
        finally:
            done.set()

    interrupted = calmed = False
    large = len(search.task.game.resources) + len(search.task.game.followers) >= _LARGE
    thread = threading.Thread(target=guarded, name="firstmover-search", daemon=True)
    try:
        thread.start()
        while not done.wait(min(_POLL_SECONDS, search.remaining)) and not search.stopped:
            if large and search.remaining < _CALM_SECONDS and gc.isenabled():
                calmed = True
                gc.disable()
            tick()
    except KeyboardInterrupt:
        interrupted = True
    finally:
        search.stop()
        grace_ends = time.monotonic() + _GRACE_SECONDS
        while not done.is_set() and time.monotonic() < grace_ends:
            try:
                done.wait(0.01)
            except KeyboardInterrupt:
                interrupted = True
        if not done.is_set() and thread.is_alive():
            atexit.register(thread.join, _EXIT_SECONDS)
        if calmed:
            _resume_collecting()
    search.expect_sound()
    if failures:
        raise failures[0]
    return interrupted


def _to_its_end(work: Callable[[], None], search: Search) -> None:
    try:
        work()
    except Stopped:
        pass
    except GaveUp as reason:
        search.note(str(reason))


def _resume_collecting() -> None:
    """Freezing and thawing makes every object old, so that the postponed search does not start at once."""
    if not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()
    gc.enable()
