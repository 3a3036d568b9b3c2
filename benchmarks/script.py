"""How every benchmark script ends."""

import sys
from collections.abc import Callable

from firstmover import GameError


def run_script(main: Callable[[], None]) -> None:
    """Exit as the command does: with status 2 and one message on bad input, and quietly on Ctrl-C."""
    try:
        main()
    except GameError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
