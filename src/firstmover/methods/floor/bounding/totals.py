"""Bounds on a total cost: that of the social optimum, and a sharper one if everybody is selfish."""

from collections.abc import Generator, Iterator
from fractions import Fraction
from itertools import islice
from math import inf

import numpy as np

from ....model.costs import Steps, cost_range, derived_cost, is_increasing
from ....model.game import derived_game
from ....model.parts import altered
from ...core.contract import Total
from ..assignment.curves import real
from ..assignment.settling import BOTH, Assignment, Vector
from ..envelopes import envelope_prices
from ..network import Network
from .certificate import Certificate, Proposal, link_terms
from .saddle import Aim, Saddle

_SCANS = 10
_GAP = 1e-7
_ROUNDS = 4
_STEPS = 4
_TOLERANCE = 1e-6
_CLOSE, _FAR = 1e-4, 0.05
"""The relative gaps at which marginal costs are good enough as prices, and are not worth refining."""
_ENVELOPE_TURNS, _SETTLED = 15, 1e-3
"""Other prices are tried so often, or until the bound moves by this share of the gap."""


def total_bounds(total: Total, assignment: Assignment) -> Iterator[Fraction | None]:
    """Lower bounds on the objective, with None for a pause. They start from the assignment."""
    classes = assignment.network.classes
    everyone_pays = all(group.name in total.payers for group in classes)
    saddle = Saddle(assignment) if everyone_pays and all(group.selfish for group in classes) else None
    if total.sign > 0:
        yield from _optimum(total, assignment.fork() if everyone_pays else _alone(total, assignment))
    if saddle and saddle.applies:
        yield from _equilibria(total, saddle, assignment.refund)


def _optimum(total: Total, assignment: Assignment) -> Iterator[Fraction | None]:
    """With no reference. The prices are the marginal costs at the optimum, or else those of envelopes."""
    assignment.leave_out(total.refunds)
    assignment.reprice(tilt=1)
    if not (full := assignment.full().any()):
        assignment.settle(_SCANS, _GAP)
    prover, paid = _Prover(assignment, total), assignment.paid(BOTH)
    gap = inf if full else (yield from _at_marginal_costs(prover, abs(paid)))
    if gap > _CLOSE * abs(paid):
        yield from _at_envelopes(prover, paid)


def _at_marginal_costs(prover: "_Prover", size: float) -> Generator[Fraction, None, float]:
    """Returns the gap that is left."""
    assignment = prover.assignment
    for _ in range(_ROUNDS):
        converged = assignment.settle(_SCANS, _GAP)
        yield (found := prover.at_prices(assignment.prices() - assignment.refund))
        if (gap := assignment.paid(BOTH) - real(found)) > _FAR * size or converged:
            break
    return gap


def _at_envelopes(prover: "_Prover", paid: float) -> Iterator[Fraction]:
    last = None
    for prices in islice(envelope_prices(prover.assignment), _ENVELOPE_TURNS):
        yield (found := prover.at_prices(prices))
        if last is not None and abs(real(found) - last) <= _SETTLED * (paid - last):
            return
        last = real(found)


def _equilibria(total: Total, saddle: Saddle, refund: Vector) -> Iterator[Fraction | None]:
    prover = _Prover(saddle.rival, total)
    aim = Aim(total.sign, lambda loads: -total.sign * refund, 0 * refund, pull=0.1)
    for _ in range(_ROUNDS):
        for _ in range(_STEPS):
            yield None
            proposal = saddle.step(aim)
        yield prover.bound(proposal)


def _alone(total: Total, assignment: Assignment) -> Assignment:
    """The payers alone. Others cannot lower a cost that increases, and any other is put at its least."""
    network, game = assignment.network, assignment.network.game
    resources = {}
    for (name, resource), most in zip(game.resources.items(), network.most, strict=True):
        network.checkpoint()
        if not is_increasing(resource.cost, most):
            resource = altered(resource, cost=derived_cost(Steps, cost_range(resource.cost, 1, most)[:1]))
        resources[name] = resource
    payers = [group for group in network.classes if group.name in total.payers]
    alone = Assignment(
        Network(derived_game(resources, game.leader, payers, game.nodes), network.checkpoint),
        assignment.workers,
    )
    alone.place(
        [own for own, c in zip(assignment.flows(), network.classes, strict=True) if c.name in total.payers]
    )
    return alone


class _Prover:
    def __init__(self, assignment: Assignment, total: Total) -> None:
        self.assignment, self.total, self.terms = assignment, total, link_terms(assignment)
        loads = assignment.loads()
        self.tolerance = Fraction(_TOLERANCE * float(np.abs(assignment.costs(np.maximum(1, loads))) @ loads))

    def bound(self, proposal: Proposal) -> Fraction:
        _, sign, refunds = self.total
        certificate = Certificate(proposal, sign, self.assignment, self.terms, self.tolerance, refunds)
        return certificate.base * certificate.unit

    def at_prices(self, prices: Vector) -> Fraction:
        """With no reference, this is Lagrange's bound."""
        return self.bound(Proposal(Fraction(1), prices, 0 * prices, None))
