"""The soak of certificates, on the mid-size games that no brute force can follow.

A step that the checker rejects is a bug, and so is an equilibrium that the second search finds below a bound.
"""

import tempfile
from pathlib import Path

from certified import Survivor
from soak_middle import SECONDS
from soak_trials import Claim

import firstmover
from firstmover.model.game import has_routes


def certificate(case):
    """It counts as proved if the certificate reaches the incumbent's cost."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.jsonl.gz")
        result = firstmover.solve(
            case.game, case.commitment, time_limit=2 * SECONDS, workers=1, certificate=path
        )
        case.claim("certificate", result, None, None)
        assert not result.notes, result.notes
        found = firstmover.check(case.game, result, certificate=path)
    assert not found and found.certified_bound == result.certified_bound, found
    yield Claim("certificate", found.certified_bound, result.leader_cost, result.leader_cost, None)


def survivor(case):
    """A good equilibrium survives any steps."""
    if not has_routes(case.game):
        result = firstmover.solve(case.game, case.commitment, time_limit=SECONDS / 4, workers=1)
        witness = Survivor.of(case.game, result, case.rng)
        witness.walk(60)
        yield Claim("survivor", result.lower_bound, None, result.leader_cost, None)


TRIALS = {"certificate": (certificate, 1), "survivor": (survivor, 0.5)}
