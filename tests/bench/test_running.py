"""Real runs in real processes: resuming, faults, cores and clusters."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress

import psutil
import pytest
from support import value

from firstmover import write_game
from firstmover.bench import machine, measure
from firstmover.bench.plan import grid, plan
from firstmover.bench.records import read_records
from firstmover.bench.runner import run_bench
from firstmover.cli.process import run
from firstmover.generators import class_game

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="pins cores and sends signals")

TINY = "classes resources=4 classes=1 followers_per_class=2"
ENDLESS = "general resources=20 followers=40 action_size=3"
STARTED = "import os, sys, time; job = sys.stdin.readline(); print('{\"startup_seconds\": 0}', flush=True); "


@pytest.fixture
def path(tmp_path):
    return tmp_path / "r.jsonl"


def bench(path, *arguments):
    return run(["bench", "run", "-o", str(path), "--method", "enumerate", *map(str, arguments)])


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def runs_of(process):
    return psutil.Process(process.pid).children()


def is_ready(child):
    return os.path.realpath(f"/proc/{child.pid}/fd/0") == os.devnull


def has_ended(child):
    try:
        return child.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_bench_records_the_truth_and_resumes(path, capsys):
    ballast = bytearray(b"x") * 200_000_000
    assert bench(path, "--grid", TINY, "--seeds", "1,2") == 0
    del ballast
    for record in read_records([path]):
        assert record.leader_cost == str(value(class_game(4, 1, 2, record.game["seed"])))
        assert record.status == "optimal" and 0 <= record.first_seconds <= record.seconds
        assert 5 < record.peak_mb < 150  # its own peak, not its parent's
        assert record.hardware["cpu"] and record.versions["firstmover"]
    first, second = path.read_text().splitlines()
    path.write_text(f"{first}\n{second[:100]}")
    assert bench(path, "--grid", TINY, "--seeds", "1..3") == 0
    lines = path.read_text().splitlines()
    assert lines[0] == first and sorted(json.loads(line)["game"]["seed"] for line in lines) == [1, 2, 3]
    assert "3 planned, 1 already recorded" in capsys.readouterr().err


def test_a_folder_is_run_past_its_bad_files_and_an_edited_game_again(tmp_path, path):
    folder = tmp_path / "my games"
    folder.mkdir()
    write_game(class_game(4, 1, 2), folder / "a.json")
    (folder / "b.json").write_text("{")
    (folder / "c.cnf").write_text("p cnf 1 1\n1 0\n")
    (folder / "notes.txt").write_text("no game")
    assert bench(path, folder) == 0
    found = {record.game["name"]: record.status for record in read_records([path])}
    assert found == {"a.json": "optimal", "b.json": "refused", "c.cnf": "optimal"}
    assert "my games" not in path.read_text()
    write_game(class_game(4, 1, 3), folder / "a.json")
    assert bench(path, folder) == 0
    assert len(read_records([path])) == 4


def test_a_method_that_does_not_apply_is_recorded_as_refused(path):
    (record,) = run_bench(plan(grid("sat variables=4", "1"), ["class-milp"], 5), path)
    assert record.status == "refused" and "does not apply" in record.message


@pytest.mark.parametrize(
    ("code", "status", "message"),
    [
        ("raise OSError('no /some/private/place/file.py')", "crashed", "OSError: no file.py"),
        ("os.kill(os.getpid(), 9)", "killed", "Signal 9 (Killed) ended the process."),
        ("os._exit(7)", "crashed", "The exit status was 7."),
        ("time.sleep(600)", "overran", None),
    ],
)
def test_a_failed_run_is_recorded_as_such_and_can_be_retried(path, monkeypatch, code, status, message):
    runs = plan(grid(TINY, "1"), ["enumerate"], 0.01 if status == "overran" else 60)
    with monkeypatch.context() as patch:
        patch.setattr(measure, "_CHILD", [sys.executable, "-c", STARTED + code])
        patch.setattr(measure, "_GRACE_SECONDS", 0.1)
        (record,) = run_bench(runs, path)
    assert (record.status, record.message) == (status, message)
    assert run_bench(runs, path) == [record]
    assert run_bench(runs, path, retry=True) == read_records([path]) != [record]


def test_a_core_is_claimed_once_and_only_from_the_affinity_mask():
    token = f"test-{os.getpid()}"
    with ExitStack() as claims:
        held = [claims.enter_context(machine.claim_cores(token, 1)) for _ in range(len(machine.cores()) + 1)]
    assert held == [*([core] for core in machine.cores()), None]
    assert set(machine.cores()) <= os.sched_getaffinity(0)
    with machine.claim_cores(token, 1) as again:
        assert again == held[0]
    machine.forget_claims(token)


def test_a_run_imports_numpy_first_and_leaves_standard_input_unread(path, monkeypatch):
    """Windows hangs in an import while another thread reads standard input."""
    script = """
import os, sys
from firstmover.bench import child

def read(pipe, size, really=os.read):
    if pipe == 0 or "numpy" not in sys.modules:
        os._exit(9)
    return really(pipe, size)

os.read = read
child.main()
"""
    monkeypatch.setattr(measure, "_CHILD", [sys.executable, "-c", script])
    assert run_bench(plan(grid(TINY, "1"), ["enumerate"], 60), path)[0].status == "optimal"


@pytest.mark.parametrize(
    ("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_stopped_bench_leaves_no_process_and_no_false_record(path, sent, status):
    command = ["-m", "firstmover", "bench", "run", "-o", path, "--method", "enumerate", "--grid", ENDLESS]
    with subprocess.Popen(
        [sys.executable, *command],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        (child,) = until(lambda: runs_of(process))
        until(lambda: is_ready(child))
        assert child.cpu_affinity() == machine.cores()[:1]
        process.send_signal(sent)
        assert process.wait(60) == status
    until(lambda: has_ended(child))
    assert path.read_text() == ""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "nothing to run"),
        (["--preset", "quik"], "Did you mean 'quick'"),
        (["--grid", TINY, "--method", "atuo"], "Did you mean 'auto'"),
        (["--grid", TINY, "--jobs", 9999], "never share a core"),
        (["--grid", TINY, "--time-limit", "inf"], "finite number"),
        (["missing.json"], "no such file"),
    ],
)
def test_bad_usage_is_refused_before_any_file_is_made(path, capsys, arguments, message):
    assert bench(path, *arguments) == 2
    assert message in capsys.readouterr().err and not path.exists()


@pytest.fixture
def start(tmp_path):
    """Start Python modules as processes, which end with the test."""
    with ExitStack() as stack:

        def process(*arguments, folder=tmp_path):
            started = subprocess.Popen([sys.executable, "-m", *map(str, arguments)], cwd=folder)
            stack.enter_context(started)
            stack.callback(started.kill)
            return started

        yield process


def test_a_cluster_that_loses_a_worker_mid_run_loses_and_doubles_no_record(tmp_path, path, start):
    distributed = pytest.importorskip("distributed")
    loopback = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    card = tmp_path / "scheduler.json"
    start("dask", "scheduler", "--port=0", f"--scheduler-file={card}", *loopback)
    with distributed.Client(scheduler_file=str(card), timeout=120) as watcher:
        address = watcher.scheduler.address
        options = ["--nthreads=1", "--no-nanny", f"--local-directory={tmp_path}", *loopback]
        workers = [start("dask", "worker", address, *options) for _ in range(2)]
        watcher.wait_for_workers(2, timeout=120)
    (private := tmp_path / "private").mkdir()
    write_game(class_game(4, 1, 2), private / "only-here.json")
    games = [
        "--grid",
        ENDLESS,
        "--seeds",
        "1..3",
        "only-here.json",
        "--time-limit",
        0.5,
        "--method",
        "enumerate",
    ]
    client = start("firstmover", "bench", "run", "-o", path, "--scheduler", address, *games, folder=private)

    def busy():
        with suppress(psutil.NoSuchProcess):
            return [(w, c) for w in workers for c in runs_of(w) if is_ready(c)]

    victim, child = until(busy)[0]
    victim.kill()
    assert client.wait(120) == 0
    until(lambda: has_ended(child))
    records = read_records([path])
    assert len(records) == len(path.read_text().splitlines()) == 4
    assert all(record.status in ("optimal", "feasible", "unknown") for record in records)
