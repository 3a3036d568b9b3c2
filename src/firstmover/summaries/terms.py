"""A game in its users' terms: routes by their nodes, and players as the vehicles that they stand for."""

from fractions import Fraction

from ..model.game import Game, is_weighted
from ..model.numbers import rounded
from ..model.parts import Action, ExtraCosts
from ..model.wording import ActionNames, number_text
from ..solving.derived.tolled import tolls_of
from .text import shortened

_LONGEST_IN_A_SENTENCE = 8


class Terms:
    """An answer from a file has no game. Its actions then name their resources, and counts are players."""

    def __init__(self, game: Game | None) -> None:
        self.game = game
        self.action = ActionNames(game.resources if game else {})
        self.unit = game.unit if game else Fraction(1)
        self.crowd = "Followers" if self.unit == 1 else "Vehicles"
        self.one = self.crowd.lower()[:-1]
        only_links = game is not None and all(part.tail is not None for part in game.resources.values())
        self.noun = "link" if only_links else "resource"
        self.weighted = game is not None and is_weighted(game)
        self.tolls = tolls_of(game) if game else ExtraCosts({})

    def brief(self, action: Action) -> str:
        """An action for a sentence: a long one has only its ends."""
        sign, parts = self.action.parts(action)
        names = [shortened(part, 40) for part in parts]
        if len(names) <= _LONGEST_IN_A_SENTENCE:
            return sign.join(names)
        size = f"{len(action):,} " + ("resources" if len(parts) == len(action) else "links")
        return f"{sign.join([*names[:2], '...', names[-1]])} ({size})"

    def within(self, action: Action, letters: int) -> str:
        """An action for a label. It loses whole names from its middle, as half of one reads like another."""
        sign, parts = self.action.parts(action)
        if len(whole := sign.join(parts)) <= letters or len(parts) < 3:
            return whole
        cuts = (sign.join([*parts[:k], "...", parts[-1]]) for k in range(min(len(parts) - 2, letters), 0, -1))
        return next((cut for cut in cuts if len(cut) <= letters), sign.join([parts[0], "...", parts[-1]]))

    def resource(self, name: str) -> str:
        """A link that is merely named after its ends reads as a route."""
        link = self.game.resources.get(name) if self.game else None
        named_by_ends = link is not None and name.partition("#")[0] == f"{link.tail}-{link.head}"
        return self.action((name,)) if named_by_ends else name

    def count(self, players: int) -> str:
        """So many players, or a load, in vehicles."""
        return _grouped(players * self.unit)

    def heads(self, players: int) -> str:
        """The same with its noun: 3 followers, 300 vehicles."""
        return f"{self.count(players)} {self.one}{'' if players * self.unit == 1 else 's'}"

    def load(self, load: int) -> str:
        """A load with its noun. With weights it is no number of followers."""
        return f"a load of {self.count(load)}" if self.weighted else self.heads(load)

    def total(self, cost: Fraction) -> str:
        """A sum over players, as the sum over their vehicles."""
        return _grouped(cost * self.unit)


def percent(share: Fraction) -> str:
    """A share as a percentage that shows 0% and 100% only when they are exact."""
    if 0 < share < 0.0001:
        return "<0.01%"
    if 0.9999 < share < 1:
        return ">99.99%"
    if abs(share) > 10**6:
        return f"{rounded(100 * share)}%"
    return f"{float(share) * 100:.2f}".rstrip("0").rstrip(".") + "%"


def gap_text(lower: Fraction, upper: Fraction) -> str:
    """The relative gap as a percentage. Unlike a float, it never rounds to 0 while the bounds differ."""
    return percent((upper - lower) / (max(abs(upper), abs(lower)) or 1))


def _grouped(number: Fraction) -> str:
    return f"{int(number):,}" if number.denominator == 1 and abs(number) < 10**30 else number_text(number)
