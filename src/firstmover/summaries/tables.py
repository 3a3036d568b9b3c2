"""The tables of one profile. A column appears only if the game has something to put in it."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from ..model.numbers import text_of
from ..model.profile import Placement
from ..model.wording import number_text
from ..solving.derived.control import loads_of
from .scene import Scene
from .summary import Column, ShownTable
from .terms import Terms, percent

FEW_ROWS = 20


def is_few(scene: Scene) -> bool:
    """Whether who plays what fits on a screen."""
    return len(scene.followers) + len(scene.controlled) <= FEW_ROWS


def short_tables(scene: Scene) -> list[ShownTable]:
    """What to do. Then the followers while they fit a screen, and the resources if they have more to say."""
    tables = [commitment_table(scene), controlled_table(scene)]
    if is_few(scene):
        tables.append(placement_table(scene.terms, "Follower class", scene.followers))
    if not is_few(scene) or scene.capacities or scene.links or scene.terms.weighted or scene.terms.tolls:
        tables.append(resource_table(scene))
    return [table for table in tables if table.items]


def commitment_table(scene: Scene) -> ShownTable:
    """Each action played, likeliest first, with its exact probability."""
    columns = [
        Column("Leader's action", lambda choice: scene.terms.action(choice.action), "<"),
        Column("Probability", lambda choice: text_of(choice.probability)),
        Column("", lambda choice: percent(choice.probability)),
    ]
    if (game := scene.terms.game) and (leader := game.leader) and leader.extra_cost:
        columns.append(Column("Extra cost", lambda choice: number_text(leader.extra_cost.of(choice.action))))
    if tolls := scene.terms.tolls:
        columns.append(Column("Toll", lambda choice: number_text(tolls.of(choice.action))))
    return ShownTable("Commitment", columns, scene.played, "action")


def controlled_table(scene: Scene) -> ShownTable:
    """Where the controlled players are sent: the diverted first. Of many groups, the largest come first."""
    diverted = {own.placement: own for own in scene.detours if own.cost > own.least}
    sent = scene.controlled if is_few(scene) else sorted(scene.controlled, key=lambda placed: -placed.count)
    table = placement_table(scene.terms, "Controlled class", sorted(sent, key=lambda p: p not in diverted))
    if not diverted:
        return table

    def detour(placed: Placement) -> str:
        if (own := diverted.get(placed)) is None:
            return "none"
        return f"+{number_text(own.cost - own.least)}" if own.share is None else percent(own.share)

    return table._replace(columns=[*table.columns, Column("Detour", detour)])


def placement_table(terms: Terms, heading: str, placements: Sequence[Placement]) -> ShownTable:
    """How many of each class play each action."""
    columns = [
        Column(heading, lambda placed: placed.follower_class, "<"),
        Column("Action", lambda placed: terms.action(placed.action), "<"),
        Column(terms.crowd, lambda placed: terms.count(placed.count)),
    ]
    classes = {group.name: group for group in (terms.game.followers if terms.game else ())}
    if terms.weighted:
        columns.append(Column("Weight of each", lambda p: f"{classes[p.follower_class].weight:,}"))
    if any(group.extra_cost for group in classes.values()):
        columns.append(
            Column(
                "Extra cost for each",
                lambda p: number_text(classes[p.follower_class].extra_cost.of(p.action)),
            )
        )
    if terms.tolls:
        columns.append(Column("Toll for each", lambda p: number_text(terms.tolls.of(p.action))))
    return ShownTable(heading, columns, placements)


def resource_table(scene: Scene) -> ShownTable:
    """Each resource with its load and its cost: those that the leader uses or may, then the busiest."""
    terms, loads, shares = scene.terms, scene.loads, scene.presence
    noun, players, sent = terms.noun, Counter(loads), scene.controlled_loads
    if terms.weighted:
        players, sent = loads_of(scene.followers + scene.controlled), loads_of(scene.controlled)
    columns = [
        Column(noun.capitalize(), terms.resource, "<"),
        Column(terms.crowd, lambda name: terms.count(players[name])),
    ]
    if scene.is_shared:
        columns.append(Column("Of which controlled", lambda name: terms.count(sent[name])))
    if terms.weighted:
        columns.append(Column("Load", lambda name: terms.count(loads[name])))
    if scene.capacities:
        columns.append(Column("Capacity used", lambda name: _capacity_used(scene, name)))
    if terms.game:
        columns.append(Column("Time" if noun == "link" else "Cost for each", lambda name: _cost(scene, name)))
    if tolls := terms.tolls:
        columns += [
            Column("Toll", lambda name: number_text(tolls[name]) if name in tolls else ""),
            Column("Revenue", lambda name: terms.total(tolls[name] * loads[name]) if name in tolls else ""),
        ]
    if shares:
        columns.append(Column("Leader", lambda name: percent(shares[name]) if name in shares else ""))
    actions = terms.game.leader.actions if shares and terms.game and terms.game.leader else ()
    open_to_her = {name for action in actions for name in action}
    others = sorted(loads, key=lambda name: (name not in open_to_her, -loads[name]))
    names = list(dict.fromkeys([*shares, *others]))
    return ShownTable(f"{noun.capitalize()}s", columns, names, noun)


def _cost(scene: Scene, name: str) -> str:
    """An unused link still takes time to cross if it is open. Nobody pays for any other unused resource."""
    is_open_link = name in scene.links and not scene.is_full(name)
    return number_text(scene.price(name)) if scene.loads[name] or is_open_link else ""


def _capacity_used(scene: Scene, name: str) -> str:
    if (capacity := scene.capacities.get(name)) is None:
        return ""
    used = "full at" if scene.is_full(name) else f"{percent(Fraction(scene.loads[name], capacity))} of"
    return f"{used} {scene.terms.count(capacity)}"
