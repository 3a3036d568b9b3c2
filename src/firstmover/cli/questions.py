"""`firstmover evaluate`, `compare`, `rank`, `nash`, `anarchy`, `steer` and `tolls`."""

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
from ..solving.answers.leading import WAYS, Comparison, Evaluation
from ..solving.answers.ranking import Ranking
from ..solving.questions import anarchy as pricing
from ..solving.questions import compare as comparing
from ..solving.questions import evaluate as evaluating
from ..solving.questions import nash as minimising
from ..solving.questions import rank as ranking
from ..solving.questions import steer as steering
from ..solving.questions import tolls as tolling
from .asking import Asking, Cases, question
from .interrupt import Interrupt
from .live import live_parts
from .options import Ties
from .outputs import exit_status
from .strategy import OptionalStrategy, Strategy, read_strategy

_Answer = Evaluation | Comparison | Ranking | Anarchy | Outcome
_MOST_RANKED = 20
"""In a game so large that delivering them takes time, few more actions get an equilibrium."""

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
On = Annotated[
    list[str] | None,
    typer.Option(metavar="RESOURCE", help="Toll only these. Several may follow.", show_default="any"),
]
MoreResources = Annotated[
    list[str] | None, typer.Argument(metavar="[RESOURCE]...", help="The values of --on after its first.")
]
TollMethod = Annotated[str, typer.Option(metavar="auto|enumerate", help="How to search for the tolls.")]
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


@question
def evaluate(asking: Asking, strategy: Strategy) -> None:
    """Find the best and the worst equilibrium for a commitment that you give."""
    _answer(asking, evaluating.evaluate, 2, strategy)


@question
def compare(asking: Asking) -> None:
    """Is committing worth it? Compare mixed, pure, safest and no commitment."""
    _answer(asking, comparing.compare, len(WAYS))


@question
def rank(
    asking: Asking,
    ties: Ties = "optimistic",
    top: Top = None,
    noise: Noise = None,
    draws: Draws = ranking.DRAWS,
) -> None:
    """Rank the leader's actions by what a commitment to each costs her."""

    def rows(game: Game) -> int:
        actions = len(game.leader.actions) if game.leader else 0
        return min(top or _MOST_RANKED, actions or _MOST_RANKED, _MOST_RANKED)

    _answer(asking, partial(ranking.rank, ties=ties, top=top, noise=noise, draws=draws), rows)


@question
def nash(asking: Asking, minimise: Objective = "total") -> None:
    """Find the optimal equilibrium of the followers, with no leader."""
    _answer(asking, partial(minimising.nash, minimise=minimise), 1, totals=minimise == "total")


@question
def anarchy(asking: Asking, strategy: OptionalStrategy = None) -> None:
    """Set the followers' best and worst equilibrium against their social optimum."""
    _answer(asking, pricing.anarchy, 3, strategy, totals=True)


@question
def steer(
    asking: Asking,
    more: MoreCounts = None,
    control: Counts = None,
    share: Share = None,
    total_share: TotalShare = None,
    max_detour: MaxDetour = None,
    minimise: Payers = "total",
    strategy: OptionalStrategy = None,
) -> None:
    """Find where to send the players that you control."""
    if bool(control) + (share is not None) + (total_share is not None) != 1 or (more and not control):
        raise GameError(
            "Say which players are yours with one of --control CLASS=COUNT, --share 0.3 and "
            "--total-share 0.3."
        )

    def ask(game: Game, **options: Any) -> Outcome:
        yours = _counts(game, [*control, *(more or ())]) if control else share
        return steering.steer(
            game, yours, minimise, total_share=total_share, max_detour=max_detour, **options
        )

    _answer(asking, ask, 3, strategy, totals=True)


@question
def tolls(asking: Asking, more: MoreResources = None, on: On = None, method: TollMethod = "auto") -> None:
    """Find the tolls under which selfish followers cost least in total."""
    if more and not on:
        raise GameError(f"{shown(more[0])} follows the game. Write --on before the resources to toll.")

    def ask(game: Game, **options: Any) -> Outcome:
        return tolling.tolls(game, _resources(game, [*on, *(more or ())]) if on else None, **options)

    _answer(asking, ask, 3, totals=True)


def _resources(game: Game, texts: list[str]) -> list[str]:
    """Commas also divide the names, but the name of a resource always means that resource."""
    lists = ([text] if text in game.resources else map(str.strip, text.split(",")) for text in texts)
    return [name for name in chain.from_iterable(lists) if name] or texts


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
    asking: Asking,
    ask: Callable[..., _Answer],
    cases: Cases,
    strategy: list[str] | None = None,
    totals: bool = False,
) -> None:
    """Ask and deliver. The live line shows `totals` over vehicles, as the answer does."""
    game, options = asking.open(cases)
    options |= {"strategy": read_strategy(game, strategy)} if strategy else {}
    with Interrupt() as interrupt:
        with live_parts(game.unit if totals else 1):
            answer = ask(game, **options)
            interrupt.hold()
        notes = (answer if isinstance(answer, Ranking) else next(iter(cases_of(answer).values()))).notes
        saved = asking.deliver(game, answer, notes, interrupt)
    interrupted = answer.interrupted or interrupt.pressed
    missing = {"unknown": is_unknown(answer), "none_exists": has_no_equilibrium(answer)}
    raise typer.Exit(exit_status(interrupted=interrupted, delivered=saved, **missing))
