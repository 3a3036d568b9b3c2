"""Actions and numbers as people read them, in messages and in answers."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from .numbers import rounded
from .parts import Action, Resource


class ActionNames:
    """Writes a route by its nodes, as 1 → 2 → 6, and any other action by its resources, as gpu + disk."""

    def __init__(self, resources: Mapping[str, Resource]) -> None:
        self._resources = resources

    def __call__(self, action: Action) -> str:
        sign, parts = self.parts(action)
        return sign.join(parts)

    def parts(self, action: Action) -> tuple[str, list[str]]:
        """The sign that joins an action's parts, and the parts. Parallel links keep their names."""
        route = self._route(action)
        if not route:
            return " + ", list(action)
        stops = [
            f"{link.head} ({name})" if self._twins[link.tail, link.head] > 1 else str(link.head)
            for name, link in route
        ]
        return " → ", [str(route[0][1].tail), *stops]

    def _route(self, action: Action) -> list[tuple[str, Resource]]:
        """The links in travel order, or nothing if they do not form one path."""
        links = {name: self._resources[name] for name in action if name in self._resources}
        leaving = {link.tail: (name, link) for name, link in links.items() if link.tail is not None}
        node = next(iter(leaving.keys() - {link.head for link in links.values()}), None)
        route = []
        while node in leaving:
            route.append(leaving.pop(node))
            node = route[-1][1].head
        return route if len(route) == len(action) else []

    @cached_property
    def _twins(self) -> Counter[tuple[str | None, str | None]]:
        return Counter((link.tail, link.head) for link in self._resources.values())


def number_text(number: Fraction) -> str:
    """The exact value if it is short, with a decimal beside a fraction. Otherwise "about" a decimal."""
    short = rounded(number)
    if Decimal(short) == number:
        return short
    if number.denominator == 1 and abs(number) < 10**30:
        return str(number)
    if 10**5 <= abs(number) < 10**15:
        return f"about {round(number):,}"
    is_short = abs(number.numerator) * number.denominator < 10**7
    return f"{number} (about {short})" if is_short else f"about {short}"


def mismatch(true: Fraction, stated: Fraction) -> str:
    """A number against the wrong one. Where the two read alike once rounded, it gives the difference."""
    if number_text(true) != number_text(stated):
        return f"{number_text(true)}, not {number_text(stated)}"
    side = "more" if true > stated else "less"
    return f"{number_text(true)}, which is {rounded(abs(true - stated))} {side} than stated"


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 class, 1,200 classes."""
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")
