import gc
import subprocess
import sys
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


def test_the_process_waits_for_work_that_is_slow_to_stop():
    program = """if True:
        import time, firstmover
        from firstmover.methods.core.contract import Search, Task
        from firstmover.solving.running.supervisor import supervise
        search = Search(Task(firstmover.Game({"a": 1}, ["a"]), False, 0, 1), time.monotonic(), 0)
        supervise(lambda: (time.sleep(0.7), print("ended")), search, lambda: None)
    """
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "ended\n"
