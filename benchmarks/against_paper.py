"""The sections that compare with the paper: its two tables, its MILPs and its dynamic program."""

from collections.abc import Sequence
from statistics import geometric_mean

from outside import COMMAND
from section import FIGURES, Section, cells, figures, limits, paired

from firstmover.bench.records import Record
from firstmover.bench.summary import PaperTable, charged_seconds, figure, grouped, number, summarise


def paper_table(table: PaperTable, records: Sequence[Record]) -> Section:
    """Our figures beside one of the paper's tables, cell by cell."""
    section, ours = Section(), table.cells(records)
    published = {
        (series, r): entry
        for series, row in enumerate(table.rows, 1)
        for r, entry in zip(table.resources, row, strict=True)
    }
    symbol = table.layout.series_symbol.replace("|", r"\|")
    rows = []
    for series, r in sorted({*published, *ours}):
        gap, percent = published.get((series, r), (None, None))
        paper = ["-" if gap is None else f"{gap:.2f}", "-" if percent is None else f"{percent}%"]
        if not (runs := ours.get((series, r))):
            rows.append([series, r, *paper, "not run", *[""] * (len(FIGURES) - 1)])
            continue
        rows.append([series, r, *paper, *figures(runs)])
    total = summarise(records)
    section.say(
        f"Random {table.layout.title(table.ratio)}, with {limits(records)} and one worker. "
        f"Of {total.games} games, {total.found} have a checked equilibrium and {total.proved} are "
        "proved optimal."
    )
    section.table([symbol, "r", "Paper's gap", "Paper's equilibrium", *FIGURES], rows)
    return section


def baseline(everything: Sequence[Record]) -> Section:
    """`auto` against the paper's MILPs on the same games and machine."""
    section, records = Section(), [record for record in everything if record.method != COMMAND]
    section.say(
        f"`auto` and the paper's corrected MILP on HiGHS get the same games, {limits(records)} and one "
        "worker. A speed-up is a geometric mean. The MILP's time includes building the model and starting "
        "HiGHS's process. The last column sets that time against `firstmover solve` as a whole process."
    )
    pairs, commands = paired(records, "auto", "-milp"), paired(everything, COMMAND, "-milp")
    rows = []
    for family, kind in (("classes", "Class"), ("general", "General")):
        for span, least, most in (("1 to 10 s", 1, 10), ("over 10 s", 10, float("inf"))):
            search, whole = (
                [(a, b) for a, b in side if a.game["family"] == family and least < charged_seconds(b) <= most]
                for side in (pairs, commands)
            )
            name = f"{kind} games that take the MILP {span}"
            rows.append([name, len(search or whole), _speed_up(search), _speed_up(whole)])
    section.table(["Games", "Number", "Speed-up of the search", "Speed-up of the command"], rows)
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


def _speed_up(pairs: Sequence[tuple[Record, Record]]) -> str:
    ratios = [charged_seconds(milp) / charged_seconds(ours) for ours, milp in pairs]
    return figure(geometric_mean(ratios) if ratios else None)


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
        f"Pure commitments by `dynamic-program`, with {limits(records)}. "
        "In an hour, the paper's version solved only games of fewer than 10 resources."
    )
    section.table(["Cell", *FIGURES], ([cell, *figures(runs)] for cell, runs in cells(records).items()))
    return section
