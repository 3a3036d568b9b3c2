"""The answer of `tolls`: what they save, what they collect, and what they risk."""

from dataclasses import replace
from decimal import Context, Decimal, Inexact
from fractions import Fraction

from ..model.numbers import text_of
from ..model.result import NO_EQUILIBRIUM
from ..model.wording import counted
from ..solving.answers.cases import game_under
from ..solving.answers.tolling import Tolling
from .crowd import one_outcome, outcome_scenes, setting
from .plans import beside_figures, doubts, risk, saving, summarise_part, worse
from .scene import Scene
from .sentences import NOTHING_FOUND, restless
from .summary import Column, ShownTable, Summary
from .terms import Terms

_UNTOLLED = "with no toll added"
_DECIMALS = Context(prec=30, traps=[Inexact])


def summarise_tolling(untolled: Terms, answer: Tolling) -> Summary:
    """The saving first, then the revenue, the risk and the tolls."""
    terms = Terms(untolled.game and game_under(untolled.game, answer))
    if answer.role:
        best, worst = f"the best equilibrium {_UNTOLLED}", "the worst equilibrium under these tolls"
        return summarise_part(terms, answer, "total cost", worst if answer.role == "worst" else best)
    scenes, where = _scenes(terms, answer), _where(terms, answer)
    headline = NOTHING_FOUND if answer.cost is None else _headline(terms, answer)
    summary = one_outcome(
        terms,
        answer,
        scenes[:1],
        headline,
        "total cost",
        f"no tolls{where} give a lower total cost",
        terms.total,
    )
    if answer.status == NO_EQUILIBRIUM:
        return replace(summary, headline=restless(f"under any tolls{where}"))
    if answer.cost is None:
        return summary
    warning = risk(
        terms, answer, f"The cost holds if the {terms.crowd.lower()} settle in their best equilibrium."
    )
    return replace(
        summary,
        caveats=[
            *_revenue(untolled, answer),
            *doubts(terms, answer, _UNTOLLED),
            warning,
            *setting(terms, ()),
        ],
        overview=[_toll_table(terms, answer)],
        figures=[*beside_figures(terms, answer), *summary.figures],
        scenes=scenes,
    )


def _where(terms: Terms, answer: Tolling) -> str:
    return "" if answer.on is None else f" on the {counted(len(answer.on), f'allowed {terms.noun}')}"


def _headline(terms: Terms, answer: Tolling) -> str:
    who = f"Tolling {counted(len(answer.tolls), terms.noun)}" if answer.tolls else "Tolling"
    return saving(terms, answer, who, "total cost", _UNTOLLED)


def _revenue(untolled: Terms, answer: Tolling) -> list[str]:
    if not answer.revenue or answer.loads is None:
        return ["Nobody pays the tolls: they only keep followers away."] if answer.tolls else []
    text = f"The tolls collect {untolled.total(answer.revenue)}"
    if untolled.tolls and answer.tolls:
        added = sum((toll * answer.loads.get(name, 0) for name, toll in answer.tolls.items()), Fraction(0))
        text += f", of which {untolled.total(added)} comes from those that are added"
    return [f"{text}."]


def _scenes(terms: Terms, answer: Tolling) -> list[Scene]:
    before = answer.baseline.loads if answer.baseline else None
    own = outcome_scenes(terms, "The equilibrium under the tolls", answer)
    scenes = [replace(scene, loads_before=before) for scene in own]
    if worst := worse(answer):
        scenes += outcome_scenes(terms, "The worst equilibrium found under these tolls", worst)
    return scenes


def _toll_table(terms: Terms, answer: Tolling) -> ShownTable:
    """The greatest revenue first."""
    tolls, loads = answer.tolls, answer.loads or {}
    paid = {name: toll * loads.get(name, 0) for name, toll in tolls.items()}
    columns = [
        Column(terms.noun.capitalize(), terms.resource, "<"),
        Column("Toll to add", lambda name: _exactly(tolls[name])),
        Column("Load" if terms.weighted else terms.crowd, lambda name: terms.count(loads.get(name, 0))),
        Column("Revenue", lambda name: terms.total(paid[name])),
    ]
    return ShownTable("Tolls", columns, sorted(tolls, key=lambda name: -paid[name]), "toll")


def _exactly(toll: Fraction) -> str:
    """A toll is not rounded, since the equilibrium may rest on a tie."""
    try:
        return f"{_DECIMALS.divide(Decimal(toll.numerator), Decimal(toll.denominator)):f}"
    except Inexact:
        return text_of(toll)
