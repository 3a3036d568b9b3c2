"""Best-first branch and bound over regions."""

from contextlib import suppress
from fractions import Fraction

from ....model.rounding import over_one_denominator
from ...core.commitment import Finish
from ...core.contract import Search
from ...core.frontier import BestFirst
from ...core.problem import Problem
from .counting import hall_filter, place
from .levels import fit_box_to_options, fit_options_to_box, split_box
from .options import Empty, Number, Region, Work, users, whole_game
from .packing import pack
from .relaxation import LinearBound, beat_incumbent, relax, sum_to_one

MAX_OPEN_OPTIONS = 1_000_000
SECONDS_PER_OPTION = 5e-6
SECONDS_PER_RULE = 5e-5
SECONDS_PER_FINISHED_RESOURCE = 1e-4


class RegionSearch:
    """Every equilibrium that beats the incumbent lies in some open region."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self.problem, self.search = problem, search
        self.users, self.scale = users(problem), problem.leader_cost.scale
        self._open = BestFirst[Number, tuple[Region, bool]](search, self.scale)
        """Each region, and whether packing it may still raise its bound."""

    def explore(self) -> Work[None]:
        """Expand regions until none can beat the incumbent, or too many are open."""
        self._push(self.search.lower * self.scale, whole_game(self.problem), packs=True)
        for bound, (region, packs) in self._open.nodes(MAX_OPEN_OPTIONS):
            with suppress(Empty):
                yield from self._expand(bound, region, packs)

    def _expand(self, bound: Number, start: Region, packs: bool) -> Work[None]:
        """Split on the load that the leader meets most, then on levels, and last on other resources."""
        region, relaxation = yield from self._tighten(start)
        bound = max(bound, relaxation.bound)
        if self._open and bound > self._open.least and region.size < start.size:
            return self._push(bound, region, packs)
        ranked = sorted(range(len(region.domains)), key=lambda i: -relaxation.probabilities[i])
        undecided = [i for i in ranked if len(region.domains[i]) > 1]
        if not undecided:
            return (yield from self._finish(region, relaxation))
        if len({option.load for option in region.domains[ranked[0]]}) > 1:
            parts = split_resource(region, ranked[0], relaxation.price)
        elif not (parts := split_box(region, self.users)):
            parts = split_resource(region, undecided[0], relaxation.price)
            if packs:
                packing = yield from pack(self.problem, region.domains, relaxation)
                bound, packs = max(bound, packing.bound), packing.bound > relaxation.bound
                if self._open.may_improve(bound):
                    yield from self._dive(region._replace(domains=packing.domains))
        for part in parts:
            self._push(bound, part, packs)

    def _tighten(self, region: Region) -> Work[tuple[Region, LinearBound]]:
        """Apply every rule until no option goes. Intervals alone could shrink for ever."""
        while True:
            size = region.size
            seconds = SECONDS_PER_RULE + size * SECONDS_PER_OPTION
            region = fit_box_to_options(region, self.users)
            yield seconds
            region = fit_options_to_box(region, self.users)
            yield seconds
            domains = sum_to_one(hall_filter(self.problem, region.domains))
            yield seconds
            relaxation = relax(domains)
            yield seconds
            if (cutoff := self._open.cutoff) is not None:
                domains = beat_incumbent(domains, relaxation, cutoff)
                yield seconds
            region = region._replace(domains=domains)
            if region.size == size:
                return region, relaxation

    def _dive(self, region: Region) -> Work[None]:
        """Look for an incumbent: give one resource after another its cheapest option, and never go back."""
        with suppress(Empty):
            region, relaxation = yield from self._tighten(region)
            for i in range(len(region.domains)):
                if len(region.domains[i]) > 1:
                    cheapest = split_resource(region, i, relaxation.price)[-1]
                    region, relaxation = yield from self._tighten(cheapest)
            yield from self._finish(region, relaxation)

    def _finish(self, region: Region, relaxation: LinearBound) -> Work[None]:
        """Loads and classes present decide which commitments hold, so one configuration stands for all.

        If the relaxation's own commitment holds, it meets the region's bound and needs no linear program.
        """
        problem, choice = self.problem, [option for (option,) in region.domains]
        finish = Finish(problem, place(problem, choice))
        strategy = {b: Fraction(relaxation.probabilities[i]) for b, (i,) in enumerate(problem.leader_actions)}
        if finish.best_deviation(over_one_denominator(strategy)[0]) is None:
            self.search.offer(problem.profile(strategy, finish.configuration))
        else:
            finish.offer(self.search)
        yield SECONDS_PER_RULE + len(choice) * SECONDS_PER_FINISHED_RESOURCE

    def _push(self, bound: Number, region: Region, packs: bool) -> None:
        self._open.push(bound, (region, packs), region.size)


def split_resource(region: Region, resource: int, price: Number) -> list[Region]:
    """Smaller loads than the cheapest option's, greater ones, other classes at that load, and last itself."""
    domain = region.domains[resource]
    best = min(domain, key=lambda option: (option.reduced_cost(price), option.rate))
    parts = (
        [option for option in domain if option.load < best.load],
        [option for option in domain if option.load > best.load],
        [option for option in domain if option.load == best.load and option is not best],
        [best],
    )
    return [region.restricted(resource, part) for part in parts if part]
