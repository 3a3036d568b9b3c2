"""`firstmover evaluate`, `firstmover compare` and `firstmover nash`."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from ..formats.atomic import write_atomic
from ..formats.files import read_game
from ..formats.json_text import json_text
from ..model.errors import GameError
from ..model.game import Game
from ..model.result import Result
from ..solving.questions import compare as comparing
from ..solving.questions import evaluate as evaluating
from ..solving.questions import nash as minimising
from .interrupt import Interrupt
from .live import live_clock
from .options import GameFile, Json, MethodName, Output, Seed, TimeLimit, Workers
from .outputs import attempt, check_outputs, exit_status
from .strategy import read_strategy
from .summary import print_answer
from .terminal import print_json, tell

_Answer = TypeVar("_Answer", evaluating.Evaluation, comparing.Comparison, minimising.NashResult)

Strategy = Annotated[
    list[str],
    typer.Option(
        metavar="COMMITMENT",
        help="An action (a, or b+c), a mixture (a=2/3,b+c=1/3), JSON, or a result file. May be repeated.",
    ),
]
Objective = Annotated[
    str,
    typer.Option(
        "--minimise", "--minimize", metavar="total|RESOURCE", help="The total cost, or one resource's."
    ),
]


def evaluate(
    game_file: GameFile,
    strategy: Strategy,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    json: Json = False,
    output: Output = None,
) -> None:
    """Find the best and the worst equilibrium for a commitment that you give."""

    def ask(game: Game) -> evaluating.Evaluation:
        choices = read_strategy(game, strategy)
        return evaluating.evaluate(
            game, choices, method=method, time_limit=time_limit, workers=workers, seed=seed
        )

    _answer(game_file, ask, lambda answer: (answer.best, answer.worst), json, output)


def compare(
    game_file: GameFile,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    json: Json = False,
    output: Output = None,
) -> None:
    """Is committing worth it? Compare mixed, pure, safest and no commitment."""

    def ask(game: Game) -> comparing.Comparison:
        return comparing.compare(game, method=method, time_limit=time_limit, workers=workers, seed=seed)

    _answer(game_file, ask, lambda answer: (answer.mixed,), json, output)


def nash(
    game_file: GameFile,
    minimise: Objective = "total",
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    json: Json = False,
    output: Output = None,
) -> None:
    """Find the optimal equilibrium of the followers, with no leader."""

    def ask(game: Game) -> minimising.NashResult:
        return minimising.nash(
            game, minimise, method=method, time_limit=time_limit, workers=workers, seed=seed
        )

    _answer(game_file, ask, lambda answer: (answer,), json, output)


def _answer(
    game_file: Path,
    ask: Callable[[Game], _Answer],
    headlines: Callable[[_Answer], Sequence[Result | minimising.NashResult]],
    json: bool,
    output: Path | None,
) -> None:
    """Ask, save and print. The exit status is that of the answer's `headlines`."""
    check_outputs(game_file, output)
    if output is not None:
        _expect_json(output)
    game = read_game(game_file)
    with Interrupt() as interrupt:
        with live_clock():
            answer = ask(game)
            interrupt.hold()
        results = headlines(answer)
        for note in results[0].notes:
            tell(note)
        saved = output is None or attempt(lambda: write_atomic(output, json_text(answer.to_dict())))
        saved &= attempt(lambda: print_json(answer.to_dict()) if json else print_answer(game, answer))
    interrupted = answer.interrupted or interrupt.pressed
    unknown = any(result.status == "unknown" for result in results)
    raise typer.Exit(exit_status(interrupted=interrupted, delivered=saved, unknown=unknown))


def _expect_json(output: Path) -> None:
    is_device = output.exists() and not output.is_file()
    if output.is_dir() or not (output.suffix.lower() == ".json" or is_device):
        raise GameError(f"{output}: This answer is saved only as JSON. Name a file such as answer.json.")
