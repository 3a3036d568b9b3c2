"""The plot of the incumbent and the bound over time."""

import math

from matplotlib.axes import Axes

from ..model.result import Progress, Result
from .canvas import FOLLOWER, LEADER, Canvas, Scale, open_axes, side_legend

_MOST_STEPS = 1000
_WIDE_RANGE = 200


def draw_progress(result: Result, canvas: Canvas) -> Axes:
    """Two staircases that end at the result's bounds. An axis with a wide range is logarithmic."""
    steps = list(result.history[:: 1 + len(result.history) // _MOST_STEPS])
    end = max([result.seconds, *(step.seconds for step in steps)])
    steps.append(Progress(end, result.lower_bound, result.upper_bound))
    scale = Scale(bound for step in steps for bound in step[1:] if bound is not None)
    times = [step.seconds for step in steps]
    lower = [scale(step.lower_bound) for step in steps]
    upper = [math.nan if step.upper_bound is None else scale(step.upper_bound) for step in steps]

    ax = open_axes(canvas, 2.8)
    (above,) = ax.step(times, upper, "o-", where="post", color=LEADER, markevery=[-1], markersize=9)
    (below,) = ax.step(times, lower, "o--", where="post", color=FOLLOWER, markevery=[-1], markersize=5)
    ax.fill_between(times, lower, upper, step="post", color=LEADER, alpha=0.08, linewidth=0)
    if 0 < times[0] < end / _WIDE_RANGE:
        ax.set_xscale("log")
    else:
        ax.set_xlim(0, end * 1.04 or 1)
    if 1e-100 < min(lower) < max(value for value in upper if not math.isnan(value)) / _WIDE_RANGE:
        ax.set_yscale("log")
    ax.set(xlabel="Seconds", ylabel=scale.title("Leader's cost").replace(", ", ",\n"))
    is_incumbent = result.upper_bound == result.leader_cost
    side_legend(ax, [(above, "incumbent" if is_incumbent else "upper bound"), (below, "lower bound")])
    return ax
