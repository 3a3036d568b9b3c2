"""Export the paper's corrected formulations as .mps and .lp files, for other solvers."""

from collections.abc import Iterator
from fractions import Fraction
from io import BytesIO
from pathlib import Path
from urllib.parse import quote

from ..methods.core.contract import Task
from ..methods.networks.expand import listed
from ..methods.paper import class_milp, general_milp
from ..methods.paper.formulation import Formulation
from ..model.errors import GameError, shown
from ..model.game import Game
from ..model.result import COMMITMENTS
from ..solving.derived.tolled import with_tolls_in_costs
from ..solving.running.options import check_game, check_word
from .atomic import write_atomic
from .milp_text import lp_lines, mps_lines
from .text import FilePath

VERSION = 1
_WRITERS = {".mps": mps_lines, ".lp": lp_lines}
_FORMULATIONS = {
    "class-milp": (class_milp.obstacle, class_milp.ClassFormulation),
    "general-milp": (general_milp.obstacle, general_milp.GeneralFormulation),
}
_SMALLEST_SAFE, _LARGEST_SAFE, _LARGEST_DOUBLE = Fraction(1, 10**4), 10**9, 10**300
_LABEL_LENGTH = 160


def write_milp(
    game: Game, path: FilePath, formulation: str | None = None, commitment: str = "mixed"
) -> list[str]:
    """Write one of the paper's MILPs, whose optimum is the leader's cost, and return any warnings.

    `path` ends in .mps or .lp. `formulation` is "class-milp" or "general-milp"; by default it is the first
    if every action is a single resource. A warning means that a solver's answer cannot be trusted.
    """
    check_game(game)
    check_word(commitment, "commitment", COMMITMENTS)
    if (lines := _WRITERS.get(Path(path).suffix.lower())) is None:
        raise GameError(f"{path}: A MILP is written as .mps or .lp. End the file's name in one of them.")
    if heavy := next((group for group in game.followers if group.count and group.weight > 1), None):
        raise GameError(
            f"The weight of {shown(heavy.name)} is {heavy.weight}, but the paper's MILPs count every "
            "follower once. Solve this game with auto, or write .nfg for Gambit."
        )
    task = Task(with_tolls_in_costs(listed(game) or game), commitment == "mixed")
    name = _default_formulation(task.game) if formulation is None else formulation
    model = _built(task, name)
    warnings = list(_warnings(model))
    comments = [f"firstmover-milp version {VERSION}: {name}, {commitment} commitment"]
    comments += [f"Warning: {warning}" for warning in warnings]
    data = BytesIO()
    for line in lines(model.program, model.names(), [*comments, *_legend(task.game)]):
        data.write(f"{line}\n".encode("ascii"))
    write_atomic(path, data.getvalue())
    return warnings


def _default_formulation(game: Game) -> str:
    assert game.leader is not None
    action_sets = [game.leader.actions, *(group.actions for group in game.followers if group.count)]
    singleton = all(len(action) == 1 for actions in action_sets for action in actions)
    return "class-milp" if singleton else "general-milp"


def _built(task: Task, name: str) -> Formulation:
    check_word(name, "formulation", tuple(_FORMULATIONS))
    obstacle, build = _FORMULATIONS[name]
    if reason := obstacle(task):
        others = [other for other, (obstacle, _) in _FORMULATIONS.items() if obstacle(task) is None]
        fix = f"Use {others[0]}." if others else "Export a smaller game, or solve this one with auto."
        raise GameError(f"This game cannot be written as {name}: {reason}. {fix}")
    try:
        model = build(task, export=True)
        if model.leader_cost.peak < _LARGEST_DOUBLE and (
            model.cost.well_conditioned or model.cost.peak < _LARGEST_DOUBLE
        ):
            return model
    except OverflowError:
        pass
    raise GameError(
        "This game has costs beyond 1e300, which no MILP file can hold. Divide them by a constant."
    )


def _warnings(model: Formulation) -> Iterator[str]:
    if model.breach:
        yield f"The model is badly scaled: {model.breach}. A solver may report a wrong optimum."
    elif model.leader_cost.grain < _SMALLEST_SAFE or model.leader_cost.peak > _LARGEST_SAFE:
        yield (
            "The objective is badly scaled: the leader's costs have steps under 1e-4 or sizes over 1e9. "
            "A solver may report a wrong optimum. Multiply her costs by a constant that brings them near 1."
        )


def _legend(game: Game) -> Iterator[str]:
    """What the numbers in the variables' names stand for. The game's own names appear only here."""
    assert game.leader is not None
    numbers = {name: str(i) for i, name in enumerate(game.resources, 1)}
    yield "alpha_B: the probability of the leader's action B"
    yield "y_I_V: V followers are on resource I; z_I_V: that, times the probability that the leader is on I"
    yield "q_T_I_V: V followers of class T are on resource I"
    yield "x_T_P_A: follower P of class T plays its action A"
    for name, i in numbers.items():
        yield f"resource {i}: {_label(name)}"
    for b, action in enumerate(game.leader.actions, 1):
        yield f"leader's action {b}: resources {_cut(' '.join(numbers[name] for name in action))}"
    for t, group in enumerate(game.followers, 1):
        yield f"class {t}: {_label(group.name)}"


def _label(name: str) -> str:
    """A name on one short line of plain ASCII, percent-encoded where it has anything else."""
    return _cut(quote(name, safe=" "))


def _cut(text: str) -> str:
    return text if len(text) <= _LABEL_LENGTH else text[:_LABEL_LENGTH] + "..."
