"""Users' text, made safe and short for a terminal, a page or a notebook."""

import unicodedata

_REORDERING = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
_NOT_XML = "\ufffe\uffff"


def printable(text: str) -> str:
    """`text` with every character that could steer a terminal, or reorder a line, written as an escape."""
    if text.isprintable():
        return text
    return "".join(ascii(letter)[1:-1] if _steers(letter) else letter for letter in text)


def _steers(letter: str) -> bool:
    return (
        unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(letter) in _REORDERING
        or letter in _NOT_XML
    )


def shortened(text: str, limit: int) -> str:
    """Printable `text` of at most `limit` characters. Both ends stay: either may tell names apart."""
    text = printable(text)
    tail = (limit - 3) // 2
    return text if len(text) <= limit else text[: limit - 3 - tail] + "..." + text[-tail:]
