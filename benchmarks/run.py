"""Run a published suite, or part of one. Repeat the command to resume."""

import argparse
import sys
from pathlib import Path

from suites import RECORDS, SUITES, record_file, record_files

from firstmover import GameError
from firstmover.bench.families import label
from firstmover.bench.records import Run, read_records
from firstmover.bench.runner import run_bench
from firstmover.bench.summary import setting
from firstmover.cli.bench import show_progress


def arguments() -> argparse.Namespace:
    """The command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("--seeds", help="such as 101..103; by default the suite's own")
    parser.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="NAME=A,B",
        help="only the runs with one of these values, such as resources=10,30, family=file or method=auto",
    )
    parser.add_argument("--part", help="write to SUITE.PART.jsonl, and skip what the other parts hold")
    parser.add_argument("--data", type=Path, help="the folder with SATLIB's files and melbourne.json")
    parser.add_argument("--jobs", type=int, help="runs at a time; by default one on each core")
    parser.add_argument("--retry", action="store_true", help="repeat the runs that failed")
    parser.add_argument("--list", action="store_true", help="print the runs and do none")
    parser.add_argument("--records", type=Path, default=RECORDS, help="the folder of records")
    return parser.parse_args()


def chosen(run: Run, conditions: list[str]) -> bool:
    """Whether a run meets every --where."""
    facts = run.game | {"method": run.method, "workers": run.workers}
    pairs = (condition.partition("=") for condition in conditions)
    return all(str(facts.get(name)) in values.split(",") for name, _, values in pairs)


def main() -> None:
    """Do the chosen runs that no part of the suite holds yet."""
    options = arguments()
    suite = SUITES[options.suite]
    files = suite.files(options.data) if options.data else {}
    if suite.data and not files:
        print(f"Skipping {', '.join(suite.data)}: name their folder with --data.", file=sys.stderr)
    runs = [run for run in suite.runs(files, options.seeds) if chosen(run, options.where)]
    if not runs:
        raise GameError("No run of the suite meets every --where. See them all with --list alone.")
    path = record_file(options.records, options.suite, options.part)
    others = [other for other in record_files(options.records, options.suite) if other != path]
    elsewhere = {record.key for record in read_records(others)}
    runs = [run for run in runs if run.key not in elsewhere]
    if options.list:
        print("\n".join(f"{label(run.game)}: {setting(run)}" for run in runs))
        return
    options.records.mkdir(exist_ok=True)
    run_bench(runs, path, files=files, jobs=options.jobs, retry=options.retry, on_progress=show_progress)


if __name__ == "__main__":
    try:
        main()
    except GameError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
