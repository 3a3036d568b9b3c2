"""An equilibrium of singleton followers with increasing costs, in time logarithmic in their number."""

from collections.abc import Callable, Collection

from ...ladders import ladder, top_up, water_level
from ...problem import Configuration, Problem
from ...transport import Transport


def equilibrium(
    problem: Problem, action: int, checkpoint: Callable[[], None] = lambda: None
) -> Configuration:
    """An equilibrium of the followers when the leader commits to her action number `action`."""
    return fill(problem, set(problem.leader_actions[action]), checkpoint)


def fill(problem: Problem, occupied: Collection[int], checkpoint: Callable[[], None]) -> Configuration:
    """Minimise Rosenthal's potential, with the leader on the `occupied` resources.

    Pour a block of classes onto its resources as if every follower could use them all. If the classes
    can be matched to those loads, they are optimal. If not, the classes that are stuck need their
    resources for themselves at a higher level, and the block splits in two: the decomposition
    algorithm for a separable convex function on the bases of a polymatroid.
    """
    ladders = [ladder(problem, i, top, i in occupied) for i, top in enumerate(problem.greatest_load)]
    numbers = [{action[0]: a for a, action in enumerate(group.actions)} for group in problem.classes]
    configuration: list[dict[int, int]] = [{} for _ in numbers]
    blocks = [{t: list(own) for t, own in enumerate(numbers)}] if numbers else []
    while blocks:
        links = blocks.pop()
        sizes = {t: problem.classes[t].size for t in links}
        resources = sorted({i for own in links.values() for i in own})
        rungs, total = [ladders[i] for i in resources], sum(sizes.values())
        level = water_level(rungs, total, checkpoint)
        loads = top_up([r.up_to(level - 1) for r in rungs], [r.up_to(level) for r in rungs], total)
        flow = Transport(sizes, links, dict(zip(resources, loads, strict=True)))
        if flow.stuck:
            taken = {i for t in flow.stuck for i in links[t]}
            blocks.append({t: own for t, own in links.items() if t in flow.stuck})
            blocks.append(
                {t: [i for i in own if i not in taken] for t, own in links.items() if t not in flow.stuck}
            )
            continue
        for i, counts in flow.received.items():
            for t, count in counts.items():
                configuration[t][numbers[t][i]] = count
    return configuration
