"""Compare every method, technique and question with brute force, on many games.

    python tests/soak.py small --games 100000 --record soak.json

Repeat the command to resume. `--first N --games 1` repeats game N. In `small`, the games from
`--first 10000000` on all have weights, tolls or powers.
"""

import argparse
import json
import random
import signal
import sys
import time
import traceback
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import soak_certificates
import soak_crowds
import soak_middle
import soak_trials
from soak_games import sample

from firstmover.formats.atomic import write_atomic

SAVED_SECONDS = 20
SUITES = {
    "small": (lambda number, rng: soak_trials.Case(sample(number), rng), soak_trials.TRIALS),
    "crowds": (soak_crowds.CrowdCase, soak_crowds.TRIALS),
    "middle": (soak_middle.MiddleCase, soak_middle.TRIALS),
    "certificates": (soak_middle.MiddleCase, soak_certificates.TRIALS),
}
"""How each suite makes a case from a number, and its trials."""


@dataclass
class Tally:
    """What the games from number `first` on have shown so far."""

    first: int = 0
    suite: str = "small"
    games: Counter = field(default_factory=Counter)
    comparisons: Counter = field(default_factory=Counter)
    proofs: Counter = field(default_factory=Counter)
    seconds: Counter = field(default_factory=Counter)
    disagreements: list = field(default_factory=list)

    @classmethod
    def read(cls, path):
        saved = json.loads(path.read_text())
        return cls(**{key: Counter(own) if isinstance(own, dict) else own for key, own in saved.items()})

    def add_game(self, trials=None, boost=1):
        """Give the next game its trials, each `boost` times as likely as usual. Returns what they found."""
        number, found = self.first + self.games.total(), []
        make, known = SUITES[self.suite]
        case = make(number, random.Random(f"case-{number}"))
        for name in trials or known:
            trial, share = known[name]
            case.rng.seed(f"{name}-{number}")
            if case.rng.random() < share * boost:
                start = time.process_time()
                found += (f"game {number}, {case.commitment}: {line}" for line in self._tried(trial, case))
                self.seconds[name] += time.process_time() - start
        self.games[case.source] += 1
        self.disagreements += found
        return found

    def _tried(self, trial, case):
        try:
            for claim in trial(case):
                self.comparisons[claim.name] += 1
                self.proofs[claim.name] += claim.lower == claim.upper
                if not claim.holds:
                    yield f"{claim.name} gives [{claim.lower}, {claim.upper}], not {claim.truth}"
        except Exception:
            yield traceback.format_exc()

    def headline(self):
        counts = self.games.total(), self.comparisons.total(), len(self.disagreements)
        return "{:,} games, {:,} comparisons, {:,} disagreements".format(*counts)

    def details(self):
        for name, count in sorted(self.comparisons.items()):
            yield f"{name}: {count:,} comparisons, {self.proofs[name]:,} proved"
        yield "Games: " + ", ".join(f"{source} {count:,}" for source, count in self.games.most_common())
        yield "Seconds: " + ", ".join(f"{name} {spent:.1f}" for name, spent in self.seconds.most_common())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("suite", nargs="?", choices=SUITES, default="small")
    parser.add_argument("--games", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0, help="the number of the first game")
    parser.add_argument("--record", type=Path, help="the file to save the tally in, and to resume from")
    parser.add_argument("--only", action="append", help="one trial; may be repeated")
    parser.add_argument("--boost", type=float, default=1, help="make each trial so many times as likely")
    options = parser.parse_args()
    record = options.record
    tally = Tally.read(record) if record and record.exists() else Tally(options.first, options.suite)
    if (tally.suite, tally.first) != (options.suite, options.first):
        parser.error(f"{record} holds {tally.suite} --first {tally.first}. Give that, or name another file.")
    if not set(options.only or ()) <= set(trials := SUITES[options.suite][1]):
        parser.error(f"--only takes one of: {', '.join(trials)}.")
    saved = time.monotonic()
    for line in tally.disagreements:
        print(line)
    for done in range(tally.games.total() + 1, options.games + 1):
        for line in tally.add_game(options.only, options.boost):
            print(line, flush=True)
        if time.monotonic() > saved + SAVED_SECONDS or done == options.games:
            saved = time.monotonic()
            print(tally.headline(), file=sys.stderr, flush=True)
            if record:
                write_atomic(record, json.dumps(vars(tally), indent=1))
    print(*tally.details(), tally.headline(), sep="\n")
    return bool(tally.disagreements)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a question would take Ctrl-C as the end of its search
    sys.exit(main())
