"""What a report is about: a game and a result that is checked to belong to it."""

from functools import cached_property
from typing import Self

from ..checker import Standing, audit
from ..model.errors import GameError
from ..model.game import Game
from ..model.parts import Resource
from ..model.profile import Profile
from ..model.result import Result, expect_result
from ..solving.running.options import check_game


class Subject:
    """`standings` is what each placement of followers pays, and `loads` has every resource."""

    def __init__(self, game: Game, result: Result) -> None:
        check_game(game)
        expect_result(result)
        self.game, self.result = game, result
        self.standings: tuple[Standing, ...] = ()
        self.loads: dict[str, int] = {}
        if result.leader_strategy is not None and result.followers is not None:
            found = audit(game, Profile(result.leader_strategy, result.followers))
            if found.problems or found.leader_cost != result.leader_cost:
                problem = found.problems[0] if found.problems else "The leader's cost differs."
                raise GameError(f"The result does not fit this game. {problem} Solve the game again.")
            self.standings, self.loads = found.standings, dict(found.loads)

    def with_profile(self) -> Self:
        """Refuse a result that has only bounds."""
        if not self.loads:
            raise GameError("The result holds no equilibrium to draw. Solve again with a longer time limit.")
        return self

    @cached_property
    def links(self) -> dict[str, Resource]:
        """The resources that are links of a network."""
        return {name: link for name, link in self.game.resources.items() if link.tail is not None}
