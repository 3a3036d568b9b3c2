"""The sections on start-up, and on another checkout."""

from collections.abc import Sequence
from statistics import geometric_mean, median

from outside import COMMAND, NUMPY, OTHER, REPEATS, THIS
from section import Section, limits, paired
from suites import longest

from firstmover.bench.records import Record
from firstmover.bench.summary import charged_seconds, figure, number


def start_up(records: Sequence[Record]) -> Section:
    """A whole command beside Python importing NumPy."""
    section = Section()
    pairs = [
        (ours, other)
        for ours, other in paired(longest(records), COMMAND, NUMPY)
        if ours.seconds and other.seconds
    ]
    section.say(
        "`firstmover solve` as a whole process, on class games with r = 30, T = 3 and n_t = 30, beside "
        f'`python -c "import numpy"`. Each time is the median of {REPEATS} runs, and the table has the '
        "median game."
    )
    if pairs:
        proved = sum(ours.status == "optimal" for ours, _ in pairs)
        ours, numpy = ([run.seconds or 0 for run in side] for side in zip(*pairs, strict=True))
        ratios = [a / b for a, b in zip(ours, numpy, strict=True)]
        measured = median(ours), median(numpy), median(ratios), max(ratios)
        headings = ["Proved", "Command (s)", "Importing NumPy (s)", "Ratio", "Greatest ratio"]
        section.table(headings, [[f"{proved}/{len(pairs)}", *map(figure, measured)]])
    return section


def versus(records: Sequence[Record]) -> Section:
    """This checkout's search beside another's, game by game on one core."""
    section, final = Section(), longest(records)
    pairs = paired(final, THIS, OTHER)
    others = sorted({str(run.versions.get("firstmover")) for _, run in pairs if run.versions})
    section.say(
        f"`auto` beside that of another checkout (version {', '.join(others) or 'unknown'}), with "
        f"{limits(final)} and one worker. The two take turns on one core, with all their code loaded. The "
        "ratio is the geometric mean of this checkout's time over the other's. Values are compared where "
        "both proved the game."
    )
    rows = []
    for family in sorted({ours.game["family"] for ours, _ in pairs}):
        own = [pair for pair in pairs if pair[0].game["family"] == family]
        both = [(a, b) for a, b in own if a.status == b.status == "optimal"]
        same = sum(number(a.leader_cost or "") == number(b.leader_cost or "") for a, b in both)
        sides = list(zip(*own, strict=True))
        proved = [sum(run.status == "optimal" for run in side) for side in sides]
        totals = [figure(sum(map(charged_seconds, side))) for side in sides]
        ratio = geometric_mean(charged_seconds(a) / charged_seconds(b) for a, b in own)
        rows.append([f"`{family}`", len(own), *proved, *totals, figure(ratio, 2), f"{same}/{len(both)}"])
    headings = ["Proved", "Other proved", "Total (s)", "Other's total (s)", "Ratio", "Same value"]
    section.table(["Family", "Games", *headings], rows)
    return section
