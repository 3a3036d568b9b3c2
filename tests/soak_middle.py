"""The soak of mid-size games, which no brute force can follow. Run it on the checked build.

Each game is searched twice, the second time under other names, in another order and with another seed. No
bound of one run may pass an equilibrium of the other, and no kernel may overflow or leave its arrays.
"""

import random
from unittest.mock import patch

from range_witnesses import Witness, task_for, with_good_incumbent
from soak_trials import Case, Claim

import firstmover
from firstmover.generators.atlas import drawn_game
from firstmover.generators.shuffle import shuffled_game
from firstmover.methods.networks.expand import listed
from firstmover.methods.tree import node
from firstmover.methods.tree import search as tree
from firstmover.methods.tree.rows import memory
from firstmover.model.game import has_routes

SECONDS = 2


class MiddleCase(Case):
    def __init__(self, number, rng):
        self.game = drawn_game(
            random.Random(f"middle-{number}"), (12, 24, 40), (3, 6, 12, 30), (1, 3, 8, 100)
        )
        self.rng, self.source = rng, self.game.name.split()[0]
        self.commitment = rng.choice(["mixed", "pure"])

    def twice(self, name, ask):
        """`ask` gives a list of answers. The second run's queues and memories are short enough to fill."""
        first = ask(self.game, time_limit=SECONDS, workers=1)
        shuffled, workers = shuffled_game(self.game, self.rng.randrange(100)), self.rng.choice([1, 1, 2])
        with (
            patch.object(tree, "MAX_QUEUED", 50),
            patch.object(node, "MAX_DEPTH", 30),
            patch.object(memory, "MAX_BYTES", 10**6),
        ):
            second = ask(shuffled, time_limit=SECONDS, workers=workers, seed=1)
        for one, other in zip(first, second, strict=True):
            self.claim(name, one, None, None)
            self.claim(name, other, None, None, shuffled)
            lower = max(one.lower_bound, other.lower_bound)
            yield Claim(name, lower, min(one.upper_bound, other.upper_bound), lower, None)


def solve(case):
    yield from case.twice(
        "solve", lambda game, **options: [firstmover.solve(game, case.commitment, **options)]
    )


def anarchy(case):
    def ask(game, **options):
        answer = firstmover.anarchy(game, **options)
        return answer.optimum, answer.best, answer.worst

    yield from case.twice("anarchy", ask)


def witnesses(case):
    """A good equilibrium stays in its box all the way down the range search, and survives probing."""
    game = listed(case.game, lambda: None) or case.game
    for objective in () if has_routes(game) else ("mixed", "pure", "best", "worst", "optimum", "fleet"):
        witness = Witness(with_good_incumbent(task_for(game, objective)))
        witness.descend(case.rng, depth=12)
        assert witness.model.total or witness.survives_probing()
        bound = witness.model.search.anchor_bound(witness.anchor)
        yield Claim(f"witness, {objective}", bound, None, witness.cost, None)


TRIALS = {"solve": (solve, 1), "witnesses": (witnesses, 1), "anarchy": (anarchy, 0.2)}
