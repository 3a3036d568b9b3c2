"""Which of a table's columns holds the origin, which the destination, and which the count."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations
from typing import Any, NamedTuple

PARTS = ("origin", "destination", "count")

_PLACE = "(node|zone|taz|station|stop|location|loc|city|point|vertex)?(id|no|number|code|name)?"
_WORDS = (
    "origins?|orig|ori|org|from|source|src|start|tail|init|pickup|pu|departure",
    "destinations?|dest|des|dst|to|target|tgt|sink|end|head|term|dropoff|do|arrival",
    "counts?|number|num|demand|trips|flows?|volume|total|followers|users|vehicles|cars|passengers|weight",
)
_LETTERS = ("o|s|u|i", "d|t|v|j", "n")
_IN_ORDER = {("a", "b"), ("x", "y"), ("home", "work"), ("row", "col"), ("row", "column")}
_NO_NAME = re.compile(r"none|index|variable|value|(level|unnamed|column|col|field|f)?\d*")


class Reading(NamedTuple):
    """The place of each part among the labels, and whether the labels leave no doubt of it."""

    order: tuple[int, ...]
    is_sure: bool


def names_an_end(label: Any) -> bool:
    """Whether a label says that it is of origins or of destinations."""
    return _fit(label, 0) > 0 or _fit(label, 1) > 0


@lru_cache
def weight_place(labels: tuple[Any, ...]) -> int | None:
    """Where the classes' weights stand. "weight" is the count, as in NetworkX, unless another label is."""
    joined = list(map(_joined, labels))
    if joined.count("weight") != 1 or read_labels(labels, 3) is not None:
        return None
    place = joined.index("weight")
    return place if any(_fit(label, 2) == 4 for k, label in enumerate(labels) if k != place) else None


def read_labels(labels: Sequence[Any], size: int) -> Reading | None:
    """The best reading of `size` parts. Labels that say nothing go by position, unless some are spare."""
    fits = [[_fit(label, part) for label in labels] for part in range(size)]
    # A lone letter may stand for anything: d is a destination beside an origin, and else as likely a demand.
    for part, row in enumerate(fits):
        others = [fit for other in range(2) if other != part for fit in fits[other]]
        if not any(others):
            row[:] = [fit if fit > 1 else 0 for fit in row]
    if len(labels) > size:
        order = tuple(row.index(max(row)) for row in fits)
        is_clear = len(set(order)) == size and all(row.count(max(row)) == 1 for row in fits)
        return Reading(order, True) if is_clear else None
    if len(labels) < size:
        return None
    scores = {order: sum(fits[p][k] for p, k in enumerate(order)) for order in permutations(range(size))}
    order = max(scores, key=scores.__getitem__)
    if list(scores.values()).count(scores[order]) == 1:
        return Reading(order, True)
    first, second = (_joined(labels[k]) for k in order[:2])
    is_usual = (
        (first, second) in _IN_ORDER
        or bool(fits[0][order[0]] or fits[1][order[1]])
        or bool(_NO_NAME.fullmatch(first) or _NO_NAME.fullmatch(second))
        or (first[:-1] == second[:-1] and first <= second)
    )
    return Reading(order, is_usual and (size == 2 or order[2] == 2 or fits[2][order[2]] > 0))


def _fit(label: Any, part: int) -> int:
    """4 for a label that is the part's name, 2 for one that holds it, 1 for its letter, and else 0."""
    whole, letter = _joined(label), "od-"[part]
    if re.fullmatch(f"({_WORDS[part]}){_PLACE}|{_PLACE}({_WORDS[part]})" if part < 2 else _WORDS[2], whole):
        return 4
    if whole != letter and re.fullmatch(f"{letter}{_PLACE}", whole) and part < 2:
        return 4
    if any(re.fullmatch(_WORDS[part], word) for word in _words(label)):
        return 2
    return int(bool(re.fullmatch(_LETTERS[part], whole)))


def _words(label: Any) -> list[str]:
    return re.findall(
        r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", str(label)).lower()
    )


def _joined(label: Any) -> str:
    return "".join(_words(label))
