"""DIMACS as it is really found."""

import pytest

from firstmover import GameError
from firstmover.formats.dimacs import read_dimacs

CLEAN = "c made up\np cnf 4 3\n1 -2 3 0\n-1 4 0\n2 -2 2 0\n"


def read(tmp_path, content):
    path = tmp_path / "f.cnf"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_dimacs(path)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN + "%\n0\n\n",
        CLEAN + "0\n",
        CLEAN + "\x1a",
        CLEAN.rstrip(),
        CLEAN.removesuffix(" 0\n"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(" ", " \t").encode("utf-8-sig"),
        CLEAN.replace("made up", "Stützle für Müller").encode("cp1252"),
        "P CNF 4  3 \n 1 -2\nc between\n+3\n0\n-1 4 0 2 -2 2 0\nc end",
    ],
)
def test_quirks_read_like_the_clean_file(tmp_path, content):
    assert read(tmp_path, content) == (4, ((1, -2, 3), (-1, 4), (2, -2, 2)))


def test_an_empty_clause_that_the_header_counts_is_kept(tmp_path):
    assert read(tmp_path, "p cnf 1 2\n1 0\n0\n").clauses == ((1,), ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("c nothing\n", "holds no formula"),
        ("1 2 0\n", "Line 1 is '1 2 0', not a CNF header"),
        ("p wcnf 2 1\n5 1 2 0\n", "not a CNF header"),
        (CLEAN.replace("4 3", "4 4"), "clauses as 4, but the file holds 3"),
        (CLEAN.replace("4 3", "4 2"), "clauses as 2, but the file holds 3"),
        (CLEAN.replace("4 3", "3 3"), "Line 4 uses variable 4"),
        (CLEAN.replace("-1 4", "-1 4.0"), "Line 4 holds '4.0'"),
        (CLEAN.replace("-1 4", "9" * 5000), "which is no literal"),
        (CLEAN + CLEAN, "Line 7 is a second header"),
        (CLEAN + "%\n1 0\n", 'Line 7 comes after "%"'),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_cause(tmp_path, content, message):
    with pytest.raises(GameError, match=rf"f\.cnf: .*{message}"):
        read(tmp_path, content)
