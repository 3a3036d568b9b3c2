"""The sections on games from practice."""

from collections.abc import Sequence
from statistics import fmean

from outside import CP_SAT
from section import FIGURES, Section, cells, figures, limits, paired
from suites import EARLY, longest

from firstmover.bench.families import label
from firstmover.bench.records import Record
from firstmover.bench.summary import charged_seconds, figure, grouped, number, summarise
from firstmover.model.numbers import rounded


def practice(records: Sequence[Record]) -> Section:
    """Each family at its usual size, with the gap early and at the end."""
    section, final = Section(), longest(records)
    section.say(
        "Mixed commitments with one worker, on [the families from "
        "practice](generating.md#games-from-practice), renamed and shuffled. `layered` is `backbone` with "
        "so many layers of that width. `capacities` is `scale` with extra costs and capacities that bind. "
        f"A game that is open after {EARLY} s is run again with the longer limit."
    )
    early, rows = cells(record for record in records if record.time_limit == EARLY), []
    for cell, runs in cells(final).items():
        s, first = summarise(runs), early.get(cell, [])
        soon = fmean(1 if run.gap is None else run.gap for run in first) if first else None
        measured = soon, s.gap, s.seconds, max(map(charged_seconds, runs)), s.peak_mb
        shares = f"{s.proved}/{s.games}", f"{s.found}/{s.games}"
        rows.append([cell.replace(" percent=100", ""), *shares, *map(figure, measured)])
    section.table(
        ["Games", *FIGURES[:2], f"Gap at {EARLY} s", "Gap", "Time (s)", "Longest (s)", FIGURES[-1]], rows
    )
    if files := [run for run in final if run.game["family"] == "file"]:
        section.say(
            "`melbourne.json` is a game of 125 sites and 816 users, made from the EUA data set (Lai et al., "
            "2018) with assumed costs. It is not part of the project."
        )
        section.table(
            ["File", "Cost", "Bound"],
            (
                [name, _cost(own[0].leader_cost), _cost(own[0].lower_bound)]
                for name, own in cells(files).items()
            ),
        )
    return section


def _cost(text: str | None) -> str:
    return "-" if text is None else rounded(number(text))


def nash(records: Sequence[Record]) -> Section:
    """The followers' best equilibrium under shared prices."""
    section, final = Section(), longest(records)
    section.say(f"`nash` on the same networks, with {limits(final)} and one worker.")
    return _with_cells(section, final)


def weighted_nash(records: Sequence[Record]) -> Section:
    """The same for three followers of unequal weights."""
    section, final = Section(), longest(records)
    section.say(
        "`nash` on layered networks whose three followers have the weights `first`, `second` and `third`, "
        f"with {limits(final)} and one worker. A link costs its price over its load."
    )
    return _with_cells(section, final)


def _with_cells(section: Section, records: Sequence[Record]) -> Section:
    section.table(["Games", *FIGURES], ([cell, *figures(runs)] for cell, runs in cells(records).items()))
    return section


def weights(records: Sequence[Record]) -> Section:
    """Each game of jobs, early and at the end."""
    section, final = Section(), sorted(longest(records), key=lambda record: record.game["seed"])
    early = {record.game["seed"]: record.gap for record in records if record.time_limit == EARLY}
    section.say("Mixed commitments with one worker, for 150 jobs of the weights 1 to 4 on 20 affine servers.")
    section.table(
        ["Seed", "Cost", "Bound", f"Gap at {EARLY} s", "Gap", "Time (s)", FIGURES[-1]],
        (
            [
                run.game["seed"],
                *map(_cost, (run.leader_cost, run.lower_bound)),
                *map(figure, (early.get(run.game["seed"]), run.gap, charged_seconds(run), run.peak_mb)),
            ]
            for run in final
        ),
    )
    return section


def growth(records: Sequence[Record]) -> Section:
    """Each family from half to four times its size, beside CP-SAT."""
    section, final = Section(), longest(records)
    sizes = sorted({record.game["percent"] for record in final})
    section.say(
        f"Each family at several sizes, with {limits(final)} and one worker. An entry is the mean time if "
        "every game was proved, and otherwise the mean gap. `auto` finds mixed commitments. The plain "
        "CP-SAT model, `benchmarks/plain_model.py`, finds only pure ones, and its time includes building "
        "the model."
    )
    ordered = sorted(final, key=lambda record: (record.game["family"], record.method))
    rows = []
    for (family, method), runs in grouped(ordered, lambda r: (r.game["family"], r.method)).items():
        by_size = grouped(runs, lambda record: record.game["percent"])
        name = "CP-SAT" if method == CP_SAT else f"`{method}`"
        rows.append([f"`{family}`", name, *(_time_or_gap(by_size.get(size, [])) for size in sizes)])
    section.table(["Family", "Method", *(f"Size {size / 100:g}" for size in sizes)], rows)
    for mixed, pure in paired(final, "auto", CP_SAT):
        if pure.leader_cost and number(mixed.lower_bound or pure.leader_cost) > number(pure.leader_cost):
            section.faults.append(f"`{label(mixed.game)}`: CP-SAT found an equilibrium below our bound.")
    return section


def _time_or_gap(runs: Sequence[Record]) -> str:
    if not runs:
        return "not run"
    s = summarise(runs)
    if s.proved == s.games:
        return f"{figure(s.seconds, 2)} s"
    if s.gap is None:
        return "no equilibrium"
    return f"gap {figure(s.gap, 2)}" + f", {s.games - s.found} with no equilibrium" * (s.found < s.games)
