"""Input past a limit is refused by a process that has little memory and little time."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

pytest.importorskip("resource")

WORKBOOK = Path(__file__).parents[1] / "fixtures" / "v1" / "game.xlsx"
SHEET = "xl/worksheets/sheet2.xml"
CAPPED = """
import json, os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
if sys.platform == "linux":
    resource.setrlimit(resource.RLIMIT_AS, (600 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
import firstmover
for path in sys.argv[1:]:
    try:
        print(json.dumps(repr(firstmover.read_game(path))))
    except firstmover.GameError as error:
        print(json.dumps(str(error)))
"""


def with_cost(cost):
    text = '{"format": "firstmover-game", "version": 1, "resources": {"a": {"cost": COST}}, "followers": []}'
    return lambda path: path.write_text(text.replace("COST", cost()))


def sparse(path):
    with path.open("wb") as file:
        file.truncate(5 * 10**9)


def with_part(name, change):
    def write(path):
        with (
            zipfile.ZipFile(WORKBOOK) as old,
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, True, 1) as new,
        ):
            for part in old.namelist():
                new.writestr(part, change(old.read(part)) if part == name else old.read(part))

    return write


def with_rows(rows):
    return with_part(SHEET, lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))


def with_costs_file(text):
    def write(path):
        path.mkdir()
        (path / "costs.csv").write_text("resource,cost\n" + text())

    return write


LAUGHS = b'<!DOCTYPE x [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;">]>'
CASES = {
    "size.json": (sparse, "larger than 100 MB"),
    "size.xlsx": (sparse, "larger than 100 MB"),
    "nesting.json": (with_cost(lambda: "[" * 10**6), "nest more than 32 deep"),
    "values.json": (with_cost(lambda: "[" + "1," * 10**7 + "1]"), "more than 10,000,000 values"),
    "entries.json": (with_cost(lambda: "[" + "1," * 5 * 10**6 + "1]"), "the limit is 5,000,000"),
    "digits.json": (with_cost(lambda: "9" * 10**7), "more than 2,000 digits"),
    "fraction.json": (with_cost(lambda: f'"1/{"9" * 10**7}"'), "more than 2,000 digits"),
    "exponent.json": (with_cost(lambda: "1e999999999"), "exponents are limited"),
    "small.json": (with_cost(lambda: '"1e-999999999"'), "exponents are limited"),
    "degree.json": (with_cost(lambda: json.dumps({"polynomial": [1] * 10**4})), "the limit is 64"),
    "scale.json": (
        with_cost(lambda: json.dumps([f"1/{10**100 + k}" for k in range(10**4)])),
        "common denominator has more than 50,000 digits",
    ),
    "unpacked.xlsx": (with_part(SHEET, lambda xml: xml + b" " * 10**8), "unpacks to more than 100 MB"),
    "entities.xlsx": (with_part(SHEET, lambda xml: LAUGHS + xml), "damaged"),
    "rows.xlsx": (with_rows(b'<row r="999999999999"><c><v>1</v></c></row>'), "limit of 1,048,576 rows"),
    "columns.xlsx": (with_rows(b'<row><c r="ZZZ9"><v>1</v></c></row>'), "16,384 columns"),
    "cells.xlsx": (with_rows(b'<row><c r="XFD9" s="1"/></row>' * 10**4), "10,000,000 cells"),
    "columns": (with_costs_file(lambda: "a" + ",1" * 10**6), "16,384 columns"),
    "cell": (with_costs_file(lambda: "a," + "9" * 10**7), "keep each cell short"),
}


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (write, _) in CASES.items():
        write(folder / name)
    run = subprocess.run([sys.executable, "-c", CAPPED, *CASES], cwd=folder, capture_output=True, text=True)
    for name in ("size.json", "size.xlsx"):
        (folder / name).unlink()
    assert run.returncode == 0, run.stdout + run.stderr
    return dict(zip(CASES, map(json.loads, run.stdout.splitlines()), strict=True))


@pytest.mark.parametrize("name", CASES)
def test_the_refusal_names_the_limit(messages, name):
    assert messages[name].startswith(f"{name}: ")
    assert CASES[name][1] in messages[name]
