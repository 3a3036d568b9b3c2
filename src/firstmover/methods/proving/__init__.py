"""Write a certificate: prove again what a search has found, by the rules of `verify`.

The checker's own rules do all the narrowing, so each step is known to pass. This folder only chooses them.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ...model.game import Game, has_routes
from ...verify import FORMAT
from ...verify.case import whole_game
from ...verify.game import PlainGame
from ...verify.text import MAX_DIGITS, Rejection, expect, text_of
from ..core.contract import Search
from ..networks.expand import listed
from .anchors import AnchorProofs
from .cuts import Cuts
from .narrowing import CLOSED, Step

_MAX_BITS = 3 * MAX_DIGITS
"""A ratio of two such numbers is short enough for the checker."""


class BoundProof(NamedTuple):
    """A bound, and the steps that prove it."""

    bound: Fraction
    steps: list[Step]


class Prover:
    """`proof` is always complete, and its bound only rises. Another thread may read it at any moment."""

    def __init__(self, game: Game, mixed: bool) -> None:
        """Read the game as the checker will. It raises `Rejection` beyond the checker's limits."""
        document, self.lists_routes = game.to_dict(), has_routes(game) and listed(game) is not None
        try:
            self.game = PlainGame(document, self.lists_routes, lambda: None)
        except Rejection:
            self.game, self.lists_routes = PlainGame(document, False, lambda: None), False
        expect(self.game.barrier.bit_length() <= _MAX_BITS, "the common denominator of its costs is too long")
        self.mixed = mixed
        self.root = whole_game(self.game, mixed, Fraction(0))
        self.proof = BoundProof(self.game.cost_of(Cuts(self.root).bound()), [["leader"], CLOSED])

    @property
    def beyond_all(self) -> Fraction:
        """A bound that only a game with no equilibrium has."""
        return self.game.cost_of(self.game.barrier)

    def prove(self, goal: Fraction, found: Search, clock: Search) -> None:
        """Raise the bound towards a `goal` that the search `found` has proved, until the `clock` stops."""
        self.game.tick = clock.checkpoint
        if max(goal.as_integer_ratio(), key=abs).bit_length() > _MAX_BITS:
            goal = self.game.cost_of(goal * self.game.unit // 1)
        if self.proof.bound >= goal:
            return
        for bound, steps in self._improvements(goal * self.game.unit, found, clock):
            if (bound := min(goal, Fraction(bound, self.game.unit))) > self.proof.bound:
                self.proof = BoundProof(bound, steps)
            if bound == goal:
                return

    def _improvements(
        self, goal: Fraction, found: Search, clock: Search
    ) -> Iterator[tuple[Fraction | int, list[Step]]]:
        (root := self.root.copy()).cutoff = goal
        if self.game.has_trips or self.game.leader.trip:
            cuts = Cuts(root)
            for _ in cuts.improve(found, clock):
                yield (bound := cuts.bound()), [*cuts.closing(bound), CLOSED]
        else:
            yield from AnchorProofs(root, found, clock).improve()

    def lines(self, proof: BoundProof) -> Iterator[Any]:
        """The header and the steps."""
        commitment = "mixed" if self.mixed else "pure"
        header = {"format": FORMAT, "version": 1, "commitment": commitment, "bound": text_of(proof.bound)}
        yield header | ({"list_routes": True} if self.lists_routes else {})
        yield from proof.steps
