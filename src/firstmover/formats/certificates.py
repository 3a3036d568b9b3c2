"""Write a certificate as JSON Lines. Only the checker in `verify` reads one."""

import gzip
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..model.errors import GameError, expect_path
from .atomic import expect_writable, write_atomic
from .text import FilePath

_line = json.JSONEncoder(separators=(",", ":")).encode


class CertificateFile:
    """A place that is known to be writable, before the work that will fill it."""

    def __init__(self, path: FilePath) -> None:
        self.path = expect_path(path, "certificate")
        if os.path.isdir(self.path):
            raise GameError(f"{self.path}: This is a folder. Name a file, such as proof.jsonl.gz.")
        expect_writable(Path(self.path))

    def write(self, lines: Iterable[Any]) -> None:
        """Whole or not at all, and gzipped if the name ends in .gz."""
        data = "".join(_line(line) + "\n" for line in lines).encode()
        write_atomic(
            self.path, gzip.compress(data, 4, mtime=0) if self.path.lower().endswith(".gz") else data
        )
