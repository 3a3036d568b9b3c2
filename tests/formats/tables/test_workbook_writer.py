import subprocess
import sys
import tempfile

import pytest

from firstmover import Game, GameError, write_game

FULL_DISK = """
import resource, sys, firstmover, firstmover.formats.tables.workbook_writer
resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))
for size in (1, 3000):  # a short sheet fails as it is closed, a long one midway
    try:
        firstmover.write_game(firstmover.Game({f"r{k}": k for k in range(size)}), sys.argv[1])
    except firstmover.GameError as error:
        print(error)
"""


def test_a_missing_temporary_folder_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(GameError, match=r"g\.xlsx: .*temporary folder .*gone \(No such file.*TMPDIR"):
        write_game(Game({"a": 1}), tmp_path / "g.xlsx")


def test_a_full_temporary_folder_gives_the_cause_and_leaves_nothing(tmp_path, monkeypatch):
    pytest.importorskip("resource")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (kept := tmp_path / "g.xlsx").write_text("kept")
    done = subprocess.run([sys.executable, "-B", "-c", FULL_DISK, kept], capture_output=True, text=True)
    assert (done.stdout.count(f"temporary folder {tmp_path} (File too large)"), done.stderr) == (2, "")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["kept"]
