"""Read a file as people save it, within the size limit."""

import codecs
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from ..model.errors import GameError, shown
from ..model.limits import MAX_FILE_BYTES

FilePath = str | PathLike[str]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@contextmanager
def in_file(path: FilePath) -> Iterator[None]:
    """Start the message of any GameError raised inside with the file's name."""
    try:
        yield
    except GameError as error:
        raise GameError(f"{path}: {error}") from None


def read_bytes(path: FilePath) -> bytes:
    """The content of a file. Errors start with its name."""
    try:
        with open(path, "rb") as file:
            too_large = Path(path).stat().st_size > MAX_FILE_BYTES
            data = b"" if too_large else file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise GameError(f"{path}: There is no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise GameError(f"{path}: This is a folder. Name a file.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise GameError(
            f"{path}: The file cannot be read ({cause}). Check its name and permissions."
        ) from None
    if too_large or len(data) > MAX_FILE_BYTES:
        raise GameError(
            f"{path}: The file is larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit. "
            "Check that it is the right file, or make the game smaller."
        )
    return data


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a Windows code page. Errors start with its name.

    The text has no byte-order mark, and every line ends in a line feed alone. `encoding` replaces the
    detection, for a file with no such mark.
    """
    return read_texts([path], encoding)[0]


def read_texts(paths: Sequence[FilePath], encoding: str | None = None) -> list[str]:
    """Like `read_text`, for files that were saved together and so share any code page."""
    contents = [read_bytes(path) for path in paths]
    texts = [
        _unicode(path, data)
        if encoding is None or data.startswith(tuple(_MARKS))
        else _as_named(path, data, encoding)
        for path, data in zip(paths, contents, strict=True)
    ]
    if legacy := [k for k, text in enumerate(texts) if text is None]:
        from .code_pages import code_page, east_asian

        encoding = code_page(str(paths[legacy[0]]), [contents[k] for k in legacy])
        for k, text in enumerate(texts):
            # A short Chinese or Korean name may by chance be valid UTF-8, for letters of other scripts.
            if text is None or (max(text, default="") < "\u0800" and east_asian(contents[k]) == encoding):
                texts[k] = contents[k].decode(encoding, "strict" if text is None else "replace")
    return [str(text).lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n") for text in texts]


def _as_named(path: FilePath, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise GameError(
            f"{path}: Byte {error.start + 1:,} is not {encoding} text. Name another encoding, or none."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise GameError(
            f"{path}: The encoding {shown(encoding)} is unknown. Name one such as utf-8, gbk or cp1250."
        ) from None


def _unicode(path: FilePath, data: bytes) -> str | None:
    """The text, or None if the bytes are in no Unicode encoding and claim none."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _wide(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise GameError(
                f"{path}: The file starts as {encoding.upper()} text, but byte {error.start + 1:,} "
                "does not fit. Save it again as UTF-8."
            ) from None
        _refuse_mixture(path, data, error.start)
        text = None
    if b"\0" in data if text is None else "\0" in text:
        raise GameError(f"{path}: The file is not text. Check its extension, or save it as UTF-8 text.")
    return text


def _refuse_mixture(path: FilePath, data: bytes, start: int) -> None:
    """UTF-8 with a few bad bytes is no code page: reading it as one would garble every accent."""
    from .code_pages import NAME_IT, east_asian

    text = data.decode(errors="replace")
    mostly_fits = len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")
    if b"\0" not in data and mostly_fits and not east_asian(data):
        line = data.count(b"\n", 0, start) + 1
        raise GameError(
            f"{path}: Line {line:,} has a byte that is not UTF-8, unlike the rest of the file. "
            f"Type that character again and save the file as UTF-8, or {NAME_IT}."
        )


def _wide(data: bytes) -> str | None:
    """UTF-16 with no mark shows in the zero byte beside each ASCII character."""
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) <= 4 * min(even, odd) or max(even, odd) < len(data[:400]) / 8:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
