"""What the scripts that measure a folder of road networks share: their options, and resuming."""

import argparse
import json
import multiprocessing
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from section import Section
from suites import RECORDS

from firstmover.bench.machine import hardware
from firstmover.formats.atomic import write_atomic

Figures = dict[str, Any]


def options_for(description: str | None) -> argparse.ArgumentParser:
    """The options that `take` reads."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="the folder with SiouxFalls_net.tntp and the others")
    parser.add_argument("--only", default="", help="take the measurements whose names contain this")
    parser.add_argument("--again", action="store_true", help="repeat those that were taken before")
    parser.add_argument("--records", type=Path, default=RECORDS, help="the folder to write to")
    return parser


def take(
    plan: Iterable[tuple[str, Callable[[Path], Figures]]],
    options: argparse.Namespace,
    stem: str,
    section: Callable[[dict[str, Figures]], Section],
) -> None:
    """Take each missing measurement in a fresh process, and write the section from all that there are."""
    options.records.mkdir(exist_ok=True)
    store = options.records / f"{stem}.json"
    records = json.loads(store.read_text()) if store.exists() else {}
    for name, measure in plan:
        if options.only in name and (options.again or name not in records):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                records[name] = pool.apply(measure, (options.folder,)) | {"hardware": hardware()}
            print(name, records[name], file=sys.stderr)
            write_atomic(store, json.dumps(records, indent=1) + "\n")
    write_atomic(store.with_suffix(".md"), "\n\n".join(section(records).blocks) + "\n")
