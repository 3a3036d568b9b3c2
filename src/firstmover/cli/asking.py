"""What the commands that ask a question share: their options, their files and their time."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Any

from ..model.game import Game
from ..model.result import Result
from .encoding import Encoding
from .interrupt import Interrupt
from .options import GameFile, Json, MethodName, Output, Seed, TimeLimit, Tolerance, Workers
from .outputs import attempt, check_outputs
from .page import Page, prepare_page, write_report
from .reading import read_in_time
from .terminal import print_json, tell
from .timing import delivery_seconds, ranking_seconds, search_seconds

Cases = int | Callable[[Game], int]
"""How many configurations an answer shows."""


@dataclass(frozen=True)
class Asking:
    """A command's name, and what was given for the argument and the options that all questions have."""

    question: str
    game_file: GameFile
    method: MethodName = "auto"
    time_limit: TimeLimit = 60
    workers: Workers = None
    seed: Seed = 0
    tolerance: Tolerance = None
    json: Json = False
    output: Output = None
    report: Page = None
    encoding: Encoding = None

    def open(self, cases: Cases = 1, certificate: Path | None = None) -> tuple[Game, dict[str, Any]]:
        """Refuse bad outputs before any work. Then give the game, and the options for the library.

        Their time limit leaves room to deliver the answer's `cases`.
        """
        check_outputs(self.game_file, self.output, self.report, certificate)
        prepare_page(self.report)
        if self.output is not None:
            from ..formats.answers import expect_output_for, prepare_output

            prepare_output(self.output, self.question)
        digested = self.json or self.output is not None
        game, unread = read_in_time(self.game_file, self.time_limit, self.encoding, digested)
        if self.output is not None:
            expect_output_for(self.output, game)
        count = cases if isinstance(cases, int) else cases(game)
        reserve = delivery_seconds(game, count, self.json, self.output, self.report is not None)
        seconds = search_seconds(self.time_limit, unread, reserve + self._ranking_seconds(game))
        options = {key: getattr(self, key) for key in ("method", "workers", "seed", "tolerance")}
        return game, {**options, "time_limit": seconds}

    def deliver(
        self, game: Game, answer: Any, notes: Iterable[str], interrupt: Interrupt, risk: Result | None = None
    ) -> bool:
        """Save, print and report, and return whether all is well. `risk` is a commitment's worst case."""
        for note in notes:
            tell(note)

        def show() -> None:
            if self.json:
                return print_json(answer.to_dict())
            from .summary import print_answer

            print_answer(game, answer, risk, self.game_file)

        return self.save(answer, game) & attempt(show) & self.write_page(game, answer, interrupt, risk)

    def save(self, answer: Any, game: Game) -> bool:
        """Save the answer if that was asked for, and return whether all is well."""
        if (output := self.output) is None:
            return True
        from ..formats.answers import write_answer

        return attempt(lambda: write_answer(answer, output, game))

    def write_page(self, game: Game, answer: Any, interrupt: Interrupt, risk: Result | None = None) -> bool:
        """The same for the report. A page is passed on, so it names no folder."""
        name, seconds = shlex.quote(self.game_file.name), self._ranking_seconds(game)
        return write_report(game, answer, self.report, interrupt, risk, name, seconds)

    def _ranking_seconds(self, game: Game) -> float:
        ranks = self.report and self.question in ("solve", "evaluate", "compare")
        return (
            ranking_seconds(self.time_limit) if ranks and game.leader and len(game.leader.actions) != 1 else 0
        )


def question(command: Callable[..., None]) -> Callable[..., None]:
    """Make a command of a function that takes an `Asking` and then its own options.

    An option of its own that has a shared one's name stands in for that.
    """
    _, game_file, *shared = signature(Asking).parameters.values()
    own = dict(list(signature(command).parameters.items())[1:])
    parameters = [game_file, *own.values(), *(option for option in shared if option.name not in own)]

    @wraps(command)
    def run(**given: Any) -> None:
        asking = Asking(command.__name__, **{key.name: given[key.name] for key in (game_file, *shared)})
        command(asking, **{name: given[name] for name in own})

    vars(run)["__signature__"] = Signature([own.replace(kind=Parameter.KEYWORD_ONLY) for own in parameters])
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
