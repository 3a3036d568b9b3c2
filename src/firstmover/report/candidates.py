"""The leader's actions side by side, with what a commitment to each costs her once the followers respond."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..model.errors import GameError
from ..model.numbers import rounded
from ..model.parts import Action
from ..model.profile import Profile
from ..solving.answers.ranking import RankedAction, Ranking
from ..solving.questions.rank import rank_briefly
from ..solving.running.optimum import never
from ..summaries.scene import Scene
from ..summaries.terms import Terms, percent
from .canvas import INK, LEADER, MUTED, Canvas, Scale, named_rows, side_legend

RANKING_SECONDS = 3.0
_BARS = 15
_RANKED = 10
_ROUTES = 6
_LETTERS = 48


class Budget(NamedTuple):
    """Ranking for a chart ends after so many seconds, or once `stopping` holds."""

    seconds: float = RANKING_SECONDS
    stopping: Callable[[], bool] = never


def ranking_for(answer: object, scene: Scene, budget: Budget) -> Ranking:
    """The answer if it is a ranking. Otherwise her cheapest actions and those played, by the same ties."""
    if isinstance(answer, Ranking):
        return answer
    if (leader := scene.game.leader) is None or not scene.played:
        raise GameError("This answer leaves the leader out, so she has no actions to draw. Use plot_loads.")
    seconds, top = 0 if budget.stopping() else budget.seconds, _RANKED if leader.actions else _ROUTES
    profile = Profile(tuple(scene.played), () if scene.controlled else scene.followers)
    return rank_briefly(scene.game, answer, profile, top, seconds, budget.stopping)


def draw_candidates(scene: Scene, ranking: Ranking, canvas: Canvas, *, is_answer: bool) -> Axes:
    """A bar for each of the first actions. Those that she plays stand out, and an unproved one is hatched.

    If the ranking `is_answer` itself, nothing is played, and its first action stands out.
    """
    shares = {frozenset(action): share for action, share in scene.played}
    found = [(row, row.cost) for row in ranking.actions if row.cost is not None]
    if not found:
        raise GameError("No action was priced in time, so there is none to draw. Draw an answer of rank.")
    rows, costs = zip(
        *(pair for k, pair in enumerate(found) if k < _BARS or frozenset(pair[0].action) in shares),
        strict=True,
    )
    mixture = scene.leader_cost if len(shares) > 1 else None
    scale = Scale([*costs, mixture or Fraction(0)])
    ax = named_rows(canvas, _names(scene.terms, [row.action for row in rows]), limit=_LETTERS)
    played = [shares.get(frozenset(row.action), Fraction(0)) for row in rows]
    colours = [LEADER if share else MUTED for share in played]
    hatches = ["" if row.status == "optimal" else "///" for row in rows]
    bars = ax.barh(
        range(len(rows)), list(map(scale, costs)), 0.7, color=colours, hatch=hatches, edgecolor="white"
    )
    ax.bar_label(bars, list(map(_bar_text, rows, costs, played)), padding=4, color=INK, fontsize=9)
    ax.margins(x=0.4)
    ax.set_xlabel(scale.title("Her cost if she commits to it, once the followers respond"))
    if len(rows) < len(ranking.actions) or ranking.rest_lower_bound is not None:
        count = len(scene.game.leader.actions) if scene.game.leader else 0
        ax.set_title(
            f"{len(rows)} of her {f'{count:,} actions' if count else 'routes'}", loc="left", fontsize=10
        )
    kinds = [(LEADER, "first")] if is_answer else [(LEADER, "played"), (MUTED, "not played")]
    keys: list[tuple[Any, str]] = [(Patch(color=colour), text) for colour, text in kinds if colour in colours]
    if any(hatches):
        keys.append((Patch(facecolor=MUTED, edgecolor="white", hatch="///"), "not proved"))
    if mixture is not None:
        ax.axvline(scale(mixture), color=INK, linestyle=":", zorder=0.9)
        keys.append((Line2D([], [], color=INK, linestyle=":"), f"her mixture: {rounded(mixture, 4)}"))
    side_legend(ax, keys)
    return ax


def _names(terms: Terms, actions: list[Action]) -> list[str]:
    """Long routes would read alike once cut, so each says how it differs from the first."""
    first = terms.action.parts(actions[0])[1]

    def name(action: Action) -> str:
        if len(whole := terms.action(action)) <= _LETTERS:
            return whole
        own = terms.action.parts(action)[1]
        for word, these, those in (("via", own, first), ("without", first, own)):
            if 0 < len(apart := [part for part in these if part not in those]) < len(these):
                return f"{word} {', '.join(apart)}"
        return terms.brief(action)

    return [name(action) for action in actions]


def _bar_text(row: RankedAction, cost: Fraction, share: Fraction) -> str:
    text = rounded(cost, 4)
    if row.status != "optimal":
        text += " or less" if cost == row.upper_bound else " or more"
    if row.best_in is not None:
        return f"{text} (best in {percent(Fraction(row.best_in))})"
    return text + (f" ({percent(share)} of the time)" if 0 < share < 1 else "")
