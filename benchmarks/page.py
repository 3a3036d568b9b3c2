"""Write docs/benchmarks.md and its plots from the records alone."""

import argparse
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import against_paper
import atlas
import beyond_paper
import practice
import speed
from outside import CP_SAT, NASH
from section import Section, limits
from suites import RECORDS, SUITES, longest, records_of, trial

from firstmover.bench.families import label
from firstmover.bench.plots import save_figure
from firstmover.bench.records import FAILURES, Record
from firstmover.bench.summary import PAPER_SETTING, TABLE_1, TABLE_2, contradictions, figure
from firstmover.formats.atomic import write_atomic

Writer = Callable[[Sequence[Record]], Section]


def _final(write: Writer) -> Writer:
    """A writer that sees only each trial's longest run."""
    return lambda records: write(longest(records))


SECTIONS: dict[str, tuple[str, Writer]] = {
    "atlas": ("The atlas", _final(atlas.atlas)),
    "practice": ("Games from practice", practice.practice),
    "nash": ("Shared prices without a leader", practice.nash),
    "weights": ("Jobs of several sizes", practice.weights),
    "weighted-nash": ("Shared prices with weights", practice.weighted_nash),
    "growth": ("Growth with size", practice.growth),
    "table1": ("Class games: the paper's Table 1", _final(partial(against_paper.paper_table, TABLE_1))),
    "table2": ("General games: the paper's Table 2", _final(partial(against_paper.paper_table, TABLE_2))),
    "baseline": ("Against the paper's MILPs", _final(against_paper.baseline)),
    "start-up": ("Start-up", speed.start_up),
    "worst-cases": ("Worst cases", _final(beyond_paper.worst_cases)),
    "scale": ("Many followers", _final(beyond_paper.scale)),
    "dynamic-program": ("The dynamic program", _final(against_paper.dynamic_program)),
}
SYMBOLS = [
    ["r", "The number of resources."],
    ["T", "The number of follower classes."],
    ["n_t", "The followers in each class."],
    ["n", "The followers of a general game, each with actions of her own."],
    [r"\|a\|", "The resources in each action."],
]
COLUMNS = [
    ["Proved", "Games proved optimal."],
    ["Equilibrium", "Games with a checked equilibrium."],
    ["Gap", "The mean of (upper − lower) / upper, over the games with an equilibrium, as in the paper."],
    ["First", "The longest time to a first equilibrium."],
    [
        "Time",
        "The mean wall time once the game is made. A run that proves nothing counts as its limit.",
    ],
    ["Memory", "The greatest peak of a whole process, with any solver process that it starts."],
]


def build(folder: Path) -> Section:
    """The whole page."""
    records = {suite: records_of(folder, suite) for suite in SECTIONS}
    everything = [record for own in records.values() for record in own]
    sections = {suite: SECTIONS[suite][1](own) for suite, own in records.items() if own}
    page = Section()
    _introduce(page, everything)
    if absent := [f"`{suite}`" for suite in SECTIONS if suite not in sections]:
        page.say(f"These suites have no records: {', '.join(absent)}.")
    faults = [fault for section in sections.values() for fault in section.faults] + _faults(everything)
    if faults:
        page.say("## Failed runs")
        page.say("\n".join(f"- {fault}" for fault in faults))
    for suite, section in sections.items():
        page.blocks += [f"## {SECTIONS[suite][0]}", *section.blocks, _provenance(suite, records[suite])]
        page.pictures |= section.pictures
    page.blocks += [path.read_text(encoding="utf-8").strip() for path in sorted(folder.glob("*.md"))]
    return page


def _introduce(page: Section, records: Sequence[Record]) -> None:
    page.say("# Benchmarks")
    page.say(
        "`python benchmarks/page.py` writes this page from the records in `benchmarks/records/`. "
        "[Generating games](generating.md) defines the games, and [Timing methods](timing.md) says how a run "
        "is measured."
    )
    page.say(f"{PAPER_SETTING} They are context, not a race on equal terms.")
    for machine in sorted({_machine(record) for record in records if record.hardware}):
        page.say(machine)
    page.table(["Symbol", "Meaning"], SYMBOLS)
    page.table(["Column", "Meaning"], COLUMNS)


def _machine(record: Record) -> str:
    facts = record.hardware
    versions = ", ".join(f"{name} {version}" for name, version in record.versions.items())
    return (
        f"Our machine: {facts['cpu']}, {facts['cores']} cores, {facts.get('memory_gb', 'unknown')} GB, "
        f"{facts['system']}, with {versions}."
    )


def _faults(records: Sequence[Record]) -> list[str]:
    """Contradictions between any two runs, and our runs that failed or passed their limit by 1 s plus 5%."""
    faults = contradictions(record for record in records if record.method != NASH)
    for record in records:
        place = f"`{label(record.game)}` by `{record.method}`"
        if record.method == CP_SAT:
            continue
        if record.status in (*FAILURES, "refused"):
            faults.append(f"{place}: the run's status is `{record.status}`.")
        elif (record.seconds or 0) > 1.05 * record.time_limit + 1:
            faults.append(f"{place}: {figure(record.seconds)} s on a limit of {record.time_limit:g} s.")
    return faults


def _provenance(name: str, records: Sequence[Record]) -> str:
    """What was run, and how much of the suite was not."""
    suite = SUITES[name]
    planned, done = set(map(trial, suite.runs(suite.time_limits[-1]))), set(map(trial, records))
    seeds = _listed(sorted({record.game["seed"] for record in records if "seed" in record.game}))
    command = f"python benchmarks/run.py {name}" + " --data FOLDER" * bool(suite.data)
    missing = f" {len(planned - done)} of the suite's {len(planned)} runs on generated games have no record."
    unproved = [record for record in longest(records) if record.gap]
    return (
        f"From `{command}`, with the seeds {seeds or 'unused'}."
        + (f" The runs that left a gap had {limits(unproved)}." if unproved else "")
        + missing * bool(planned - done)
    )


def _listed(seeds: Sequence[int]) -> str:
    """Sorted seeds, as a range if none is missing."""
    if len(seeds) > 2 and seeds[-1] - seeds[0] + 1 == len(seeds):
        return f"{seeds[0]} to {seeds[-1]}"
    return ", ".join(map(str, seeds))


def main() -> None:
    """Write the page, or with --check say whether it is up to date."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=Path, default=RECORDS, help="the folder of records")
    parser.add_argument("--docs", type=Path, default=RECORDS.parent.parent / "docs", help="where to write")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if the page is stale")
    options = parser.parse_args()
    page, target = build(options.records), options.docs / "benchmarks.md"
    text = "\n\n".join(page.blocks) + "\n"
    images = {options.docs / "images" / f"{name}.png": picture for name, picture in page.pictures.items()}
    if options.check:
        if not all(path.exists() for path in [target, *images]) or target.read_text(encoding="utf-8") != text:
            sys.exit("The benchmarks page does not match the records. Run: python benchmarks/page.py")
        return
    for path, picture in images.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        save_figure(picture, path)
    write_atomic(target, text)


if __name__ == "__main__":
    main()
