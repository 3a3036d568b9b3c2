"""The sections on worst cases and on scale."""

from collections.abc import Sequence

from section import FIGURES, Section, cells, figures

from firstmover.bench.plots import draw_times
from firstmover.bench.records import Record
from firstmover.bench.summary import figure, grouped, number
from firstmover.generators import partition_value, random_partition
from firstmover.generators.sat import DEFAULT_EPSILON
from firstmover.model.numbers import rounded

_USUAL_RESOURCES, _MILLION = 100, 10**6


def worst_cases(records: Sequence[Record]) -> Section:
    """The games of the two hardness proofs."""
    section = Section()
    section.say(
        "These go through the ordinary solver, which knows nothing of the reductions. A K-PARTITION game is "
        "right if it is proved optimal at exactly the value that a subset-sum program gives."
    )
    rows = []
    for cell, runs in cells(r for r in records if r.game["family"] == "partition").items():
        right, game = sum(map(_meets_closed_form, runs)), runs[0].game
        rows.append(
            [game["size"], "yes" if game["solvable"] else "no", f"{right}/{len(runs)}", *figures(runs)]
        )
        if right < sum(run.status == "optimal" for run in runs):
            section.faults.append(f"{cell}: a proved value differs from the closed form.")
    section.table(["Items", "Answer", "Right", *FIGURES], rows)
    _files(section, [record for record in records if record.game["family"] == "file"])
    return section


def _meets_closed_form(record: Record) -> bool:
    game = record.game
    items, k = random_partition(game["size"], game["seed"], solvable=bool(game["solvable"]))
    return record.status == "optimal" and number(record.lower_bound or "") == partition_value(items, k)


def _files(section: Section, records: Sequence[Record]) -> None:
    if not records:
        return
    section.say(
        "The formulas are SATLIB's (Hoos and Stützle, 2000; `aim` by Iwama, Miyano and Asahiro). "
        f"One is decided when the leader pays ε = {DEFAULT_EPSILON}, or the bound reaches 1. "
        "None of these files is part of the project."
    )
    rows = []
    for name, runs in cells(records).items():
        run = runs[-1]
        verdict, wanted = _verdict(run)
        costs = (
            "-" if text is None else rounded(number(text)) for text in (run.leader_cost, run.lower_bound)
        )
        rows.append([name, verdict, *costs, *map(figure, (run.first_seconds, run.seconds, run.peak_mb))])
        if verdict not in (wanted, "undecided"):
            section.faults.append(f"{name}: {verdict}, but it is {wanted}.")
    section.table(["File", "Outcome", "Cost", "Bound", *FIGURES[-3:]], rows)


def _verdict(record: Record) -> tuple[str, str]:
    """What a run showed, and what it should have shown. SATLIB's names tell the true answer."""
    name = record.game["name"]
    truth = "unsatisfiable" if name.startswith("uuf") or "-no-" in name else "satisfiable"
    if record.leader_cost is not None and number(record.leader_cost) == DEFAULT_EPSILON:
        return "satisfiable", truth
    return "unsatisfiable" if number(record.lower_bound or "0") >= 1 else "undecided", truth


def scale(records: Sequence[Record]) -> Section:
    """Increasing polynomial costs, with many followers and many resources."""
    section = Section()
    section.say(
        "Singleton games with random increasing costs, affine (degree 1) or quartic (degree 4). "
        "There are four classes that each use half of the resources, except in the symmetric games."
    )
    rows = []
    for runs in cells(records).values():
        game = runs[0].game
        kind = "symmetric" if game["family"] == "symmetric" else f"{game['classes']} classes"
        rows.append(
            [kind, f"{game['resources']:,}", f"{game['followers']:,}", game["degree"], *figures(runs)]
        )
    section.table(["Game", "Resources", "Followers", "Degree", *FIGURES], rows)
    picture = section.show("scale", "Time against followers and against resources", (9, 3.4))
    plots = [("followers", "resources", _USUAL_RESOURCES), ("resources", "followers", _MILLION)]
    for axes, (x, fixed, value) in zip(picture.subplots(1, 2, sharey=True), plots, strict=True):
        own = [r for r in records if r.game["family"] == "scale" and r.game[fixed] == value]
        for colour, (degree, runs) in enumerate(sorted(grouped(own, lambda r: r.game["degree"]).items())):
            draw_times(axes, runs, x, colour).set_label(f"degree {degree}")
            axes.legend()
        axes.set(title=f"{value:,} {fixed}", xscale="log", xlabel=x, ylabel="mean seconds")
    return section
