"""The leader's actions side by side, with what each would cost her at the loads shown."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..model.errors import GameError
from ..model.numbers import rounded, text_of
from ..model.parts import Action
from ..model.wording import number_text
from ..summaries.scene import Scene
from ..summaries.summary import Column, ShownTable
from ..summaries.terms import Terms, percent
from .canvas import INK, LEADER, MUTED, Canvas, Scale, named_rows, side_legend

_BARS = 15
_ROUTES = 6
_LETTERS = 48


class Candidate(NamedTuple):
    """An action of the leader, with its probability in her commitment."""

    action: Action
    probability: Fraction
    cost: Fraction


def candidates(scene: Scene) -> list[Candidate]:
    """The actions that she plays, likeliest first, and then the others, cheapest first."""
    leader = scene.game.leader
    if leader is None or not scene.played:
        return []

    def priced(action: Action, probability: Fraction) -> Candidate:
        return Candidate(action, probability, sum(map(scene.prices.leader, action), Fraction(0)))

    played = {frozenset(action) for action, _ in scene.played}
    actions = leader.actions or islice(
        _cheap_routes(scene, str(leader.origin), str(leader.destination)), _ROUTES
    )
    others = [priced(action, Fraction(0)) for action in actions if frozenset(action) not in played]
    return [*(priced(*choice) for choice in scene.played), *sorted(others, key=lambda other: other.cost)]


def _cheap_routes(scene: Scene, origin: str, destination: str) -> Iterator[Action]:
    """The cheapest route through each link, cheapest first, if it is new and simple.

    Two shortest-path trees give them all. Floats only choose the routes, which are then priced exactly.
    """
    import networkx

    def may_pass(node: str | None) -> bool:
        return node not in (origin, destination) and (node not in nodes or nodes[str(node)].through)

    nodes = scene.game.nodes
    links = {
        name: link
        for name, link in scene.links.items()
        if (link.tail == origin or may_pass(link.tail)) and (link.head == destination or may_pass(link.head))
    }
    exact = {name: scene.prices.leader(name) for name in links}
    scale = Scale(exact.values())
    price = {name: max(0.0, scale(value)) for name, value in exact.items()}
    graph = networkx.DiGraph()
    for name in sorted(links, key=lambda name: -price[name]):  # of parallel links, the cheapest stays
        graph.add_edge(links[name].tail, links[name].head, name=name, weight=price[name])
    before, there = networkx.single_source_dijkstra(graph, origin)
    after, back = networkx.single_source_dijkstra(graph.reverse(copy=False), destination)
    through = {
        name: before[link.tail] + price[name] + after[link.head]
        for name, link in links.items()
        if link.tail in before and link.head in after
    }
    seen = set()
    for name in sorted(through, key=through.__getitem__):
        start, end = there[links[name].tail], back[links[name].head][::-1]
        first, last = ([graph.edges[ends]["name"] for ends in pairwise(stops)] for stops in (start, end))
        if set(start).isdisjoint(end) and (route := (*first, name, *last)) not in seen:
            seen.add(route)
            yield route


def candidate_table(scene: Scene, listed: list[Candidate]) -> ShownTable:
    """The exact probabilities, beside the costs."""
    columns = [
        Column("Action", lambda candidate: scene.terms.action(candidate.action), "<"),
        Column("Probability", lambda candidate: text_of(candidate.probability)),
        Column("Cost at these loads", lambda candidate: number_text(candidate.cost)),
    ]
    if (leader := scene.game.leader) and leader.extra_cost:
        columns.append(Column("Of which extra", lambda c: number_text(leader.extra_cost.of(c.action))))
    return ShownTable("Her actions", columns, listed)


def draw_candidates(scene: Scene, listed: list[Candidate], canvas: Canvas) -> Axes:
    """A bar for each of the first actions. Those that she plays stand out, with their probabilities."""
    if not listed:
        raise GameError("This answer leaves the leader out, so she has no actions to draw. Use plot_loads.")
    shown = listed[:_BARS]
    scale = Scale(candidate.cost for candidate in shown)
    ax = named_rows(canvas, _names(scene.terms, [candidate.action for candidate in shown]), limit=_LETTERS)
    colours = [LEADER if candidate.probability else MUTED for candidate in shown]
    bars = ax.barh(range(len(shown)), [scale(candidate.cost) for candidate in shown], 0.7, color=colours)
    ax.bar_label(bars, [_bar_text(candidate) for candidate in shown], padding=4, color=INK, fontsize=9)
    ax.margins(x=0.3)
    ax.set_xlabel(scale.title("Her cost at these loads"))
    if len(shown) < len(listed):
        ax.set_title(f"{len(shown)} of her {len(listed):,} actions", loc="left", fontsize=10)
    keys = [(LEADER, "played"), (MUTED, "not played")]
    side_legend(ax, [(Patch(color=colour), text) for colour, text in keys if colour in colours])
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


def _bar_text(candidate: Candidate) -> str:
    share = f" ({percent(candidate.probability)} of the time)" if 0 < candidate.probability < 1 else ""
    return rounded(candidate.cost, 4) + share
