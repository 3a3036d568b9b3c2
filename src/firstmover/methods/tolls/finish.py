"""The exact finish for tolls: once the configuration is fixed, the tolls that keep it and collect least."""

from collections.abc import Generator
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from . import exact
from .conditions import Conditions
from .setting import Tolls

SHORT = 10**6
"""A crowd's tolls are rounded rather than have a greater denominator."""
_PLAIN_SCALE = 1000
_FINER = 10**4


class Plan(NamedTuple):
    """A configuration, and perhaps `tolls` that sustain it. If there is a `step`, they are its multiples."""

    conditions: Conditions
    tolls: Tolls | None = None
    step: Fraction | None = None


def least_tolls(plan: Plan) -> Generator[None, None, Tolls | None]:
    """It pauses now and then, and returns None if it finds no tolls that sustain the configuration.

    They collect exactly the least in a small program with few followers or short numbers. Otherwise they are
    rounded, unless only long ones are found. If HiGHS fails on a large one, it returns the plan's own.
    """
    conditions, tolls, step = plan
    setting, scale = conditions.setting, conditions.setting.tariff.scale
    if exact.suits(setting) and (setting.few or scale <= SHORT):
        program = exact.ExactTolls(conditions)
        if program.tolls is None:
            return None
        tolls = program.least()
        if setting.few or all(toll.denominator <= SHORT for toll in tolls.values()):
            return tolls
    from .grid import GridTolls, decimal_step

    known, step = plan.tolls if step else None, step or decimal_step(conditions.assignment)
    if step < 1 and scale <= _PLAIN_SCALE:  # so that costs in thirds get tolls in thirds
        step = Fraction(1, lcm(step.denominator, scale))
    for each in (step, step / _FINER):
        if (rounded := (yield from GridTolls(conditions, each, known).least())) is not None:
            return rounded if known is None else dict(min(rounded, known, key=conditions.revenue))
    if tolls is not None and tolls is plan.tolls and exact.suits(setting):
        return exact.ExactTolls(conditions).least()
    return tolls
