import gc
import threading
import time

from support import new_search, random_game

from firstmover.solving.running import supervisor


def test_the_search_for_cycles_pauses_near_the_deadline_and_then_resumes(monkeypatch):
    monkeypatch.setattr(supervisor, "_LARGE", 0)
    monkeypatch.setattr(supervisor, "_CALM_SECONDS", 100)
    _, search = new_search(random_game(0))
    search.deadline = time.monotonic() + 60
    ticked, seen, frozen = threading.Event(), [], gc.get_freeze_count()

    def tick():
        seen.append(gc.isenabled())
        ticked.set()

    supervisor.supervise(ticked.wait, search, tick)
    assert set(seen) == {False}
    assert gc.isenabled()
    assert gc.get_freeze_count() <= frozen
