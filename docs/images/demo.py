"""Draw demo.png, the picture of examples/charging.json. Run it as `python docs/images/demo.py`."""

from fractions import Fraction
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

import firstmover
from firstmover import Game, Result
from firstmover.report import plot_loads

HERE = Path(__file__).parent
ORANGE, GREY = "#d9480f", "#52606d"
STEPS = 200


def cost_at(game: Game, share: Fraction) -> float:
    """The shuttle's cost in her best equilibrium when she goes to Market with probability `share`."""
    best = firstmover.evaluate(game, {"Harbour": 1 - share, "Market": share}, workers=1).best
    return float(best.upper_bound)


def draw_curve(ax: Axes, game: Game, result: Result) -> None:
    """The cost of every commitment. It jumps where the followers change their minds."""
    shares = [Fraction(k, STEPS) for k in range(STEPS + 1)]
    costs = [cost_at(game, share) for share in shares]
    ax.plot([float(share) for share in shares], costs, color=GREY, linewidth=2)
    best = float(dict(result.leader_strategy or ())[("Market",)])
    marks = [
        (0, costs[0], "always Harbour", GREY, (-4, 17), "left"),
        (1, costs[-1], "always Market", GREY, (4, 10), "right"),
        (best, float(result.upper_bound), "proved optimal", ORANGE, (8, -14), "left"),
    ]
    for share, cost, name, colour, offset, side in marks:
        ax.plot(share, cost, "o", color=colour, markersize=9)
        style = {"textcoords": "offset points", "color": colour, "ha": side, "weight": "bold"}
        ax.annotate(f"{name}: {cost:g}", (share, cost), offset, **style)
    ax.set(xlabel="Share of days on which she charges at Market", ylabel="Expected minutes", ylim=(19, 45))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.spines[["top", "right"]].set_visible(False)


def main() -> None:
    game = firstmover.read_game(HERE.parents[1] / "examples" / "charging.json")
    result = firstmover.solve(game, workers=1)
    figure = Figure(figsize=(10.5, 3.5), layout="constrained")
    figure.get_layout_engine().set(wspace=0.06)
    left, right = figure.subplots(1, 2, width_ratios=[5, 4])
    draw_curve(left, game, result)
    plot_loads(game, result, right)
    left.set_title("The shuttle saves time by committing to a mix", loc="left", weight="bold")
    right.set_title("How the other drivers respond", loc="left", weight="bold")
    figure.savefig(HERE / "demo.png", dpi=150)


if __name__ == "__main__":
    main()
