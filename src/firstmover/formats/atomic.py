"""Write files whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..model.errors import GameError
from .text import FilePath

Content = str | bytes | Iterable[str]


def write_atomic(path: FilePath, data: Content) -> None:
    """Replace a file in one step, so that a failure leaves the old one.

    Text is written as UTF-8. Pieces of text are written as they come.
    """
    with _reporting(path):
        if Path(path).exists() and not Path(path).is_file():
            with open(path, "wb") as file:  # a device or a pipe cannot be replaced
                file.writelines(_encoded(data))
        else:
            _replace({Path(path): data})


def write_folder(path: FilePath, files: Mapping[str, str | bytes]) -> None:
    """Write files into a folder and leave its others alone. None changes until all are on disk."""
    folder = Path(path)
    with _reporting(path):
        if folder.exists():
            _replace({folder / name: data for name, data in files.items()})
            return
        draft = _draft(folder)
        draft.mkdir()
        try:
            _replace({draft / name: data for name, data in files.items()})
            draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def expect_writable(path: Path) -> None:
    """Refuse a place that cannot be written, before the work whose answer would go there."""
    try:
        _check_writable(path, Path(os.path.realpath(path)).parent)
    except OSError as error:
        raise GameError(f"{path}: This cannot be written ({error.strerror}). Choose another.") from None


def _check_writable(path: Path, folder: Path) -> None:
    if path.exists():
        if not os.access(path, os.W_OK):
            raise GameError(f"{path}: This is read-only. Choose another name.")
        if not path.is_file():
            return
    if not folder.is_dir():
        raise GameError(f"{path}: The folder {path.parent} does not exist. Create it first.")
    trial = folder / f".firstmover-{os.urandom(6).hex()}.tmp"
    trial.touch(exist_ok=False)
    trial.unlink()


def _replace(files: Mapping[Path, Content]) -> None:
    drafts = {}
    try:
        for path, data in files.items():
            target = Path(os.path.realpath(path))
            if target.exists():
                target.open("r+b").close()  # a read-only or locked file fails before anything changes
            drafts[target] = _draft(target)
            with drafts[target].open("xb") as file:
                file.writelines(_encoded(data))
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, drafts[target])
        for target, draft in drafts.items():
            draft.replace(target)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _draft(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")


def _encoded(data: Content) -> Iterable[bytes]:
    if isinstance(data, bytes):
        return [data]
    return map(str.encode, [data] if isinstance(data, str) else data)


@contextmanager
def _reporting(path: FilePath) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise GameError(f"{path}: The folder {Path(path).parent} does not exist. Create it first.") from None
    except OSError as error:
        raise GameError(
            f"{path}: This cannot be written ({error.strerror or error}). "
            "Choose another place, or close any program that has it open."
        ) from None
