import os
import subprocess
import sys

KERNEL = """
from firstmover.engines.compiler import compilations, lean_kernel
from rule import rule

@lean_kernel
def outer(x):
    return rule(x)

print(outer(1), compilations())
"""
RULE = """
from firstmover.engines.compiler import subroutine

@subroutine
def rule(x):
    return x + {}
"""


def run(folder, addend, **environment):
    (folder / "outer.py").write_text(KERNEL)
    (folder / "rule.py").write_text(RULE.format(addend))
    inherited = {key: text for key, text in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    command = [sys.executable, "-B", "outer.py"]
    done = subprocess.run(command, cwd=folder, env=inherited | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_the_cache_is_used_until_a_neighbouring_file_changes(tmp_path):
    assert run(tmp_path, 1) == ["2", "1"]
    assert run(tmp_path, 1) == ["2", "0"]
    assert run(tmp_path, 5) == ["6", "1"]


def test_kernels_work_where_nothing_is_writable(tmp_path):
    blocked = tmp_path / "__pycache__"
    blocked.write_text("a file, so that not even root can make a folder here")
    for _ in range(2):
        assert run(tmp_path, 1, HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == ["2", "1"]
