"""Split a case of singleton followers where a seating of them is furthest from an equilibrium.

The seating may put a follower on a resource whose join could still be high. Then either she does not accept
its stay and loses those places, or its join is low too, which caps every class that may move there.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...verify.case import Case
from ...verify.cells import LoadCell, least_stay
from ...verify.text import text_of
from .narrowing import Step
from .places import SeatFlow

MANY = 3
"""If so many resources would cap one class, its level is split, which decides them together."""


class Crowding(NamedTuple):
    """What follows if a class is on a resource: its cells, and some classes' drops and new levels."""

    group: int
    resource: int
    cells: list[LoadCell]
    drops: list[tuple[int, int, int]]
    gain: float


def load_split(e: int, cells: list[LoadCell]) -> Step:
    """The split into these cells and the others."""
    runs: list[list[int]] = []
    for cell in cells:
        if runs and runs[-1][1] == cell.first - 1:
            runs[-1][1] = cell.last
        else:
            runs.append([cell.first, cell.last])
    return ["split", "load", e, runs]


def crowding_split(case: Case, seats: SeatFlow, typical_price: int) -> Step | None:
    """The one that lowers most levels, among the resources that the classes with the lowest levels use."""
    game, scale, levels, heights = case.game, typical_price // 10 + 1, [], []
    for group, (_, highest) in zip(game.classes, case.levels, strict=True):
        joins = [case.domains[e].join[group.weight] for e in group.holders]
        levels.append(min(highest, *map(int.__add__, joins, group.extras)))
        heights.append(levels[-1] - sum(group.extras) // len(joins))
    if not (found := list(_crowdings(case, seats, levels, scale))):
        return None
    lowest = min(heights[own.group] for own in found)
    best = max(found, key=lambda own: own.gain * (scale / (scale + 4 * (heights[own.group] - lowest))) ** 2)
    other, (low, high) = max(best.drops)[1], case.levels[max(best.drops)[1]]
    drops = (drop for own in found if own.group == best.group for drop in own.drops)
    offers = sorted(offer for _, t, offer in drops if t == other and low <= offer < high - 1)
    if len(offers) >= MANY:
        return ["split", "level", other, text_of(game.cost_of(offers[len(offers) // 2] + 1))]
    return load_split(best.resource, best.cells)


def _crowdings(case: Case, seats: SeatFlow, levels: list[int], scale: int) -> Iterator[Crowding]:
    game = case.game
    pressures = [
        (group.count * group.weight / (1 + sum(room for _, room in seats.edges[t].values()))) ** 2
        for t, group in enumerate(game.classes)
    ]
    for e, taken in seats.taken.items():
        if not taken:
            continue
        game.tick()
        (cap, seated), domain = min((case.terms[t][e].cap, t) for t in taken), case.domains[e]
        room = domain.room(cap)
        runs = [
            (cell.first, min(cell.last, room))
            for cell in domain.cells
            if cell.first and least_stay(cell) <= cap
        ]
        if not runs or (part := domain.among(runs)) is domain:
            continue
        lowered, needed, drops = 0.0, 0.0, []
        for t in game.resources[e].users:
            group = game.classes[t]
            offer = part.join[group.weight] + group.extras[group.holders[e][0]]
            if group.count and (drop := levels[t] - offer) > 0:
                lowered += group.count * (drop / (drop + scale))
                drops.append((drop * group.count, t, offer))
            if case.terms[t][e].cap <= cap and e in seats.edges[t]:
                needed += seats.edges[t][e][1] * pressures[t]
        if drops:
            yield Crowding(seated, e, part.cells, drops, lowered * needed)
