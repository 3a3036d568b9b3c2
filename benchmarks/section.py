"""A section of the benchmarks page, and the pieces that sections share."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from matplotlib.figure import Figure

from firstmover.bench.families import cell_order, label
from firstmover.bench.records import Record
from firstmover.bench.summary import figure, grouped, summarise

FIGURES = ["Proved", "Equilibrium", "Gap", "First (s)", "Time (s)", "Memory (MB)"]


@dataclass
class Section:
    """Paragraphs of Markdown, the pictures that they show, and the wrong answers among their records."""

    blocks: list[str] = field(default_factory=list)
    pictures: dict[str, Figure] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def say(self, text: str) -> None:
        """Add a paragraph."""
        self.blocks.append(text)

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Add a table, unless it has no rows."""
        if body := list(rows):
            lines = [headings, ["---"] * len(headings), *body]
            self.say("\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines))

    def show(self, name: str, caption: str, size: tuple[float, float]) -> Figure:
        """Add a picture, and return it to be drawn."""
        self.say(f"![{caption}](images/{name}.png)")
        self.pictures[name] = Figure(figsize=size, layout="constrained")
        return self.pictures[name]


def cells(records: Iterable[Record]) -> dict[str, list[Record]]:
    """Records by the name of their cell, in order."""
    ordered = sorted(records, key=lambda record: cell_order(record.game))
    return grouped(ordered, lambda record: f"`{label(record.game, with_seed=False)}`")


def figures(records: Sequence[Record]) -> list[str]:
    """The columns named in `FIGURES`."""
    s = summarise(records)
    shares = [f"{s.proved}/{s.games}", f"{s.found}/{s.games}"]
    return [*shares, *(figure(value, 3) for value in (s.gap, s.first_seconds, s.seconds, s.peak_mb))]


def limits(records: Sequence[Record]) -> str:
    """The records' time limits, in words."""
    return " or ".join(figure(limit) for limit in sorted({record.time_limit for record in records})) + " s"


def paired(records: Sequence[Record], first: str, second: str) -> list[tuple[Record, Record]]:
    """The runs of two methods, for each game that has both. `second` may be the end of a method's name."""
    others = {record.key[0]: record for record in records if record.method.endswith(second)}
    return [(r, others[r.key[0]]) for r in records if r.method == first and r.key[0] in others]


def over(what: str, value: float | None, limit: float, unit: str) -> Iterator[str]:
    """The shortfall of a figure that should stay within `limit`."""
    if value is not None and value > limit:
        yield f"{what} is {figure(value)} {unit}, against a target of {figure(limit)} {unit}"
