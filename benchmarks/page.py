"""Write docs/benchmarks.md and its plots from the records alone."""

import argparse
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median

import against_paper
import beyond_paper
from section import Section
from suites import RECORDS, SUITES, records_of

from firstmover.bench.families import label
from firstmover.bench.plots import save_figure
from firstmover.bench.records import FAILURES, Record
from firstmover.bench.summary import PAPER_SETTING, TABLE_1, TABLE_2, contradictions, figure
from firstmover.formats.atomic import write_atomic

SECTIONS: dict[str, tuple[str, Callable[[Sequence[Record]], Section]]] = {
    "table1": ("Class games: the paper's Table 1", partial(against_paper.paper_table, TABLE_1)),
    "table2": ("General games: the paper's Table 2", partial(against_paper.paper_table, TABLE_2)),
    "baseline": ("Against the paper's MILPs", against_paper.baseline),
    "worst-cases": ("Worst cases and real data", beyond_paper.worst_cases),
    "workers": ("Two workers", beyond_paper.workers),
    "scale": ("Many followers", beyond_paper.scale),
    "dynamic-program": ("The dynamic program", against_paper.dynamic_program),
}
COLUMNS = [
    ["Proved", "Games proved optimal."],
    ["Equilibrium", "Games with a checked equilibrium."],
    ["Gap", "The mean of (upper − lower) / upper, over the games with an equilibrium, as in the paper."],
    ["First", "The longest time to a first equilibrium."],
    ["Time", "The mean wall time of `solve`. A run that proves nothing counts as its limit."],
    ["Memory", "The greatest peak of a whole process, with any solver process that it starts."],
]


def build(folder: Path) -> Section:
    """The whole page."""
    records = {suite: records_of(folder, suite) for suite in SECTIONS}
    everything = [record for own in records.values() for record in own]
    sections = {suite: SECTIONS[suite][1](own) for suite, own in records.items() if own}
    page = Section()
    _introduce(page, everything)
    page.say("## Cells lost and targets missed")
    misses = [miss for section in sections.values() for miss in section.misses] + _faults(everything)
    if absent := [f"`{suite}`" for suite in SECTIONS if suite not in sections]:
        page.say(f"These suites have no records, so nothing is claimed for them: {', '.join(absent)}.")
    if sections:
        page.say("\n".join(f"- {miss}" for miss in misses) or "None, in the runs recorded below.")
    for suite, section in sections.items():
        page.blocks += [f"## {SECTIONS[suite][0]}", *section.blocks, _provenance(suite, records[suite])]
        page.pictures |= section.pictures
    page.blocks += [path.read_text(encoding="utf-8").strip() for path in sorted(folder.glob("*.md"))]
    return page


def _introduce(page: Section, records: Sequence[Record]) -> None:
    page.say("# Benchmarks")
    page.say(
        "`python benchmarks/page.py` writes this page from the records in `benchmarks/records/`. "
        "[Generating games and running experiments](bench.md) explains the games and how a run is measured."
    )
    page.say(f"{PAPER_SETTING} They are context, not a race on equal terms.")
    for machine in sorted({_machine(record) for record in records if record.hardware}):
        page.say(machine)
    startups = [r.startup_seconds for r in records if r.method == "auto" and r.startup_seconds is not None]
    if startups:
        page.say(
            "Times leave out making the game, and the start-up in which a process loads its libraries and "
            f"compiled code. For `auto` that start-up has a median of {figure(median(startups), 2)} s, "
            f"and took at most {figure(max(startups), 2)} s."
        )
    page.table(["Column", "Meaning"], COLUMNS)


def _machine(record: Record) -> str:
    facts = record.hardware
    versions = ", ".join(f"{name} {version}" for name, version in record.versions.items())
    return (
        f"Our machine: {facts['cpu']}, {facts['cores']} cores, {facts.get('memory_gb', 'unknown')} GB, "
        f"{facts['system']}, with {versions}."
    )


def _faults(records: Sequence[Record]) -> list[str]:
    """Contradictions between any two runs, and the runs that failed or passed their limit by 1 s plus 5%."""
    faults = contradictions(records)
    for record in records:
        place = f"`{label(record.game)}` by `{record.method}`"
        if record.status in (*FAILURES, "refused"):
            faults.append(f"{place}: the run's status is `{record.status}`.")
        elif (record.seconds or 0) > 1.05 * record.time_limit + 1:
            faults.append(f"{place}: {figure(record.seconds)} s on a limit of {record.time_limit:g} s.")
    return faults


def _provenance(suite: str, records: Sequence[Record]) -> str:
    planned, done = {run.key for run in SUITES[suite].runs()}, {record.key for record in records}
    seeds = ", ".join(map(str, sorted({record.game["seed"] for record in records if "seed" in record.game})))
    command = f"python benchmarks/run.py {suite}" + " --data FOLDER" * bool(SUITES[suite].data)
    missing = f" {len(planned - done)} of the suite's {len(planned)} runs on generated games have no record."
    clashes = len(contradictions(records))
    return (
        f"From `{command}`, with the seeds {seeds or 'unused'}."
        + missing * bool(planned - done)
        + f" Games on which one run's bound contradicts another's equilibrium: {clashes}."
        * (len({record.key[0] for record in records}) < len(records))
    )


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
