"""Gambit's strategic form: every player's exact payoff in every profile."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from math import log10

from ...model.game import Game
from ...model.numbers import text_of
from ...model.parts import Action
from .players import Players, check_size, groups_of, joined, payoffs

# Gambit's labels are printable ASCII with single spaces inside.
_UNFIT = re.compile(r'[^ -~]|["\\]|^ | $|(?<= ) ')


def nfg_text(game: Game) -> str:
    """The text of an .nfg file."""
    groups = groups_of(game)
    profiles = sum(group.size * log10(len(group.actions)) for group in groups)
    fix = "Write .agg, which is far smaller, or use fewer followers."
    check_size(profiles + log10(sum(group.size for group in groups)), "payoffs", fix)
    return joined(_lines(game, groups))


def _lines(game: Game, groups: list[Players]) -> Iterator[str]:
    names = [g.name if g.leads else f"{g.name} {k + 1}" for g in groups for k in range(g.size)]
    yield f"NFG 1 R {_quoted(game.name or 'Congestion game')} {_labels(names)}\n{{"
    for group in groups:
        yield from [_labels(" + ".join(action) for action in group.actions)] * group.size
    yield "}\n"
    players, payoff = [k for k, group in enumerate(groups) for _ in range(group.size)], payoffs(game)

    @cache
    def written(k: int, action: Action, loads: tuple[int, ...]) -> str:
        return text_of(payoff(groups[k].leads, action, loads) - groups[k].extra_cost.of(action))

    heavy = [(-1 - p, groups[k].weight - 1) for p, k in enumerate(players) if groups[k].weight > 1]
    # The first player's action changes fastest.
    for backwards in product(*(groups[k].actions for k in reversed(players))):
        loads = Counter(name for action in backwards for name in action)
        for place, more in heavy:
            loads.update(dict.fromkeys(backwards[place], more))
        played = zip(players, reversed(backwards), strict=True)
        yield " ".join(written(k, action, tuple(loads[name] for name in action)) for k, action in played)


def _quoted(text: str) -> str:
    return '"' + _UNFIT.sub(lambda match: f"<U+{ord(match[0]):04X}>", text) + '"'


def _labels(texts: Iterable[str]) -> str:
    return "{ " + " ".join(map(_quoted, texts)) + " }"
