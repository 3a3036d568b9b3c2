"""Mutate sample files and read them. The only outcomes allowed are a value and a GameError.

    python tests/fuzz.py [PARSER ...] [--seconds 120] [--seed 0]

A case depends only on its parser, seed and number, so `--first N --cases 1` repeats case N.
"""

import argparse
import io
import itertools
import json
import logging
import random
import re
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from functools import cache, partial
from pathlib import Path

import firstmover
from firstmover import Game, GameError, Result, read_game, read_result, write_game, write_result
from firstmover.formats.dimacs import read_dimacs

FIXTURES = Path(__file__).parent / "fixtures" / "v1"
NEWER, NEWEST = FIXTURES.with_name("v2"), FIXTURES.with_name("v3")
NET = b"""<NUMBER OF ZONES> 3
<NUMBER OF NODES> 4
<FIRST THRU NODE> 2
<NUMBER OF LINKS> 4
<TOLL FACTOR> 0.5
<DISTANCE FACTOR> 2
<END OF METADATA>
~ init_node term_node capacity length free_flow_time b power speed toll link_type ;
1 2 90.5 3 2.5 0.15 4 0 0 1 ;
2 3 40 1 1 0.5 2.25 0 0 1 ;
2 4 70 1 3 0 0 0 25 1 ;
4 3 55 2 1e-1 2 1 0 0 1;
"""
TRIPS = b"""<NUMBER OF ZONES> 3
<TOTAL OD FLOW> 60.5
<END OF METADATA>
Origin 1
  2 : 10.5;  3 : 30;
Origin 2
  3 : 20;
"""
NODES = b"Node X Y ;\n1 0 0 ;\n2 1.5 0 ;\n3 3 -1 ;\n4 2 2 ;\n"
SHAPED = {
    "config.csv": b"long_length,speed,crs\nkm,kph,2056\n",
    "node.csv": b"node_id,zone_id,x_coord,y_coord\n1,1,0,0\n2,,900,500\n3,3,2000,0\n",
    "link.csv": b"""link_id,from_node_id,to_node_id,directed,fftt,VDF_cap,beta,toll,geometry_id,geometry
a,1,2,false,2,900,1.5,0.5,,"LINESTRING (0 0, 400.5 450, 900 500)"
b,2,3,true,3.5,700,4,,7,
""",
    "geometry.csv": b'geometry_id,geometry\n7,"LINESTRING (2000 0, 1500 400, 900 500)"\n',
    "demand.csv": b"o_zone_id,d_zone_id,volume\n1,3,800\n",
}
CNF = b"c three clauses\np cnf 4 3\n1 -2 3 0\n-1 2\n4 0 2 -3 -4 0\n%\n0\n"

SPLICES = [
    *(b"0", b"-1", b"1", b"2", b"7", b"65", b"1.5", b"1/0", b"10/3", b"1,234", b"1.000", b"2,5", b"5%"),
    *(b"NaN", b"-Infinity", b"null", b"true", b"[]", b"{}", b"[[]]", b"1e1000", b"1e-1000", b"2-Jan"),
    *(b"1e999999999", b"1e99999999999999999999", b"1000000000000000", b"9" * 5000, b"[" * 3000),
    *(b"\\ud800", b"[\\u{d800}]", b"_xD800_", b"\xef\xbb\xbf", "٣²é".encode(), b""),
    *(b"leader", b"continued", b"steps", b"constant", b"power", b"toll", b"weight", b"Origin"),
    *(bytes([byte]) for byte in b'",;:|+[]{}\\~<>=$ \n\r\t\xff\xc3\0'),
]
VALUES = [None, True, 0, -1, 2, 1.5, 10**15, 10**30, "", "1", "3", "1/0", "\ud800", "unknown", [], [[]], {}]
TOKEN = re.compile(rb"[\w.+/-]+|\S")


def mutate_bytes(data, rng):
    """Replace a word, splice, cut, flip a byte, move a line or change the encoding."""
    at, words, move = rng.randint(0, len(data)), list(TOKEN.finditer(data)), rng.random()
    if words and move < 0.55:
        word = rng.choice(words)
        new = rng.choice(SPLICES) if move < 0.35 else rng.choice(words)[0]
        return data[: word.start()] + new + data[word.end() :]
    if move < 0.65:
        return data[:at] + rng.choice(SPLICES) + data[at:]
    if move < 0.75:
        return data[:at] + data[at + rng.choice([1, 3, 20, 10**6]) :]
    if move < 0.8:
        return data[:at] + bytes([rng.randrange(256)]) + data[at + 1 :]
    if move < 0.95:
        lines = data.split(b"\n")
        k = rng.randrange(len(lines))
        line = lines.pop(k) if move < 0.9 else lines[k]
        lines.insert(rng.randint(0, len(lines)), line)
        return b"\n".join(lines)
    return data.decode(errors="replace").encode(rng.choice(["utf-16", "utf-16-be", "cp1252"]), "replace")


def slots(value):
    """Every (container, key) in a document."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


def mutate_json(data, rng):
    """Mostly keep the JSON valid, so that the mutation reaches the model."""
    if rng.random() < 0.3:
        return mutate_bytes(data, rng)
    try:
        document = json.loads(data)
        found = list(slots(document))
        (parent, key), (donor, name) = rng.choice(found), rng.choice(found)
    except (ValueError, IndexError, RecursionError):
        return data
    value = json.loads(json.dumps(rng.choice([donor[name], rng.choice(VALUES)])))
    if (move := rng.random()) < 0.15:
        del parent[key]
    else:
        parent[name if move < 0.3 and isinstance(parent, dict) and isinstance(name, str) else key] = value
    return json.dumps(document).encode()


def mutate_workbook(data, rng):
    """Mostly change a cell's content or type, and sometimes the XML or the archive itself."""
    if (move := rng.random()) < 0.1:
        return mutate_bytes(data, rng)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        name = rng.choice([name for name in parts if move < 0.3 or "sheets/" in name or "Strings" in name])
    except Exception:  # an earlier mutation broke the archive
        return data
    cells = list(re.finditer(rb'(?<=<t>)[^<]*|(?<=<v>)[^<]*|(?<= [tsr]=")\w+|(?=<v>)', parts[name]))
    if move < 0.4 or not cells:
        parts[name] = mutate_bytes(parts[name], rng)
    else:
        cell = rng.choice(cells)
        new = rng.choice([rng.choice(cells)[0], mutate_bytes(cell[0], rng), rng.choice([b"b", b"e", b"str"])])
        parts[name] = (
            parts[name][: cell.start()] + (new if cell[0] else b"<f>1/3</f>") + parts[name][cell.end() :]
        )
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return out.getvalue()


def read_network(folder, toll_rate=None):
    files = folder / "net", folder / "trips"
    return firstmover.read_tntp(*files, (1, 3), 10, folder / "nodes", toll_rate=toll_rate, on_note=len)


def read_planned(folder, toll_rate=None):
    return firstmover.read_gmns(folder, leader=(1, 3), unit=10, toll_rate=toll_rate, on_note=len)


@cache
def samples():
    """For each parser, its samples as (files, mutation, reader)."""

    def single(name, mutate, read, source=FIXTURES):
        return {name: (source / name).read_bytes()}, mutate, lambda folder: read(folder / name)

    def tables(name, read, source=FIXTURES):
        return (
            {path.name: path.read_bytes() for path in sorted((source / name).iterdir())},
            mutate_bytes,
            read,
        )

    versions, tntp = (FIXTURES, NEWER, NEWEST), {"net": NET, "trips": TRIPS, "nodes": NODES}
    return {
        "game": [single("game.json", mutate_json, read_game, source) for source in versions],
        "result": [single("result.json", mutate_json, read_result)],
        "csv": [tables("game", read_game), tables("result", read_result)]
        + [tables(name, read_game, NEWER) for name in ("game", "listed")]
        + [tables("game", read_game, NEWEST)],
        "xlsx": [single("game.xlsx", mutate_workbook, read_game, source) for source in versions]
        + [single("result.xlsx", mutate_workbook, read_result)],
        "tntp": [(tntp, mutate_bytes, partial(read_network, toll_rate=rate)) for rate in (None, 2)],
        "gmns": [
            tables("river", read_planned, Path(__file__).parent.parent / "examples"),
            (SHAPED, mutate_bytes, partial(read_planned, toll_rate=2)),
        ],
        "dimacs": [({"f.cnf": CNF}, mutate_bytes, lambda folder: read_dimacs(folder / "f.cnf"))],
    }


def check_usable(value, folder):
    """What was read can be written and read back, and a result can be checked."""
    if isinstance(value, Game):
        write_game(value, folder / "again.json")
        assert read_game(folder / "again.json") == value
    elif isinstance(value, Result):
        write_result(value, folder / "again.json")
        assert read_result(folder / "again.json") == value
        firstmover.check(read_game(FIXTURES / "game.json"), value)


def run_case(parser, seed, number):
    """Return "read" or "refused". Any exception is a bug."""
    rng = random.Random(f"{parser}-{seed}-{number}")
    files, mutate, read = rng.choice(samples()[parser])
    files = dict(files)
    for _ in range(rng.choice([1, 1, 1, 2, 2, 4])):
        name = rng.choice(list(files))
        files[name] = mutate(files[name], rng)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, data in files.items():
            (folder / name).write_bytes(data)
        try:
            value = read(folder)
        except GameError as error:
            assert str(error).startswith(scratch), f"the message names no file: {error}"
            return "refused"
        check_usable(value, folder)
        return "read"


def fuzz(parser, seed, numbers, seconds):
    """Run cases for that much processor time, print the counts and return the number of failures."""
    counts, slowest, began = Counter(read=0, refused=0, failed=0), (0.0, 0), time.process_time()
    try:
        for number in numbers:
            if (start := time.process_time()) > began + seconds:
                break
            try:
                counts[run_case(parser, seed, number)] += 1
            except Exception:
                counts["failed"] += 1
                print(
                    f"{parser} --seed {seed} --first {number} --cases 1", traceback.format_exc(-3), sep="\n"
                )
            slowest = max(slowest, (time.process_time() - start, number))
    finally:  # also after Ctrl-C
        print(
            f"{parser}: {counts.total():,} cases in {time.process_time() - began:.0f} s:",
            ", ".join(f"{count:,} {outcome}" for outcome, count in counts.items()) + ".",
            f"Case {slowest[1]} was the slowest, at {slowest[0]:.2f} s.",
        )
    return counts["failed"]


def main():
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument(
        "parsers", nargs="*", metavar="PARSER", help=f"{', '.join(samples())} (default: all)"
    )
    options.add_argument("--seconds", type=float, default=120, help="processor time for each parser")
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--first", type=int, default=0, help="the number of the first case")
    options.add_argument("--cases", type=int, help="stop after this many")
    given = options.parse_args()
    if unknown := set(given.parsers) - samples().keys():
        options.error(f"unknown parser {unknown.pop()}")
    logging.getLogger("firstmover").setLevel(logging.ERROR)
    failures = 0
    for parser in given.parsers or samples():
        numbers = itertools.islice(itertools.count(given.first), given.cases)
        failures += fuzz(parser, given.seed, numbers, given.seconds)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
