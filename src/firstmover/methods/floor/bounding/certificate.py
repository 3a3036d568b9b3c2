"""A lower bound for the whole network: no equilibrium has loads far from those of a reference.

The reference may be any configuration, even one with fractions of followers. Let y_ke of class k's n_k
followers use resource e in it, and y_e in all. Now take any equilibrium, with loads x, under any commitment.
No follower gains by moving to a route drawn at random from her class's reference. Summed over all of them,

    V = Σ_e [stay_e·(x_e − y_e) − (join_e − stay_e)·m_e] + Σ_ke extra_ke·(x_ke − y_ke) ≤ 0,

where m_e = y_e − Σ_k x_ke·y_ke/n_k is the expected number who would enter e. This needs room on the
reference's routes, so they may hold no resource that can fill up. As m_e lies between 0 and y_e, any premium
D_e has (join_e − stay_e)·m_e ≤ y_e·max(D_e, join_e − stay_e) − D_e·(y_e − m_e).

So an objective F has α·F ≥ α·F + V for any pull α > 0. Take any prices π, subtract π_e·x_e on each
resource, and charge π_e to each follower on it. The sum then splits into

- a term for each resource, which depends only on its load and the leader's presence. It is linear in that,
  so its least value is found with her absent or present;
- a term for each follower: her route's price at π_e + D_e·y_ke/n_k and her extra costs. Its least value is
  one shortest path, which covers every route.

With weights, each follower's condition is multiplied by hers, so that x, y and n are in units of load. Each
weight w then has its own join, its own part of m_e and y_e, and the premium w·D_e.

With no reference V is left out, and the bound holds for all configurations, equilibria or not.

All this is true of any costs. It is strong when they increase and the choices are those of `saddle`.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import ceil, floor, frexp
from typing import NamedTuple

import numpy as np

from ....model.parts import ExtraCosts
from ...core.graph import Route
from ...core.problem import NO_REFUNDS
from ..assignment.settling import Assignment, Vector
from ..network import FRACTION_BITS
from .link_terms import LinkTerms, Term

_EXACT_BITS = 51
_TERM_BITS = 140
_PARTS = 2**FRACTION_BITS
"""The flows of a reference are multiples of one follower over this."""


class Proposal(NamedTuple):
    """The choices that a certificate leaves open."""

    pull: Fraction
    prices: Vector
    premiums: Vector
    reference: Sequence[Mapping[Route, float]] | None


def link_terms(assignment: Assignment) -> LinkTerms:
    """Terms on a scale far finer than the costs at the assignment's loads."""
    loads = assignment.loads()
    size = np.abs(assignment.costs(np.maximum(1, loads))).sum()
    return LinkTerms(assignment.network, _TERM_BITS - frexp(size)[1], [int(load) for load in loads])


class Certificate:
    """One proposal's bound on what the leader pays, plus `sign` times the total less the `refunds`.

    Up to `tolerance` is given away to save time.
    """

    def __init__(
        self,
        proposal: Proposal,
        sign: int,
        assignment: Assignment,
        terms: LinkTerms,
        tolerance: Fraction,
        refunds: ExtraCosts = NO_REFUNDS,
    ) -> None:
        self.terms, self.network, links = terms, assignment.network, len(proposal.prices)
        self.proposal, pull, summed = proposal, proposal.pull, int(proposal.reference is not None)
        shares = self._shares(proposal.reference or [{} for _ in self.network.classes])
        by_weight = {weight: [0] * links for weight in self.network.weights}
        for own, group in zip(shares, self.network.classes, strict=True):
            y = by_weight[group.weight]
            for i, part in own.items():
                y[i] += part
        assert not any(y[i] for y in by_weight.values() for i in self.network.fillable)
        assert not summed or all(group.selfish for group in self.network.classes)
        factor = summed + sign * pull
        shift, prices, premiums, extras = self._whole_numbers(proposal, factor)
        for own, parts, group in zip(extras, shares, self.network.classes, strict=True):
            self.network.checkpoint()
            for i, part in parts.items():
                own[i] = own.get(i, 0) + premiums[i] * part // (group.count * _PARTS)
        responses = assignment.exact_responses(prices, None, extras, assignment.capacity)
        paths = sum(size * int(offer) for size, (offer, _) in zip(self.network.sizes, responses, strict=True))

        whole, finer = pull.denominator * _PARTS, terms.shift - shift
        self.own = pull.numerator * _PARTS
        self.unit = Fraction(2) ** -terms.shift / self.own
        """The integers here are multiples of this."""
        self.tolerance = floor(tolerance / self.unit / links)
        self._terms = [
            Term(
                int(factor * whole),
                tuple((w, y[i] * pull.denominator) for w, y in by_weight.items() if y[i]),
                (whole * price << finer) + (ceil(sign * refunds[name] / self.unit) if name in refunds else 0),
                premium << finer,
            )
            for i, (name, price, premium) in enumerate(
                zip(self.network.graph.names, prices, premiums, strict=True)
            )
        ]
        self._least = [terms.least(i, term, 0, self.tolerance) for i, term in enumerate(self._terms)]
        self._weights: dict[tuple[int, int, bool], int] = {}
        avoided = sum(
            own.get(i, 0) * part
            for own, parts in zip(self.network.extras, shares, strict=True)
            for i, part in (parts.items() if own else ())
        )
        avoided = ceil(avoided / (self.network.extra_scale * _PARTS * pull * self.unit))
        self.base = sum(self._least) + (whole * paths << finer) - avoided
        """The bound if the leader were absent."""

    def weight(self, i: int, share: Fraction, present: bool) -> int:
        """What is added to `base` if she pays a share of resource i's cost, and is `present` there or not.

        Her extra cost is left out. The share is a whole number of parts.
        """
        own, rest = divmod(self.own * share.numerator, share.denominator)
        assert not rest
        if (key := (i, own, present)) not in self._weights:
            term, beside = self._terms[i]._replace(own=own), self.network.weight * present
            self._weights[key] = self.terms.least(i, term, beside, self.tolerance) - self._least[i]
        return self._weights[key]

    def _shares(self, reference: Sequence[Mapping[Route, float]]) -> list[dict[int, int]]:
        """y_ke, in parts of a follower."""
        shares = []
        for flows, size in zip(reference, self.network.sizes, strict=True):
            self.network.checkpoint()
            counts = {route: int(flow * _PARTS) for route, flow in flows.items()}
            assert not counts or sum(counts.values()) == size * _PARTS
            own: dict[int, int] = {}
            for route, parts in counts.items():
                own.update({i: own.get(i, 0) + parts for i in route})
            shares.append(own)
        return shares

    def _whole_numbers(
        self, proposal: Proposal, factor: Fraction
    ) -> tuple[int, list[int], list[int], list[dict[int, int]]]:
        """π, D and the extra costs times a power of 2 at which the compiled shortest paths are exact.

        Extra costs are rounded down, which only lowers the bound. π is raised until no traveller pays less
        than nothing on a link.
        """
        network, factor = self.network, factor / self.network.extra_scale
        most_extra = abs(factor) * max((sum(map(abs, own.values())) for own in network.extras), default=0)
        size = (
            Fraction(np.abs(proposal.prices).sum() + network.weights[-1] * np.abs(proposal.premiums).sum())
            + (1 + len(network.most)) * most_extra
        )
        shift = min(
            self.terms.shift, _EXACT_BITS - 1 - size.numerator.bit_length() + size.denominator.bit_length()
        )
        scale = Fraction(2) ** shift
        prices = [floor(scale * Fraction(price)) for price in proposal.prices.tolist()]
        premiums = [floor(scale * Fraction(premium)) for premium in proposal.premiums.tolist()]
        top, bottom = (scale * factor).as_integer_ratio()
        extras = [{i: top * cost // bottom for i, cost in own.items()} for own in network.extras]
        if any(network.trips):
            for i in network.graph.ends:
                prices[i] = max(0, prices[i])
        for own, trip in zip(extras, network.trips, strict=True):
            for i in own.keys() & network.graph.ends.keys() if trip and own else ():
                prices[i] = max(prices[i], -own[i])
        return shift, prices, premiums, extras
