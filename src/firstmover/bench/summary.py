"""Figures from records, and the paper's Tables 1 and 2 to set them beside."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import fmean
from typing import NamedTuple, TypeVar

from ..model.limits import MAX_RESULT_DIGITS
from ..model.numbers import exact, rounded
from .families import Source, label
from .records import PROVED, Record, Run

_Key = TypeVar("_Key", bound=Hashable)


class Arrangement(NamedTuple):
    """Random games as the paper arranges them: by resources, by `series`, and by `followers` a resource."""

    family: str
    series: str
    series_symbol: str
    followers: str
    followers_symbol: str

    def holds(self, game: Source, ratio: Fraction) -> bool:
        """Whether `game` is of this family, with `ratio` followers for each resource."""
        return game["family"] == self.family and game[self.followers] == int(ratio * game["resources"])

    def title(self, ratio: Fraction) -> str:
        """A name for those games."""
        kind = "class" if self.family == "classes" else self.family
        return f"{kind} games, {self.followers_symbol} = {'' if ratio == 1 else rounded(ratio)}r"


CLASSES = Arrangement("classes", "classes", "T", "followers_per_class", "n_t")
GENERAL = Arrangement("general", "action_size", "|a|", "followers", "n")


class PaperTable(NamedTuple):
    """Row k is for series k + 1. An entry is the mean gap and the % of games with an equilibrium."""

    name: str
    layout: Arrangement
    ratio: Fraction
    resources: tuple[int, ...]
    rows: tuple[tuple[tuple[float | None, int], ...], ...]

    def cells(self, records: Iterable[Record]) -> dict[tuple[int, int], list[Record]]:
        """The records that are of this table's kind, by series and resources."""
        own = (record for record in records if self.layout.holds(record.game, self.ratio))
        return grouped(own, lambda record: (record.game[self.layout.series], record.game["resources"]))


TABLE_1 = PaperTable(
    "Table 1",
    CLASSES,
    Fraction(1),
    (10, 30, 50, 70, 90),
    (
        ((0, 100), (0, 100), (0, 100), (0.08, 100), (0.35, 100)),
        ((0, 100), (0, 100), (0.41, 100), (0.51, 100), (0.81, 70)),
        ((0, 100), (0.17, 100), (0.79, 100), (0.93, 100), (0.95, 70)),
        ((0, 100), (0.43, 100), (0.90, 90), (0.97, 45), (0.99, 10)),
    ),
)
TABLE_2 = PaperTable(
    "Table 2",
    GENERAL,
    Fraction(3),
    (5, 10, 15, 20, 25),
    (
        ((0, 100), (0, 100), (0.15, 100), (0.63, 100), (0.63, 100)),
        ((0, 100), (0.25, 100), (0.90, 100), (0.95, 95), (0.98, 40)),
        ((0, 100), (0.76, 100), (0.98, 80), (0.99, 10), (0.99, 10)),
        ((0, 100), (0.82, 100), (0.99, 35), (None, 0), (None, 0)),
        ((0, 100), (0.88, 100), (0.99, 5), (None, 0), (None, 0)),
    ),
)
PAPER_SETTING = (
    "The paper's figures come from another machine and solver: Gurobi 7.0 on one 2.3 GHz core, "
    "with 3,600 s a game and 20 other random games a cell."
)


@dataclass(frozen=True)
class Tally:
    """Some runs in figures. As in the paper, `gap` is the mean over the games with an equilibrium.

    `seconds` is a mean; `first_seconds` and `peak_mb` are the greatest.
    """

    games: int
    proved: int
    found: int
    gap: float | None
    seconds: float
    first_seconds: float | None
    peak_mb: float | None


def summarise(records: Sequence[Record]) -> Tally:
    """The figures of one or more records."""
    gaps = [record.gap for record in records if record.gap is not None]
    return Tally(
        games=len(records),
        proved=sum(record.status in PROVED for record in records),
        found=sum(record.leader_cost is not None for record in records),
        gap=fmean(gaps) if gaps else None,
        seconds=fmean(map(charged_seconds, records)),
        first_seconds=max((r.first_seconds for r in records if r.first_seconds is not None), default=None),
        peak_mb=max((r.peak_mb for r in records if r.peak_mb is not None), default=None),
    )


def charged_seconds(record: Record) -> float:
    """A run's time. One that proved nothing counts as at least its limit, so failing early gains nothing."""
    return max(record.seconds or 0, 0 if record.status in PROVED else record.time_limit)


def grouped(records: Iterable[Record], key: Callable[[Record], _Key]) -> dict[_Key, list[Record]]:
    """Records by a key, in the order of first appearance."""
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return dict(groups)


def setting(record: Run) -> str:
    """The method with its options: records may be averaged only within one setting."""
    pure = [] if record.commitment == "mixed" else [record.commitment]
    workers = [] if record.workers == 1 else [f"{record.workers} workers"]
    return ", ".join([record.method, *pure, *workers, f"{record.time_limit:g} s"])


def number(text: str) -> Fraction:
    """A cost or a bound of a record."""
    return exact(text, "A record's cost", MAX_RESULT_DIGITS)


def contradictions(records: Iterable[Record]) -> list[str]:
    """The games on which one run's lower bound lies above another's equilibrium. There should be none."""
    found = []
    for runs in grouped(records, lambda r: (r.key[0], r.commitment)).values():
        bounds = [(number(r.lower_bound), r.method) for r in runs if r.lower_bound is not None]
        costs = [(number(r.leader_cost), r.method) for r in runs if r.leader_cost is not None]
        if bounds and costs and (bound := max(bounds))[0] > (cost := min(costs))[0]:
            found.append(
                f"{label(runs[0].game)}: {bound[1]} gives the bound {rounded(bound[0], 12)}, "
                f"but {cost[1]} found an equilibrium of cost {rounded(cost[0], 12)}."
            )
    return found


def figure(value: float | None, digits: int = 3) -> str:
    """A measured figure to a few significant digits, or a dash."""
    return "-" if value is None else f"{float(f'{value:.{digits}g}'):,.12g}"


def gap_and_share(gap: float | None, percent: float) -> str:
    """An entry as the paper's tables print it."""
    return f"{'-' if gap is None else format(gap, '.2f')} ({percent:.0f})"
