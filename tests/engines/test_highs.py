import random
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from firstmover.engines import highs
from firstmover.engines.highs_program import HighsFailure, HighsProgram, RowTerms, Settings, total

IN_CHILD, IN_PROCESS = 0, 10**9


@pytest.fixture(params=[IN_CHILD, IN_PROCESS], ids=["child", "in-process"])
def place(request, monkeypatch):
    monkeypatch.setattr(highs, "MAX_ENTRIES_IN_PROCESS", request.param)


@pytest.fixture
def children(monkeypatch):
    started, start = [], highs._start_child
    monkeypatch.setattr(highs, "_start_child", lambda: started.append(start()) or started[-1])
    return started


def knapsack(weight=3):
    """Items 1 and 2 are best, and beat item 0 by far less than HiGHS's default gap."""
    program = HighsProgram()
    x = program.add_variables(3, binary=True)
    for column, gain in zip(x, [1_000_000, 500_000, 500_001], strict=True):
        program.cost[column] = -gain
    program.at_most(4, RowTerms(zip(x, [weight, 2, 2], strict=True)))
    return program


def market_split():
    """Far too hard to finish, with a first solution that is easy to find."""
    rng, program = random.Random(0), HighsProgram()
    x = program.add_variables(60, binary=True)
    for slack in program.add_variables(7, binary=False):
        weights = [rng.randint(1, 99) for _ in x]
        program.cost[slack] = 5000
        program.equal(sum(weights) // 2, RowTerms(zip(x, weights, strict=True)), total([slack], 5000))
    return program


def ignore(report):
    pass


def test_two_threads_close_the_gap_at_once(place):
    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(highs.solve, knapsack(), Settings(threads=n), ignore) for n in (1, 2)]
    for run in runs:
        assert run.result() == (pytest.approx(-1_000_001, abs=1e-6), {1, 2}, True)


@pytest.mark.parametrize("entry", [1e-10, 1e16])
def test_a_model_that_highs_would_change_is_refused(place, entry):
    with pytest.raises(HighsFailure, match="unchanged"):
        highs.solve(knapsack(entry), Settings(), ignore)


def test_incumbents_stream_and_stopping_leaves_nothing_running(place, children):
    def stop_at_a_solution(report):
        if report.chosen is not None:
            raise KeyboardInterrupt

    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        highs.solve(market_split(), Settings(), stop_at_a_solution)
    assert all(child.returncode is not None for child in children)
    assert threading.active_count() <= threads


def test_a_time_limit_is_no_proof(place):
    assert not highs.solve(market_split(), Settings(seconds=0.05), ignore).final


def test_a_killed_child_is_a_failure(children, monkeypatch):
    monkeypatch.setattr(highs, "MAX_ENTRIES_IN_PROCESS", IN_CHILD)
    with pytest.raises(HighsFailure, match="its process"):
        highs.solve(market_split(), Settings(), lambda report: children[0].kill())


@pytest.mark.skipif(sys.platform != "linux", reason="watches the child through procfs")
def test_the_child_dies_with_its_parent_and_never_imports_its_main_module(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "import runpy, time\n"
        "from firstmover.engines import highs\n"
        "open(__file__ + '.runs', 'a').write('run ')\n"
        "highs.MAX_ENTRIES_IN_PROCESS, child = 0, highs._start_child()\n"
        "highs._start_child = lambda: child\n"
        "def listen(report):\n"
        "    if report.chosen is not None:\n"
        "        print(child.pid, flush=True)\n"
        "        time.sleep(60)\n"
        f"highs.solve(runpy.run_path({__file__!r})['market_split'](), highs.Settings(60), listen)\n"
    )
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        assert not _has_ended(pid)
        parent.kill()
    deadline = time.monotonic() + 20
    while not _has_ended(pid) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert _has_ended(pid)
    assert (tmp_path / "unguarded.py.runs").read_text() == "run "


def _has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


@pytest.mark.parametrize("order", [1, -1])
def test_highspy_and_ortools_load_in_either_order(order):
    imports = ["import highspy", "from ortools.sat.python import cp_model"][::order]
    uses = [
        "h = highspy.Highs(); h.silent(); h.maximize(h.addBinary()); assert h.getObjectiveValue() == 1",
        "m = cp_model.CpModel(); m.new_bool_var(''); assert cp_model.CpSolver().solve(m) == cp_model.OPTIMAL",
    ]
    run = subprocess.run([sys.executable, "-c", "\n".join(imports + uses)], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_asking_whether_a_method_applies_loads_no_heavy_library():
    code = (
        "import sys\n"
        "from firstmover.methods.paper import class_milp, dynamic_program, general_milp\n"
        "print(sorted({'highspy', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
