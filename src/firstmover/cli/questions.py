"""`firstmover evaluate`, `compare`, `rank`, `nash`, `anarchy` and `steer`."""

import re
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Annotated, Any

import typer

from ..model.errors import GameError, shown
from ..model.game import Game
from ..solving.answers.cases import cases_of, has_no_equilibrium, is_unknown
from ..solving.answers.following import Anarchy, Outcome
from ..solving.answers.leading import Comparison, Evaluation
from ..solving.answers.ranking import Ranking
from ..solving.questions import anarchy as pricing
from ..solving.questions import compare as comparing
from ..solving.questions import evaluate as evaluating
from ..solving.questions import nash as minimising
from ..solving.questions import rank as ranking
from ..solving.questions import steer as steering
from .encoding import Encoding
from .files import Files
from .interrupt import Interrupt
from .live import live_parts
from .options import GameFile, Json, MethodName, Output, Seed, Ties, TimeLimit, Tolerance, Workers
from .outputs import attempt, exit_status
from .page import Page, write_report
from .strategy import OptionalStrategy, Strategy, read_strategy
from .summary import print_answer
from .terminal import print_json, tell

_Answer = Evaluation | Comparison | Ranking | Anarchy | Outcome

Objective = Annotated[
    str,
    typer.Option(
        "--minimise", "--minimize", metavar="total|RESOURCE", help="The total cost, or one resource's."
    ),
]
Payers = Annotated[
    str,
    typer.Option(
        "--minimise", "--minimize", metavar="total|controlled", help="The cost of all followers, or of yours."
    ),
]
Counts = Annotated[
    list[str] | None,
    typer.Option(metavar="CLASS=COUNT", help="So many players of a class are yours. Several may follow."),
]
MoreCounts = Annotated[
    list[str] | None,
    typer.Argument(metavar="[CLASS=COUNT]...", help="The values of --control after its first."),
]
Share = Annotated[
    str | None, typer.Option(metavar="0..1", help="This share of every class is yours, rounded down.")
]
TotalShare = Annotated[
    str | None,
    typer.Option(metavar="0..1", help="This share of all players is yours, apportioned among the classes."),
]
MaxDetour = Annotated[
    str | None,
    typer.Option(metavar="SHARE", help="None of yours pays more than this above her best move, such as 0.1."),
]
Top = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="Rank only the cheapest.", show_default="all, or 10 of a network's many routes"
    ),
]
Noise = Annotated[
    str | None,
    typer.Option(
        metavar="SHARE", help="Also rank with errors of up to this in costs and counts, such as 0.05."
    ),
]
Draws = Annotated[int, typer.Option(metavar="N", help="How many games to draw for --noise.")]


def evaluate(
    game_file: GameFile,
    strategy: Strategy,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    tolerance: Tolerance = None,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """Find the best and the worst equilibrium for a commitment that you give."""
    ask = partial(evaluating.evaluate, method=method, workers=workers, seed=seed, tolerance=tolerance)
    _answer(Files("evaluate", game_file, encoding, output, report, json), ask, time_limit, strategy)


def compare(
    game_file: GameFile,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    tolerance: Tolerance = None,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """Is committing worth it? Compare mixed, pure, safest and no commitment."""
    ask = partial(comparing.compare, method=method, workers=workers, seed=seed, tolerance=tolerance)
    _answer(Files("compare", game_file, encoding, output, report, json), ask, time_limit)


def rank(
    game_file: GameFile,
    ties: Ties = "optimistic",
    top: Top = None,
    noise: Noise = None,
    draws: Draws = 20,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    tolerance: Tolerance = None,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """Rank the leader's actions by what a commitment to each costs her."""
    ask = partial(ranking.rank, ties=ties, top=top, noise=noise, draws=draws)
    ask = partial(ask, method=method, workers=workers, seed=seed, tolerance=tolerance)
    _answer(Files("rank", game_file, encoding, output, report, json), ask, time_limit)


def nash(
    game_file: GameFile,
    minimise: Objective = "total",
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    tolerance: Tolerance = None,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """Find the optimal equilibrium of the followers, with no leader."""
    ask = partial(
        minimising.nash, minimise=minimise, method=method, workers=workers, seed=seed, tolerance=tolerance
    )
    _answer(
        Files("nash", game_file, encoding, output, report, json), ask, time_limit, totals=minimise == "total"
    )


def anarchy(
    game_file: GameFile,
    strategy: OptionalStrategy = None,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    tolerance: Tolerance = None,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """Set the followers' best and worst equilibrium against their social optimum."""
    ask = partial(pricing.anarchy, method=method, workers=workers, seed=seed, tolerance=tolerance)
    _answer(
        Files("anarchy", game_file, encoding, output, report, json), ask, time_limit, strategy, totals=True
    )


def steer(
    game_file: GameFile,
    more: MoreCounts = None,
    control: Counts = None,
    share: Share = None,
    total_share: TotalShare = None,
    max_detour: MaxDetour = None,
    minimise: Payers = "total",
    strategy: OptionalStrategy = None,
    method: MethodName = "auto",
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    seed: Seed = 0,
    tolerance: Tolerance = None,
    json: Json = False,
    output: Output = None,
    report: Page = None,
    encoding: Encoding = None,
) -> None:
    """Find where to send the players that you control."""
    if bool(control) + (share is not None) + (total_share is not None) != 1 or (more and not control):
        raise GameError(
            "Say which players are yours with one of --control CLASS=COUNT, --share 0.3 and "
            "--total-share 0.3."
        )

    def ask(game: Game, **options: Any) -> Outcome:
        yours = _counts(game, [*control, *(more or ())]) if control else share
        options |= {"total_share": total_share, "max_detour": max_detour}
        return steering.steer(
            game, yours, minimise, method=method, workers=workers, seed=seed, tolerance=tolerance, **options
        )

    _answer(Files("steer", game_file, encoding, output, report, json), ask, time_limit, strategy, totals=True)


def _counts(game: Game, texts: list[str]) -> dict[str, str]:
    """Commas also divide the counts, but the name of a class always means that class."""
    classes, counts = {group.name for group in game.followers}, {}
    lists = (
        [text] if text.rpartition("=")[0] in classes else re.split(r",\s*(?=.*=)", text) for text in texts
    )
    for text in chain.from_iterable(lists):
        name, sign, count = text.rpartition("=")
        if not sign:
            raise GameError(f"--control is {shown(text)}. Write a class and a count, as in vans=3.")
        if name in counts:
            raise GameError(f"--control names {shown(name)} twice. Give each class once.")
        counts[name] = count
    return counts


def _answer(
    files: Files,
    ask: Callable[..., _Answer],
    time_limit: float,
    strategy: list[str] | None = None,
    totals: bool = False,
) -> None:
    """Ask, save and print. The live line shows `totals` over vehicles, as the answer does."""
    game, time_limit = files.open(time_limit)
    commitment = {"strategy": read_strategy(game, strategy)} if strategy else {}
    with Interrupt() as interrupt:
        with live_parts(game.unit if totals else 1):
            answer = ask(game, time_limit=time_limit, **commitment)
            interrupt.hold()
        for note in (answer if isinstance(answer, Ranking) else next(iter(cases_of(answer).values()))).notes:
            tell(note)
        saved = files.save(answer, game)
        saved &= attempt(
            lambda: (
                print_json(answer.to_dict())
                if files.json
                else print_answer(game, answer, game_file=files.game)
            )
        )
        saved &= write_report(game, answer, files.report, interrupt, time_limit=time_limit)
    interrupted = answer.interrupted or interrupt.pressed
    missing = {"unknown": is_unknown(answer), "none_exists": has_no_equilibrium(answer)}
    raise typer.Exit(exit_status(interrupted=interrupted, delivered=saved, **missing))
