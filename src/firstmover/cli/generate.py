"""`firstmover generate`: games from a seed or a reduction, and the way back from a solved reduction."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from .. import generators
from ..formats.answers import read_result
from ..formats.dimacs import read_dimacs
from ..formats.files import read_game, write_game
from ..generators.partition import partition_of
from ..generators.practice import FAMILIES
from ..generators.sat import DEFAULT_EPSILON, formula_of
from ..model.errors import GameError, shown
from ..model.game import Game
from ..model.header import header
from ..model.result import Result
from .options import GameFile, Json, Seed
from .process import UNKNOWN
from .terminal import print_json, say, tell

app = typer.Typer(
    help="Write a random game, or the game of a SAT or K-PARTITION problem.", no_args_is_help=True
)

_Target = Annotated[Path, Option("--output", "-o", metavar="GAME", help="The game to write.", readable=False)]
_Resources = Annotated[int, Option(metavar="N", help="The number of resources.")]
_Classes = Annotated[int, Option(metavar="N", help="The number of follower classes.")]
_Followers = Annotated[int, Option(metavar="N", help="The number of followers.")]
_UNDECIDED = "This result does not decide it. Solve with the default commitment and ties, and more time."


@app.command()
def classes(
    output: _Target,
    resources: _Resources = 10,
    classes: _Classes = 2,
    followers_per_class: Annotated[int, Option(metavar="N", help="The size of each class.")] = 10,
    seed: Seed = 0,
) -> None:
    """A random game with follower classes and singleton actions."""
    _save(generators.class_game(resources, classes, followers_per_class, seed), output)


@app.command()
def general(
    output: _Target,
    resources: _Resources = 10,
    followers: _Followers = 10,
    action_size: Annotated[int, Option(metavar="N", help="The resources in each action.")] = 2,
    seed: Seed = 0,
) -> None:
    """A random game in which each follower has actions of her own."""
    _save(generators.general_game(resources, followers, action_size, seed), output)


@app.command()
def sat(
    output: _Target,
    cnf: Annotated[Path | None, Option(metavar="FILE", help="A DIMACS formula.", readable=False)] = None,
    variables: Annotated[int | None, Option(metavar="N", help="Draw a random 3SAT formula.")] = None,
    epsilon: Annotated[
        str, Option(metavar="NUMBER", help="The game's value if the formula is satisfiable.")
    ] = str(DEFAULT_EPSILON),
    one_leader_action: Annotated[
        bool, Option("--one-leader-action", help="Give the leader a single action (Theorem 3).")
    ] = False,
    seed: Seed = 0,
) -> None:
    """The game of a formula (Theorems 1 to 3)."""
    if cnf is not None and variables is None:
        formula = read_dimacs(cnf)
    elif cnf is None and variables is not None:
        formula = generators.random_formula(variables, seed)
    else:
        raise GameError("Give either --cnf FILE for your own formula, or --variables N for a random one.")
    _save(generators.sat_game(formula, epsilon, one_leader_action), output)


@app.command()
def partition(
    output: _Target,
    items: Annotated[str | None, Option(metavar="A,B,...", help="Whole numbers to split.")] = None,
    size: Annotated[int | None, Option(metavar="N", help="Draw this many random items.")] = None,
    k: Annotated[
        int | None, Option(metavar="N", help="How many of --items to pick.", show_default="half of them")
    ] = None,
    unsolvable: Annotated[bool, Option("--unsolvable", help="Draw items whose answer is no.")] = False,
    seed: Seed = 0,
) -> None:
    """The game that asks whether K items make up half the sum (Theorem 5)."""
    if items is not None and size is None and not unsolvable:
        numbers = _numbers(items)
        game = generators.partition_game(numbers, len(numbers) // 2 if k is None else k)
    elif size is not None and items is None and k is None:
        game = generators.partition_game(*generators.random_partition(size, seed, solvable=not unsolvable))
    else:
        raise GameError("Give either --items A,B,... with an optional --k, or --size N for random items.")
    _save(game, output)


@app.command()
def scale(
    output: _Target,
    resources: _Resources = 100,
    classes: _Classes = 4,
    actions_per_class: Annotated[
        int | None, Option(metavar="N", help="Each class's actions.", show_default="half the resources")
    ] = None,
    followers: _Followers = 1_000_000,
    degree: Annotated[int, Option(metavar="N", help="The degree of the costs.")] = 1,
    seed: Seed = 0,
    extra_costs: Annotated[bool, Option("--extra-costs", help="Give each class costs of its own.")] = False,
    capacities: Annotated[bool, Option("--capacities", help="Give capacities that bind.")] = False,
) -> None:
    """A random singleton game with increasing polynomial costs."""
    actions = max(1, resources // 2) if actions_per_class is None else actions_per_class
    game = generators.scale_game(
        resources, classes, actions, followers, degree, seed, extra_costs=extra_costs, capacities=capacities
    )
    _save(game, output)


@app.command()
def practice(
    family: Annotated[str, Argument(metavar="FAMILY", help=f"One of {', '.join(FAMILIES)}.")],
    output: _Target,
    size: Annotated[str, Option(metavar="NUMBER", help="A multiple of the usual size, such as 0.5.")] = "1",
    seed: Seed = 0,
) -> None:
    """A random game of a kind that people have: queues, roads, crowds and more."""
    _save(generators.practice_game(family, size, seed), output)


@app.command()
def atlas(output: _Target, seed: Seed = 0) -> None:
    """A game whose shape, size, costs and options the seed draws."""
    _save(generators.atlas_game(seed), output)


@app.command()
def backbone(
    output: _Target,
    layers: Annotated[int, Option(metavar="N", help="The layers of nodes.")] = 25,
    width: Annotated[int, Option(metavar="N", help="The nodes in each layer.")] = 8,
    followers: _Followers = 3,
    least_price: Annotated[int, Option(metavar="N", help="Prices run from this to 100.")] = 20,
    seed: Seed = 0,
    weights: Annotated[
        str | None, Option(metavar="A:B:C", help="A weight for each follower.", show_default="1 each")
    ] = None,
) -> None:
    """A random layered network in which a link's users split its price."""
    sizes = None if weights is None else _numbers(weights.replace(":", ","), "Weight")
    _save(generators.backbone_game(layers, width, followers, least_price, seed, weights=sizes), output)


@app.command()
def answer(
    game_file: GameFile,
    result_file: Annotated[Path, Argument(metavar="RESULT", help="The game's result.", readable=False)],
    as_json: Json = False,
) -> None:
    """Turn a solved sat or partition game back into an assignment or a subset."""
    game, result = read_game(game_file), read_result(result_file)
    if formula_of(game) is not None:
        document, text = _sat_answer(game, result)
    elif partition_of(game) is not None:
        document, text = _partition_answer(game, result)
    else:
        raise GameError(
            f"{game_file}: The game is no reduction. Give an unchanged one from generate sat or partition."
        )
    if as_json:
        print_json(header("firstmover-answer") | document)
    else:
        say(text)
    if document["answer"] is None:
        raise typer.Exit(UNKNOWN)


def _sat_answer(game: Game, result: Result) -> tuple[dict[str, Any], str]:
    found, assignment = generators.sat_answer(game, result)
    literals = None if assignment is None else [u if true else -u for u, true in assignment.items()]
    document = {"problem": "sat", "answer": found, "assignment": literals}
    if literals is not None:
        return document, "The formula is satisfiable. The true literals:\n" + " ".join(map(str, literals))
    return document, _UNDECIDED if found is None else f"The formula is unsatisfiable, {_grounds(result)}"


def _partition_answer(game: Game, result: Result) -> tuple[dict[str, Any], str]:
    found, positions, subset = generators.partition_answer(game, result)
    document = {"problem": "partition", "answer": found, "positions": positions, "subset": subset}
    if subset is not None:
        terms = " + ".join(map(str, subset))
        return document, f"These {len(subset)} items make up half the sum:\n{terms} = {sum(subset)}"
    return document, _UNDECIDED if found is None else f"No K items make up half the sum, {_grounds(result)}"


def _grounds(result: Result) -> str:
    return f"by the result's {result.proof} lower bound."


def _numbers(text: str, noun: str = "Item") -> list[int]:
    words = text.replace(",", " ").split()
    for position, word in enumerate(words, 1):
        if not re.fullmatch(r"[+-]?[0-9]{1,200}", word):
            raise GameError(
                f"{noun} {position} is {shown(word)}. Write whole numbers, with commas between them."
            )
    return [int(word) for word in words]


def _save(game: Game, output: Path) -> None:
    write_game(game, output)
    tell(f"Wrote {output}: {game.name}")
