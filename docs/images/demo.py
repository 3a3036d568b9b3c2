"""Draw demo.png, the picture of examples/nightly.json. Run it as `python docs/images/demo.py`."""

from fractions import Fraction
from itertools import groupby
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

import firstmover
from firstmover import Game

HERE = Path(__file__).parent
ORANGE, GREY = "#d9480f", "#52606d"
STEPS = 90


def draw_curve(ax: Axes, game: Game) -> None:
    """A line for each equilibrium, over the commitments under which the followers may settle in it."""
    points = []
    for share in (Fraction(k, STEPS) for k in range(STEPS + 1)):
        for found in firstmover.equilibria(game, {"CPU": 1 - share, "GPU": share}):
            points.append((found.loads["CPU"], float(share), float(found.leader_cost)))
    for staying, line in groupby(sorted(points), key=lambda point: point[0]):
        _, shares, costs = zip(*line, strict=True)
        ax.plot(shares, costs, color=GREY, linewidth=2)
        words = ["all pipelines go\nto the cloud", "one pipeline stays", "two stay"][staying]
        k = len(shares) // 2 if staying < 2 else -1  # the last line is too short for words below it
        place = {"textcoords": "offset points", "va": "top", "color": GREY}
        ax.annotate(words, (shares[k], costs[k]), (6, -2), **place)


def mark(ax: Axes, share: float, cost: float, words: str, colour: str, offset: tuple[int, int]) -> None:
    ax.plot(share, cost, "o", color=colour, markersize=9, clip_on=False)
    side = "left" if offset[0] > 0 else "right"
    style = {"textcoords": "offset points", "color": colour, "ha": side, "weight": "bold"}
    ax.annotate(f"{words}: {cost:g}", (share, cost), offset, **style)


def main() -> None:
    game = firstmover.read_game(HERE.parents[1] / "examples" / "nightly.json")
    figure = Figure(figsize=(10.5, 3.6), layout="constrained")
    ax = figure.add_subplot()
    draw_curve(ax, game)
    for share, name, offset in ((0, "CPU", (6, -16)), (1, "GPU", (-6, 9))):
        cost = float(firstmover.evaluate(game, name).worst.upper_bound)
        mark(ax, share, cost, f"always {name}", GREY, offset)
    safe = firstmover.solve(game, ties="pessimistic", workers=1)
    share = float(dict(safe.leader_strategy or ())[("GPU",)])
    mark(ax, share, float(safe.upper_bound), f"just over {share:.0%}, in every equilibrium", ORANGE, (8, -15))
    ax.set(
        xlabel="Share of nights on which the job runs on the GPUs", ylabel="Expected minutes", ylim=(26, 56)
    )
    ax.set_title("The nightly job saves time by committing to a mix", loc="left", weight="bold")
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(HERE / "demo.png", dpi=150)


if __name__ == "__main__":
    main()
