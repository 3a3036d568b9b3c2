"""Ctrl-C, time limits, threads and imports."""

import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import random_game, value

import firstmover
from firstmover import FollowerClass, Game, Leader, Polynomial, Resource, check, solve
from firstmover.methods import registry
from firstmover.methods.special import enumeration

QUESTIONS = {
    "solve": lambda game, **options: solve(game, **options),
    "pessimistic": lambda game, **options: solve(game, "pure", "pessimistic", **options),
    "evaluate": lambda game, **options: firstmover.evaluate(game, "a", **options).best,
    "compare": lambda game, **options: firstmover.compare(game, **options).pure,
    "nash": lambda game, **options: firstmover.nash(game, **options),
    "resource": lambda game, **options: firstmover.nash(game, "a", **options),
    "safe mixing": lambda game, **options: solve(game, ties="pessimistic", **options),
    "anarchy": lambda game, **options: firstmover.anarchy(game, **options).best,
    "steer": lambda game, **options: firstmover.steer(game, {"c": 1}, **options),
}
GAME = Game({"a": [3, 4, 1], "b": [5, 2, 9]}, ["a", "b"], [FollowerClass("c", 2, ["a", "b"])])
CROWD = Game({"a": 1, "b": 2}, ["a", "b"], [FollowerClass("c", 20, ["a", "b"])])


@pytest.fixture
def endless(monkeypatch):
    """A method that finds one equilibrium, calls `then`, and proves nothing until it is stopped."""

    class Endless:
        obstacle = staticmethod(enumeration.obstacle)
        then = staticmethod(lambda: None)

        def run(self, task, search):
            for configuration in enumeration.configurations(task.problem):
                if search.incumbent is None:
                    enumeration.Finish(task.problem, configuration).offer(search)
            self.then()
            while True:
                search.checkpoint()
                time.sleep(0.001)

    method = Endless()
    monkeypatch.setattr(registry, "load", lambda name: method)
    for module in ("session", "optimum"):
        monkeypatch.setattr(f"firstmover.solving.running.{module}.cost_limits", lambda *_: (-100, 100))
    return method


@pytest.mark.parametrize("method", ["auto", "enumerate"])
@pytest.mark.parametrize("question", QUESTIONS)
def test_ctrl_c_returns_the_incumbent_and_works_again(question, method, endless):
    def press():
        endless.then = lambda: None
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for _ in range(2):
            endless.then = press
            result = QUESTIONS[question](GAME, method=method, time_limit=None)
            assert result.interrupted and result.followers
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("question", QUESTIONS)
def test_the_time_limit_ends_every_question(question, endless):
    result = QUESTIONS[question](GAME, method="enumerate", time_limit=0.1)
    assert result.status != "optimal" and not result.interrupted
    assert QUESTIONS[question](GAME, time_limit=0).status == "unknown"


@pytest.mark.parametrize("question", QUESTIONS)
def test_after_the_deadline_nothing_is_prepared_and_the_bounds_hold(question, monkeypatch):
    trip = {"origin": "s", "destination": "t"}
    links = {"a": Polynomial(["1/2", "1/3"]), "b": [2, 3, 4, 5, 6]}
    network = Game(
        {name: Resource(cost, tail="s", head="t", capacity=3) for name, cost in links.items()},
        Leader(**trip, weight=2, extra_cost={"a": 7}),
        [FollowerClass("c", 3, **trip, extra_cost={"b": 9})],
    )
    negative = Game({"a": [3, -4, 1], "b": Polynomial([5, -7])}, GAME.leader, GAME.followers)
    truths = [(game, QUESTIONS[question](game, workers=1)) for game in (network, negative)]
    for slow in ("graph.Graph.__init__", "problem.Problem.__init__"):
        monkeypatch.setattr(
            f"firstmover.methods.core.{slow}", lambda *_: pytest.fail("It went on preparing.")
        )
    for game, truth in truths:
        late = QUESTIONS[question](game, time_limit=0)
        assert late.status == "unknown"
        assert late.lower_bound <= truth.lower_bound <= truth.upper_bound <= late.upper_bound


@pytest.mark.parametrize("question", QUESTIONS)
def test_with_no_time_costs_that_are_never_negative_get_no_negative_bound(question):
    valley = Polynomial([10**6, -2000, 1])
    game = Game({"a": valley, "b": valley}, ["a", "b"], [FollowerClass("c", 5000, ["a", "b"])])
    assert QUESTIONS[question](game, time_limit=0).lower_bound == 0


@pytest.mark.parametrize("question", QUESTIONS)
def test_preparation_that_hangs_is_left_behind(question, monkeypatch):
    release = threading.Event()
    monkeypatch.setattr("firstmover.solving.running.session.listed", lambda *_: release.wait() and None)
    assert QUESTIONS[question](CROWD, time_limit=0.01).status == "unknown"
    release.set()


def test_a_method_that_ignores_the_deadline_is_left_behind(endless):
    release = threading.Event()
    endless.then = release.wait
    result = solve(GAME, method="enumerate", time_limit=0.5)
    release.set()
    assert (result.status, check(GAME, result)) == ("feasible", [])


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_tiny_game_starts_no_thread(question, monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("It started a thread."))
    assert QUESTIONS[question](GAME).status == "optimal"


def test_two_threads_solve_at_once():
    games = [random_game(seed) for seed in range(6)]
    with ThreadPoolExecutor(2) as pool:
        assert [result.leader_cost for result in pool.map(solve, games)] == list(map(value, games))


def test_small_questions_import_nothing_heavy_and_change_no_handler():
    script = """
import logging, signal, sys
state = lambda: (signal.getsignal(signal.SIGINT), logging.root.handlers[:], logging.root.level)
before = state()
import firstmover as fm
game = fm.Game({"a": [3, 4, 1], "b": [5, 2, 9]}, ["a", "b"], [fm.FollowerClass("c", 2, ["a", "b"])])
fm.compare(game), fm.evaluate(game, "a"), fm.nash(game), fm.anarchy(game), list(fm.equilibria(game))
assert state() == before
print(*{"numpy", "pandas", "ortools", "highspy", "matplotlib", "openpyxl", "networkx"} & set(sys.modules))
"""
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.split() == []
    )


def test_work_that_never_stops_does_not_keep_the_process_alive():
    script = """
import threading, firstmover as fm
from firstmover.methods.special import enumeration
enumeration.run = lambda task, search: threading.Event().wait()
print(fm.solve(fm.Game({"a": 1}, ["a"]), method="enumerate", time_limit=0.2).status)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60).stdout.split() == [
        b"unknown"
    ]


def test_a_trip_is_never_bounded_below_0_when_time_ends_at_once():
    """A fitted curve has huge negative coefficients, which a rough bound would add up."""
    link = Resource(Polynomial([10**6, -2000, 1]), tail="s", head="t")
    trip = {"origin": "s", "destination": "t"}
    game = Game({"a": link, "b": link}, Leader(**trip), [FollowerClass("c", 10**6, **trip)])
    assert [QUESTIONS[name](game, time_limit=0).lower_bound for name in QUESTIONS] == [0] * len(QUESTIONS)
