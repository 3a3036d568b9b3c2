"""Ways to run one part of the search for tolls alone."""

from fractions import Fraction

from firstmover.methods.tolls.conditions import Conditions
from firstmover.methods.tolls.setting import Setting
from firstmover.model.profile import Placement
from firstmover.solving.questions.tolling.search import TollSearch
from firstmover.solving.running.session import Session


def prepared(game, on):
    """A search that has no incumbent, and its setting."""
    search = TollSearch(Session(game, "auto", None, 1, 0, ()).variant(game), on, Fraction(0))
    return search, Setting(search.best.untolled, on, lambda: None)


def conditions_of(setting, play):
    """The conditions for a play of the oracle."""
    return Conditions(setting, setting.placed(Placement(group.name, action, 1) for group, action in play))


def named(setting, tolls):
    return {setting.network.graph.names[i]: toll for i, toll in tolls.items()}


def returned(steps):
    """What a generator returns."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value
