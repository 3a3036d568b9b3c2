"""A command loads only what it needs."""

import subprocess
import sys
from pathlib import Path

import pytest

DEMO = Path(__file__).parents[2] / "examples" / "charging.json"
SLOW = {
    *("charset_normalizer", "distributed", "filelock", "highspy", "jinja2", "matplotlib", "networkx"),
    *("openpyxl", "ortools", "pandas", "psutil", "pydantic", "rich"),
    *(f"firstmover.{name}" for name in ("bench", "generators", "report", "formats.tables", "cli.convert")),
}


def loaded_by(*arguments):
    script = "import sys; from firstmover.cli.process import run; assert run() == 0; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)], capture_output=True, check=True
    )
    return set(done.stdout.decode().splitlines()[-1].split())


@pytest.mark.parametrize("arguments", [["solve", DEMO, "--time-limit", "600"], ["info", DEMO]])
def test_a_small_game_waits_for_no_heavy_library(arguments):
    loaded = loaded_by(*arguments)
    assert f"firstmover.cli.{arguments[0]}" in loaded
    assert not loaded & {"numpy", *SLOW}
