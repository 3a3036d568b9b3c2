"""What every answer shares."""

from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from .displayed import Displayed
from .game import Game
from .provenance import Provenance


class Answer(Displayed):
    """A base for answers. Importing `firstmover` plugs in its `release`, and what lies in higher folders."""

    tabulator: ClassVar[Callable[[Any, Game | None], Any]]
    certificate_file: ClassVar[Callable[[Any], Any]]
    release: ClassVar[str]
    game: Game | None = None
    """The game that was asked about. It is no part of the answer's value, and a file does not hold it."""
    provenance: Provenance | None = None
    """How it was found. That is no part of its value either, but a file holds it."""
    role: str | None = None
    """For a part of a larger answer, the field that holds it, such as "worst"."""

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        raise NotImplementedError

    def tables(self, game: Game | None = None) -> Any:
        """The pandas tables `summary`, `resources` and `classes`. An answer from a file needs its game."""
        return Answer.tabulator(self, game)


_Answer = TypeVar("_Answer", bound=Answer)


def about(game: Game, answer: _Answer) -> _Answer:
    """The answer, which now knows its game. Its parts know their roles."""
    object.__setattr__(answer, "game", game)
    return name_parts(answer)


def traced(answer: _Answer, provenance: Provenance | None) -> _Answer:
    """The answer, which now knows how it was found."""
    object.__setattr__(answer, "provenance", provenance)
    return answer


def name_parts(answer: _Answer) -> _Answer:
    """The answer, whose parts now know their roles."""
    for role, part in vars(answer).items():
        if isinstance(part, Answer):
            object.__setattr__(part, "role", role)
    return answer
