"""Choose the code page of text that is not Unicode. Nothing in a file marks it, so the choice is logged."""

import logging
import re
from collections.abc import Sequence
from contextlib import suppress

from ..model.errors import GameError, shown

_CODE_PAGES = [
    f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950)
]
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_NOT_LATIN = re.compile("[À-ÿ]{4}|(?<![A-Za-zÀ-ÿ])[À-ÿ]{3}(?![A-Za-z])|[a-zß-ÿ][À-ÖØ-ÞŒŸŠŽ]")
_STRAY_SIGN = re.compile("[£¥¹³¼¾¿¯ƒ†‡ˆ‰¤¦¨¬¸][A-Za-zÀ-ÿ]|[A-Za-zÀ-ÿ][£¥¼¾¿¯ƒˆ¤¦¨¬¸]")


def code_page(path: str, contents: Sequence[bytes]) -> str:
    """The Windows code page in which all of `contents` read as words. The Western one has priority."""
    lines = b"\n".join(line for data in contents for line in data.splitlines() if not line.isascii())
    sample = lines[:20_000].rsplit(b"\n", 1)[0] if len(lines) > 20_000 else lines
    for encoding in _candidates(sample):
        with suppress(UnicodeDecodeError):
            text = lines.decode(encoding)
            word = next((m[0] for m in _WORD.finditer(text) if not m[0].isascii()), "")
            logging.getLogger("firstmover").warning(
                "%s: The file is not UTF-8, so it was read in Windows code page %s, which gives %s. "
                "If that is misspelt, save it as UTF-8.",
                *(path, encoding[2:], shown(word)),
            )
            return encoding
    raise GameError(
        f"{path}: The file's encoding is neither Unicode nor a known code page. Save it as UTF-8."
    )


def _candidates(sample: bytes) -> list[str]:
    western = sample.decode("cp1252", "replace")
    if not ("\ufffd" in western or _NOT_LATIN.search(western) or _STRAY_SIGN.search(western)):
        return ["cp1252"]
    from charset_normalizer import from_bytes

    words = b" ".join(word for word in re.split(rb"[\s,;\"]+", sample) if not word.isascii())
    matches = from_bytes(words, cp_isolation=_CODE_PAGES, preemptive_behaviour=False)
    return [match.encoding.replace("gbk", "cp936") for match in matches] + ["cp1252"]
