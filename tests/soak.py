"""Compare every method, technique and question with enumeration on many small games.

    python tests/soak.py --games 100000 --record soak.json

Repeat the command to resume. `--first N --games 1` repeats game N.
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

from soak_games import sample
from soak_trials import TRIALS, Case

from firstmover.formats.atomic import write_atomic

SAVED_EVERY = 500


@dataclass
class Tally:
    """What the games from number `first` on have shown so far."""

    first: int = 0
    games: Counter = field(default_factory=Counter)
    comparisons: Counter = field(default_factory=Counter)
    proofs: Counter = field(default_factory=Counter)
    seconds: Counter = field(default_factory=Counter)
    disagreements: list = field(default_factory=list)

    @classmethod
    def read(cls, path):
        saved = json.loads(path.read_text())
        return cls(**{key: Counter(own) if isinstance(own, dict) else own for key, own in saved.items()})

    def add_game(self, trials=TRIALS, boost=1):
        """Give the next game its trials, each `boost` times as likely as usual. Returns what they found."""
        number, found = self.first + self.games.total(), []
        case = Case(sample(number), random.Random(f"case-{number}"))
        for name in trials:
            trial, share = TRIALS[name]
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
    parser.add_argument("--games", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0, help="the number of the first game")
    parser.add_argument("--record", type=Path, help="the file to save the tally in, and to resume from")
    parser.add_argument("--only", action="append", choices=TRIALS, help="one trial; may be repeated")
    parser.add_argument("--boost", type=float, default=1, help="make each trial so many times as likely")
    options = parser.parse_args()
    record = options.record
    tally = Tally.read(record) if record and record.exists() else Tally(options.first)
    if tally.first != options.first:
        parser.error(f"{record} starts at game {tally.first}. Give that as --first, or name another file.")
    for line in tally.disagreements:
        print(line)
    for done in range(tally.games.total() + 1, options.games + 1):
        for line in tally.add_game(options.only or TRIALS, options.boost):
            print(line, flush=True)
        if done % SAVED_EVERY == 0 or done == options.games:
            print(tally.headline(), file=sys.stderr, flush=True)
            if record:
                write_atomic(record, json.dumps(vars(tally), indent=1))
    print(*tally.details(), tally.headline(), sep="\n")
    return bool(tally.disagreements)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a question would take Ctrl-C as the end of its search
    sys.exit(main())
