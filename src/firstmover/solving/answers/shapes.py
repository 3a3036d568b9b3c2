"""Describe the object that an answer's file holds, key by key.

One description reads the JSON, and lays out and reads the tables. A key is a `Value`, which takes a cell,
`Tabled`, which takes a table of its own, or `Nested`, which holds a part of the answer.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ...model.answer import traced
from ...model.errors import GameError, expect_list, expect_name, expect_object, expect_word, shown
from ...model.header import check_header
from ...model.numbers import exact, whole
from ...model.parts import as_action
from ...model.provenance import read_provenance
from ...model.result import read_number, read_seconds
from .claims.reading import Document, inside


@dataclass(frozen=True, kw_only=True)
class Key:
    """A `nullable` key may hold null, and an `optional` one may be absent."""

    nullable: bool = False
    optional: bool = False

    def read(self, value: Any, place: str) -> Any:
        """What the answer holds for this key, which is not null."""
        raise NotImplementedError


@dataclass(frozen=True)
class Value(Key):
    """A word is one of `words`. A "gap" is a float that follows from the bounds, so tables round it.

    Tables give a `charted` number as a decimal too. One that counts or sums over players they give for
    vehicles too, under the heading `in_vehicles`.
    """

    cell: Literal["word", "name", "action", "flag", "count", "number", "float", "seconds", "gap"]
    words: tuple[str, ...] = ()
    charted: bool = False
    in_vehicles: str = ""

    def read(self, value: Any, place: str) -> Any:
        return (
            expect_word(value, place, self.words)
            if self.cell == "word"
            else _READERS[self.cell](value, place)
        )


@dataclass(frozen=True)
class Tabled(Key):
    """A list of objects, whose `columns` go to `make`. It is null only if nothing was found.

    `keyed` rows are an object by the first column, which holds the second alone if there is no `make`.
    Other rows with no `make` are a list of the values in the one column.
    `case` names the part that the rows are about, if they stand outside it.
    """

    table: str
    columns: Mapping[str, Value]
    make: Callable[..., Any] | None = None
    keyed: bool = False
    case: str = ""

    def read(self, value: Any, place: str) -> Any:
        rows, make = self.cells(value, place), self.make or (lambda only: only)
        return (
            {name: make(*rest) for name, *rest in rows} if self.keyed else tuple(make(*row) for row in rows)
        )

    def cells(self, value: Any, place: str) -> Iterator[list[Any]]:
        """The values of each row."""
        if not self.keyed:
            for k, row in enumerate(expect_list(value, place, "objects")):
                named = row if self.make else dict.fromkeys(self.columns, row)
                yield _read_cells(self.columns, named, f"{place}[{k}]")
            return
        first, *titles = self.columns
        if not isinstance(value, Mapping):
            raise GameError(f"{place} is {shown(value)}. Write an object with an entry for each {first}.")
        rest = {title: self.columns[title] for title in titles}
        for name, row in value.items():
            at = f"{place}.{expect_name(name, f'A key of {place}')}"
            yield [name, *(_read_cells(rest, row, at) if self.make else [rest[titles[0]].read(row, at)])]

    def document(self, rows: list[list[Any]]) -> Any:
        """The inverse of `cells`."""
        if not self.keyed:
            return [dict(zip(self.columns, row, strict=True)) if self.make else row[0] for row in rows]
        titles = list(self.columns)[1:]
        return {name: dict(zip(titles, rest, strict=True)) if self.make else rest[0] for name, *rest in rows}


@dataclass(frozen=True)
class Nested(Key):
    """An object inside the answer, or a list of `many`, which are numbered from 1."""

    shape: "Shape"
    many: bool = False

    def read(self, value: Any, place: str) -> Any:
        if self.many:
            items = expect_list(value, place, "objects")
            return tuple(self._one(item, f"{place}[{k}]") for k, item in enumerate(items))
        return self._one(value, place)

    def labelled(self, key: str, value: Any) -> dict[Any, Any]:
        """Each object under its key, or under its number."""
        return dict(enumerate(value or (), 1)) if self.many else {key: value}

    def _one(self, value: Any, place: str) -> Any:
        with inside(place):
            return self.shape.read(value)


@dataclass(frozen=True)
class Shape:
    """`build` takes the value of each key that is present. With `reads_itself` it takes the whole object.

    An object with a `format` starts with that and its version. One that `is_traced` may end with its
    provenance, which tables spread over cells.
    """

    format: str
    build: Callable[..., Any]
    keys: Mapping[str, Key]
    reads_itself: bool = False
    is_traced: bool = True

    def read(self, document: Any) -> Any:
        """The answer or part. This checks its form, not its truth."""
        if self.reads_itself:
            return self.build(document)
        needed = [name for name, key in self.keys.items() if not key.optional]
        if self.format:
            check_header(document, self.format)
            needed = ["format", "version", *needed]
        optional = [name for name in self.keys if name not in needed] + ["provenance"] * self.is_traced
        expect_object(document, "The answer", needed, optional)
        fields = {
            name: None if document[name] is None and key.nullable else key.read(document[name], name)
            for name, key in self.keys.items()
            if name in document
        }
        built = self.build(**fields)
        return traced(built, read_provenance(document)) if "provenance" in document else built

    @property
    def values(self) -> dict[str, Value]:
        """The keys that are cells, with those of a `flattened` provenance."""
        own = {name: key for name, key in self.keys.items() if isinstance(key, Value)}
        return own | (dict(_PROVENANCE.values()) if self.is_traced else {})

    @property
    def rows(self) -> dict[str, Tabled]:
        """The keys that are tables."""
        return {name: key for name, key in self.keys.items() if isinstance(key, Tabled)}

    @property
    def parts(self) -> dict[str, Nested]:
        """The keys that are objects."""
        return {name: key for name, key in self.keys.items() if isinstance(key, Nested)}

    def walk(self, document: Document, label: str = "") -> Iterator[tuple[str, "Shape", Document]]:
        """The object, whose label is empty, and then each that it holds."""
        yield label, self, document
        for name, part in self.parts.items():
            for own, inner in part.labelled(name, document.get(name)).items():
                if inner is not None:
                    yield from part.shape.walk(inner, label_within(label, own))


_PROVENANCE = {
    "version": ("firstmover_version", Value("name", optional=True)),
    "seed": ("seed", Value("count", optional=True)),
    "workers": ("workers", Value("count", optional=True)),
    "game": ("game_digest", Value("name", optional=True)),
    "bound_by": ("bound_by", Value("name", optional=True)),
}
"""The cell of each key of a provenance."""


def flattened(document: Document) -> Document:
    """An object with its provenance among its own keys."""
    return {**document, **{_PROVENANCE[key][0]: own for key, own in document.get("provenance", {}).items()}}


def unflattened(document: dict[str, Any]) -> dict[str, Any]:
    """The inverse."""
    provenance = {key: document.pop(cell, None) for key, (cell, _) in _PROVENANCE.items()}
    return document | ({"provenance": provenance} if any(provenance.values()) else {})


def label_within(outer: str, own: object) -> str:
    """The label of a part, such as worst, or worst.baseline for a part of that."""
    return f"{outer}.{own}" if outer else str(own)


def _read_cells(columns: Mapping[str, Value], row: Any, place: str) -> list[Any]:
    expect_object(row, place, columns)
    return [value.read(row[title], f"{place}.{title}") for title, value in columns.items()]


def _read_flag(value: Any, place: str) -> bool:
    if not isinstance(value, bool):
        raise GameError(f"{place} is {shown(value)}. Write true or false.")
    return value


def _read_float(value: Any, place: str) -> float:
    if abs(number := exact(value, place)) > 10**308:
        raise GameError(f"{place} is {shown(value)}, which is too large for a float. Save the answer again.")
    return float(number)


_READERS: dict[str, Callable[[Any, str], Any]] = {
    "name": expect_name,
    "action": as_action,
    "flag": _read_flag,
    "count": whole,
    "number": read_number,
    "float": _read_float,
    "seconds": lambda value, place: read_seconds(value),
    "gap": _read_float,
}
