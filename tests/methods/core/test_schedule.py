"""Time follows progress. The jobs here only count, and the gap runs from 0 to 1,000."""

import math
from fractions import Fraction
from itertools import count, repeat

from firstmover import Game
from firstmover.methods.core.contract import Search, Task, running
from firstmover.methods.core.schedule import Job, next_slice


class Scripted(Search):
    upper = Fraction(1000)


def spent(*scripts, slices=2000):
    """Each script gives a job's bound after so many slices, and then its options."""
    search = Scripted(Task(Game({"a": 1}, ["a"])), math.inf, Fraction(0))

    def steps(bound):
        for k in count(1):
            search.raise_bound(Fraction(bound(k)))
            yield 0.01

    jobs = [Job(f"job {k}", steps(bound), **options) for k, (bound, options) in enumerate(scripts)]
    for _ in range(slices):
        next_slice(jobs, search)
    return [job.spent for job in jobs]


def stuck(slices):
    return 0


def test_a_rising_bound_gets_most_of_the_time_and_nobody_starves():
    idle, rising = spent((stuck, {}), (lambda k: k // 4, {}))
    assert 0.1 < idle < rising / 20


def test_a_bound_that_will_never_catch_up_earns_nothing():
    behind, ahead = spent((lambda k: k // 100, {}), (lambda k: 500 + k // 50, {}))
    assert behind < ahead / 10


def test_faith_decides_while_all_stand_still_and_fades_behind_a_better_bound():
    trusted, other = spent((stuck, {"faith": 1}), (stuck, {"faith": 0.25}))
    assert 3.9 < trusted / other < 4.1
    for faith in (1, 0.5, 0.25):
        behind, ahead = spent((stuck, {"faith": faith, "sudden": True}), (lambda k: 500, {"faith": 1}))
        assert 0.95 * faith**2 < behind / ahead < 1.3 * faith**2
    behind, ahead = spent((stuck, {"faith": 1}), (lambda k: 500, {"faith": 1}))
    assert 0.25 < behind / ahead < 0.4


def test_raising_anchors_one_by_one_is_progress_while_the_bound_stands_still():
    game = Game({f"r{i}": 1 for i in range(400)}, [f"r{i}" for i in range(400)])
    search = Scripted(Task(game), math.inf, Fraction(0))

    def one_by_one():
        for anchor in count():
            search.raise_anchor_bounds({anchor: Fraction(900)})
            yield 0.01

    idle, rising = jobs = [Job("idle", repeat(0.01)), Job("rising", one_by_one())]
    for _ in range(300):
        next_slice(jobs, search)
    assert search.lower == 0 and idle.spent < rising.spent / 10


def test_the_bound_is_the_least_of_the_anchors_whoever_raised_each():
    search = Scripted(Task(Game({"a": 1, "b": 1}, ["a", "b"])), math.inf, Fraction(0))
    with running("one"):
        search.raise_anchor_bounds({0: Fraction(700), 1: Fraction(100)})
    with running("other"):
        search.raise_anchor_bounds({0: Fraction(200), 1: Fraction(2000)})
    assert (search.lower, search.bound_by) == (700, "other")
    assert [search.anchor_bound(b) for b in (0, 1)] == [700, 1000]
    assert search.lifts == {"one": (700 + 100) / 2, "other": 900 / 2}


def test_faith_in_a_steady_job_fades_once_it_stops_rising():
    trusted = (lambda k: 10, {"faith": 1})
    fading, other = spent((lambda k: min(k, 10), {"faith": 1, "steady": True}), trusted)
    assert 1 < fading < other / 2
    kept, other = spent((lambda k: min(k, 10), {"faith": 1}), trusted)
    assert 0.9 < kept / other < 1.1


def test_an_easy_game_never_pays_for_a_slow_set_up():
    assert spent((stuck, {"faith": 1}), (stuck, {"setup": 1}), slices=300)[1] == 0
    assert spent((stuck, {"faith": 1}), (stuck, {"setup": 1}), slices=400)[1] > 0
