"""The file of records survives whatever stopped the bench, and no other file is harmed."""

import json

import pytest

from firstmover import GameError
from firstmover.bench.records import Record, journal, read_records

VERSION_1 = (
    '{"format":"firstmover-bench-record","version":1,"game":{"family":"sat","variables":4,"seed":1},'
    '"method":"auto","commitment":"mixed","time_limit":60,"workers":1,"seed":0,"status":"optimal",'
    '"proof":"exact","leader_cost":"1/100","lower_bound":"1/100","upper_bound":"1/100","gap":0.0,'
    '"seconds":0.5,"first_seconds":0.1,"cpu_seconds":0.5,"startup_seconds":1.0,"peak_mb":90.0,'
    '"versions":{"firstmover":"0.1.0"},"hardware":{"cpu":"any","system":"Linux x86_64","cores":2}}'
)
OTHER = Record(game={"family": "sat", "variables": 5, "seed": 1}, method="auto", status="killed")


@pytest.mark.parametrize(
    "ending", ["", "\n", "\r\n\n", "\n{", "\n" + VERSION_1[:90], "\n" + VERSION_1[:-1], "\n{\0\0\0", "\n\0\0"]
)
def test_a_torn_last_line_is_dropped_and_a_whole_one_kept(tmp_path, ending):
    path = tmp_path / "r.jsonl"
    path.write_text(VERSION_1 + ending)
    with journal(path) as (earlier, append):
        append(OTHER)
    assert [record.leader_cost for record in earlier] == ["1/100"]
    assert read_records([path]) == [*earlier, OTHER]


@pytest.mark.parametrize("content", ["notes", '{"format":"firstmover-game","version":1}', "a\n{", "\xff\xfe"])
def test_a_foreign_file_is_refused_unchanged(tmp_path, content):
    path = tmp_path / "mine.txt"
    path.write_bytes(content.encode("latin-1"))
    with pytest.raises(GameError, match=r"mine\.txt, line 1"), journal(path):
        pass
    assert path.read_bytes() == content.encode("latin-1")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "Upgrade"),
        ({"seconds": "fast"}, "seconds is 'fast'"),
        ({"gap": float("nan")}, "gap is nan"),
        ({"status": "won"}, "status is 'won'"),
        ({"lower_bound": "x"}, "lower_bound is 'x'"),
        ({"game": {"family": "sat", "seed": 1}}, 'no "variables"'),
    ],
)
def test_a_damaged_record_is_named(tmp_path, change, message):
    path = tmp_path / "r.jsonl"
    path.write_text(f"{VERSION_1}\n{json.dumps(json.loads(VERSION_1) | change)}\n")
    with pytest.raises(GameError, match=f"line 2: .*{message}"):
        read_records([path])


def test_two_benches_cannot_share_a_file(tmp_path):
    path = tmp_path / "r.jsonl"
    with journal(path), pytest.raises(GameError, match="Another bench"), journal(path):
        pass
    with journal(path) as (earlier, _):
        assert earlier == []
    assert list(tmp_path.iterdir()) == [path]
