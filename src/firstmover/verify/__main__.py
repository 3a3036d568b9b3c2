"""`python -m firstmover.verify GAME.json CERTIFICATE`, or `python -m verify` for a copy of this folder."""

import argparse
import sys
from typing import Any

from . import SECONDS, verify
from .text import MAX_BYTES, Rejection, expect, lines, parse, text_of


def read_document(path: str) -> Any:
    """The object in a game file."""
    try:
        with open(path, "rb") as file:
            expect(len(data := file.read(MAX_BYTES + 1)) <= MAX_BYTES, f"it has over {MAX_BYTES:,} bytes")
        return parse(data)
    except (OSError, Rejection) as error:
        reason = f"it cannot be read ({error.strerror})" if isinstance(error, OSError) else error
        raise Rejection(f"The game fails: {reason}.") from None


def main(arguments: list[str] | None = None) -> int:
    """Print the bound last and return 0, or name the step that fails and return 1."""
    parser = argparse.ArgumentParser("verify", description="Check a proof of a bound on the leader's cost.")
    parser.add_argument("game", help="a game, as a .json file")
    parser.add_argument("certificate", help="from `firstmover solve --certificate`")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="give up after so long (%(default)s)")
    options = parser.parse_args(arguments)
    try:
        verdict = verify(read_document(options.game), lines(options.certificate), options.seconds)
    except Rejection as error:
        print(f"Rejected. {error}", file=sys.stderr)
        return 1
    kind = "pure commitment" if verdict.commitment == "pure" else "commitment, pure or mixed,"
    if verdict.no_equilibrium:
        print(f"No {kind} has an equilibrium: the bound is above all that the leader could pay.")
    print(f"Verified. Under no {kind} does an equilibrium cost the leader less than")
    print(text_of(verdict.bound))
    return 0


if __name__ == "__main__":
    sys.exit(main())
