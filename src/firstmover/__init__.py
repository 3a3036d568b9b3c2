"""Exact Stackelberg equilibria in congestion games."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .formats.files import read_game, write_game
from .model.answer import Answer
from .model.costs import Constant, Polynomial, Power, Steps, Table
from .model.displayed import Displayed
from .model.errors import GameError
from .model.game import Game
from .model.parts import FollowerClass, Leader, Node, Resource
from .model.result import Result
from .solving.questions.solve import solve, warm_up

if TYPE_CHECKING:
    from .formats.answers import read_answer, read_result, write_answer, write_result
    from .formats.gmns import read_gmns
    from .formats.graphs import game_from_graph
    from .formats.milp import write_milp
    from .formats.tntp import read_tntp
    from .report import write_report
    from .solving.answers.following import Anarchy, Equilibrium, NashResult, Outcome, Steering
    from .solving.answers.leading import Comparison, Evaluation
    from .solving.answers.ranking import Ranking
    from .solving.answers.tolling import Tolling
    from .solving.questions.anarchy import anarchy
    from .solving.questions.check import check
    from .solving.questions.compare import compare
    from .solving.questions.equilibria import equilibria
    from .solving.questions.evaluate import evaluate
    from .solving.questions.nash import nash
    from .solving.questions.rank import rank
    from .solving.questions.steer import steer
    from .solving.questions.tolls import tolls

__version__ = "0.1.0"

Answer.release = __version__
Displayed.renderer = lambda answer: import_module(".summaries.notebook", __name__).notebook_html(answer)
Answer.tabulator = lambda *given: import_module(".solving.answers.tables", __name__).tables(*given)
Answer.certificate_file = lambda path: import_module(".formats.certificates", __name__).CertificateFile(path)

__all__ = [
    "Anarchy",
    "Comparison",
    "Constant",
    "Equilibrium",
    "Evaluation",
    "FollowerClass",
    "Game",
    "GameError",
    "Leader",
    "NashResult",
    "Node",
    "Outcome",
    "Polynomial",
    "Power",
    "Ranking",
    "Resource",
    "Result",
    "Steering",
    "Steps",
    "Table",
    "Tolling",
    "anarchy",
    "check",
    "compare",
    "equilibria",
    "evaluate",
    "game_from_graph",
    "nash",
    "rank",
    "read_answer",
    "read_game",
    "read_gmns",
    "read_result",
    "read_tntp",
    "solve",
    "steer",
    "tolls",
    "warm_up",
    "write_answer",
    "write_game",
    "write_milp",
    "write_report",
    "write_result",
]

_QUESTIONS = ["anarchy", "check", "compare", "equilibria", "evaluate", "nash", "rank", "steer", "tolls"]
_LOADED_ON_USE = {
    "game_from_graph": ".formats.graphs",
    "read_gmns": ".formats.gmns",
    "read_tntp": ".formats.tntp",
    "Ranking": ".solving.answers.ranking",
    "Tolling": ".solving.answers.tolling",
    "write_milp": ".formats.milp",
    "write_report": ".report",
    **dict.fromkeys(
        ["Anarchy", "Equilibrium", "NashResult", "Outcome", "Steering"], ".solving.answers.following"
    ),
    **dict.fromkeys(["read_answer", "read_result", "write_answer", "write_result"], ".formats.answers"),
    **dict.fromkeys(["Comparison", "Evaluation"], ".solving.answers.leading"),
    **{name: f".solving.questions.{name}" for name in _QUESTIONS},
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> Any:
    if name in ("generators", "report"):
        return import_module(f".{name}", __name__)
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'firstmover' has no attribute {name!r}")
    return getattr(import_module(_LOADED_ON_USE[name], __name__), name)
