"""The sections that compare with the paper: its two tables, its MILPs and its dynamic program."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean

from section import FIGURES, Section, cells, figures, over, unproved

from firstmover.bench.records import Record
from firstmover.bench.summary import PaperTable, figure, grouped, number, summarise

Pair = tuple[Record, Record]
"""The runs of `auto` and of the MILP on one game."""


def paper_table(table: PaperTable, records: Sequence[Record]) -> Section:
    """Our figures beside one of the paper's tables, cell by cell."""
    section, ours = Section(), table.cells(records)
    published = {
        (series, r): entry
        for series, row in enumerate(table.rows, 1)
        for r, entry in zip(table.resources, row, strict=True)
    }
    symbol = table.layout.series_symbol.replace("|", r"\|")
    rows, lost = [], 0
    for series, r in sorted({*published, *ours}):
        gap, percent = published.get((series, r), (None, None))
        paper = ["-" if gap is None else f"{gap:.2f}", "-" if percent is None else f"{percent}%"]
        if not (runs := ours.get((series, r))):
            rows.append([series, r, *paper, "not run", *[""] * (len(FIGURES) - 1)])
            continue
        losses = list(_losses(runs, gap, percent))
        lost += bool(losses)
        rows.append([series, r, *paper, *figures(runs)])
        section.miss(f"{table.name}, {symbol} = {series}, r = {r}", [*losses, *_shortfalls(runs, series)])
    total = summarise(records)
    section.say(
        f"Random {table.layout.title(table.ratio)}, with {_limit(records)} s and one worker. "
        f"Of {total.games} games, {total.found} have a checked equilibrium and {total.proved} are "
        f"proved optimal. We lose {lost} of the "
        f"{len(ours.keys() & published.keys())} cells run that the paper gives."
    )
    section.table([symbol, "r", "Paper's gap", "Paper's equilibrium", *FIGURES], rows)
    return section


def _losses(runs: Sequence[Record], gap: float | None, percent: int | None) -> Iterator[str]:
    s = summarise(runs)
    if gap == 0:
        yield from (f"**lost**, {reason} where the paper's gap is 0" for reason in unproved(runs))
    elif gap is not None and s.gap is not None and s.gap >= gap:
        yield f"**lost**, a gap of {figure(s.gap)} against the paper's {gap:.2f}"
    if percent is not None and 100 * s.found / s.games < percent:
        yield f"**lost**, an equilibrium less often than the paper's {percent}%"


def _shortfalls(runs: Sequence[Record], series: int) -> Iterator[str]:
    s = summarise(runs)
    if s.found < s.games:
        yield f"{s.found} of {s.games} with an equilibrium"
    if runs[0].game["family"] == "classes" and series == 1 and s.proved < s.games:
        yield "not every game with one class is proved optimal"
    yield from over("the time to the first equilibrium", s.first_seconds, 2, "s")
    yield from over("peak memory", s.peak_mb, 2000, "MB")


def baseline(records: Sequence[Record]) -> Section:
    """`auto` against the paper's MILPs on the same games and machine."""
    section, pairs = Section(), _pairs(records)
    section.say(
        f"`auto` and the paper's corrected MILP on HiGHS get the same games, {_limit(records)} s and one "
        "worker. A speed-up is a geometric mean. A run that proves nothing counts as its limit. "
        "The MILP's time includes building the model and starting HiGHS's process. "
        "The last column adds start-up to both times."
    )
    timed = [pair for pair in pairs if pair[1].status == "optimal" and 1 <= (pair[1].seconds or 0) <= 120]
    small = [p for p in pairs if p[0].game["resources"] == p[0].game.get("followers_per_class") == 10]
    groups = [
        (
            "Class games that take the MILP 1 to 120 s",
            [p for p in timed if p[0].game["family"] == "classes"],
            100,
        ),
        (
            "General games that take the MILP 1 to 120 s",
            [p for p in timed if p[0].game["family"] == "general"],
            100,
        ),
        (
            "Class games with r = 10, n_t = 10, T = 2 to 4",
            [p for p in small if 2 <= p[0].game["classes"] <= 4],
            10,
        ),
    ]
    rows = []
    for name, group, target in groups:
        speed_up, whole = _speed_up(group, False), _speed_up(group, True)
        rows.append([name, len(group), target, figure(speed_up), figure(whole)])
        if speed_up is not None and speed_up < target:
            section.miss(name, [f"the speed-up is {figure(speed_up)}, against a target of {target}"])
    section.table(["Games", "Number", "Target", "Speed-up", "With start-up"], rows)
    section.table(
        ["Cell", "Method", *FIGURES],
        (
            [cell, f"`{method}`", *figures(own)]
            for cell, runs in cells(records).items()
            for method, own in sorted(grouped(runs, lambda record: record.method).items())
        ),
    )
    both = [
        (number(a.lower_bound or ""), number(b.lower_bound or ""))
        for a, b in pairs
        if a.status == b.status == "optimal"
    ]
    section.say(
        f"Both proved {len(both)} games optimal. The exact values agree on {sum(a == b for a, b in both)}."
    )
    _plot_solved(section, records)
    return section


def _pairs(records: Sequence[Record]) -> list[Pair]:
    games = grouped(sorted(records, key=lambda r: r.method != "auto"), lambda record: record.key[0])
    return [(runs[0], runs[1]) for runs in games.values() if len(runs) == 2 and runs[0].method == "auto"]


def _speed_up(pairs: Sequence[Pair], with_startup: bool) -> float | None:
    def seconds(record: Record) -> float:
        return summarise([record]).seconds + with_startup * (record.startup_seconds or 0)

    return geometric_mean(seconds(milp) / seconds(auto) for auto, milp in pairs) if pairs else None


def _plot_solved(section: Section, records: Sequence[Record]) -> None:
    picture = section.show("games-solved", "Games proved optimal against time", (9, 3.4))
    for axes, family, title in zip(
        picture.subplots(1, 2), ("classes", "general"), ("Class", "General"), strict=True
    ):
        own = [record for record in records if record.game["family"] == family]
        for method, runs in sorted(grouped(own, lambda record: record.method).items()):
            times = sorted(run.seconds or 0 for run in runs if run.status == "optimal")
            steps = [*times[:1], *times, max([runs[0].time_limit, *times])]
            counts = [*[0] * len(times[:1]), *range(1, len(times) + 1), len(times)]
            axes.step(steps, counts, where="post", label=f"{method} ({len(times)} of {len(runs)})")
            axes.legend(loc="upper left", fontsize=9)
        axes.set(title=f"{title} games", xscale="log", xlabel="seconds", ylabel="games proved optimal")
        axes.margins(y=0.3)
        axes.set_ylim(bottom=0)
        axes.yaxis.get_major_locator().set_params(integer=True)
        axes.grid(visible=True, alpha=0.3)


def dynamic_program(records: Sequence[Record]) -> Section:
    """The dynamic program at sizes that the paper's did not reach."""
    section = Section()
    section.say(
        f"Pure commitments by `dynamic-program`, with {_limit(records)} s. "
        "In an hour, the paper's version solved only games of fewer than 10 resources."
    )
    section.table(["Cell", *FIGURES], ([cell, *figures(runs)] for cell, runs in cells(records).items()))
    for cell, runs in cells(records).items():
        memory = over("peak memory", summarise(runs).peak_mb, 2000, "MB")
        section.miss(f"Dynamic program, {cell}", [*unproved(runs), *memory])
    return section


def _limit(records: Sequence[Record]) -> str:
    return figure(max(record.time_limit for record in records))
