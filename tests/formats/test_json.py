import json
import os
import re
import subprocess
import sys
from fractions import Fraction

import pytest
from support import CASES, KINDS, random_game

from firstmover import Game, GameError, read_game, read_result, solve, write_game, write_result
from firstmover.formats import json_text
from firstmover.formats.text import read_text

TEXT = """{"format": "firstmover-game", "version": 1,
 "resources": {"café": {"cost": [0.1, 0.12345678901234567890123]}},
 "leader": {"actions": ["café"]},
 "followers": [{"count": 1, "actions": ["café"]}]}
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "game.json"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_reads_alike_and_exactly(path, encoding):
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert read_game(path).resources["café"].cost.values == (
        Fraction(1, 10),
        Fraction(12345678901234567890123, 10**23),
    )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Größe;Zürich;café;São Paulo;Ærø;5 €;l’été", "cp1252"),
        ("ресурс;северный мост;южная дорога;грузовики", "cp1251"),
        ("Łódź;Wrocław;Kraków;ciężarówki;północ", "cp1250"),
        ("東京駅;大阪の道路;トラック;じどうしゃ", "cp932"),
    ],
)
def test_a_code_page_is_recognised_and_the_guess_is_logged(path, caplog, text, encoding):
    path.write_bytes(text.encode(encoding))
    assert read_text(path) == text
    assert f"code page {encoding[2:]}" in caplog.text


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page(path):
    path.write_bytes(TEXT.encode().replace(b"count", b"co\xfbnt"))
    with pytest.raises(GameError, match="Line 4 has a byte that is not UTF-8"):
        read_game(path)


@pytest.mark.parametrize("version", ["1.0", "2.0", "1.00"])
def test_a_version_written_as_a_decimal_is_read(path, version):
    path.write_text(TEXT.replace('"version": 1', f'"version": {version}'), encoding="utf-8")
    assert list(read_game(path).resources) == ["café"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("]}]}", "]}]", "Line 5, column 1 is not valid JSON: the file ends too soon"),
        ('"version": 1,', '"version": 1', 'Line 2, column 2 is not valid JSON, at \'"resources"'),
        ('"version": 1,', '"version": 1, // note', "Remove the comment"),
        ('"count": 1', '"count": 1, "count": 2', "followers[0] repeats the key 'count'"),
        ('"version": 1', '"version": 1, "version": 1', "The top level repeats the key 'version'"),
        ("0.1,", "NaN,", "resources.café.cost[0] is 'NaN', not a finite number"),
        ("0.1,", "-Infinity,", "cost[0] is '-Infinity'"),
        ("0.1,", "1e99999999999999999999999,", "exponents are limited"),
        ('"count": 1', '"count": -1.0', "followers[0].count is -1.0"),
        ('"version": 1', '"version": 4, "novelty": 0', "Upgrade firstmover"),
        (TEXT, " \n", "The file is empty"),
        (TEXT, "[]", "The top level is an empty list"),
        (TEXT, "PK\x03\x04\0\0\0\0", "The file is not text"),
    ],
)
def test_bad_files_name_the_file_and_the_place(path, old, new, message):
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(GameError, match=f"^{re.escape(str(path))}: .*{re.escape(message)}"):
        read_game(path)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("none.json", "no such file"),
        ("none.xlsx", "no such file"),
        ("x" * 300, "cannot be read"),
        ("costs.csv", "Name the folder"),
        ("old.xls", "Save it as .xlsx"),
        ("", "There is no costs.csv"),
    ],
)
def test_files_that_cannot_be_read(tmp_path, name, message):
    with pytest.raises(GameError, match=message):
        read_game(tmp_path / name)


@pytest.mark.parametrize("kind", KINDS)
def test_games_and_results_read_back(path, kind):
    game = random_game(1, kind)
    write_game(game, path)
    assert read_game(path) == game
    result = solve(game, method="enumerate", workers=1)
    write_result(result, path)
    assert read_result(path) == result
    assert json.loads(path.read_text()) == result.to_dict()


def test_any_key_that_can_be_read_can_be_written():
    document = json_text.parse_json('{"loads": {"\\ud800": 1}}')
    assert json_text.parse_json(json_text.json_text(document).encode().decode()) == document


def test_each_resource_and_class_has_its_own_line(path):
    write_game(Game({"é": 1, '[{"': [2, "1/3"]}, ["é"], [{"count": 1, "actions": ["é"]}]), path)
    lines = [line.strip(" ,") for line in path.read_text(encoding="utf-8").splitlines()]
    assert '"é": {"cost": 1}' in lines
    assert '{"name": "class-1", "count": 1, "actions": ["é"]}' in lines


def test_a_file_that_could_not_be_read_back_is_not_written(path, monkeypatch):
    monkeypatch.setattr(json_text, "MAX_FILE_BYTES", 100)
    with pytest.raises(GameError, match="would be larger"):
        write_game(random_game(0), path)
    assert not path.exists()


@pytest.mark.parametrize("name", ["game.json", "game.xlsx", "tables"])
def test_a_failed_write_leaves_the_old_content_and_no_litter(tmp_path, monkeypatch, name):
    def full(_):
        raise OSError(28, "No space left on device")

    write_game(old := random_game(0), tmp_path / name)
    before = sorted(tmp_path.rglob("*"))
    monkeypatch.setattr(os, "fsync", full)
    for target in (name, f"new-{name}"):
        with pytest.raises(GameError, match="No space left"):
            write_game(random_game(1), tmp_path / target)
    assert read_game(tmp_path / name) == old
    assert sorted(tmp_path.rglob("*")) == before


def test_writing_keeps_links_and_permissions(path, tmp_path):
    path.touch(0o600)
    (link := tmp_path / "link.json").symlink_to(path)
    write_game(game := random_game(0), link)
    assert link.is_symlink() and read_game(path) == game
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("name", "message"), [("a.yaml", "End it in .json"), ("a/b.json", "does not exist")])
def test_places_that_cannot_be_written(tmp_path, name, message):
    with pytest.raises(GameError, match=message):
        write_game(random_game(0), tmp_path / name)


def test_json_needs_no_heavy_library():
    code = "import sys, firstmover; firstmover.read_game(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code, CASES / "plain-1.json"], text=True)
    assert {"openpyxl", "charset_normalizer", "numpy"}.isdisjoint(modules.split())
