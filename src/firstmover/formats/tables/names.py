"""Match the name in one table with the same name in another."""

from collections.abc import Collection
from functools import cached_property
from unicodedata import normalize


class Names:
    """Known names. An accent may be typed in two ways, and a space doubled or made wide, unseen.

    Names that head a matrix may be in `any_case`, like other headers.
    """

    def __init__(self, names: Collection[str], any_case: bool = False) -> None:
        self.names, self._any_case = names, any_case

    def find(self, name: str) -> str | None:
        """The known name that is spelt so, or else the only one that looks the same."""
        return name if name in self.names else self._by_look.get(self._look(name))

    @cached_property
    def _by_look(self) -> dict[str, str | None]:
        found: dict[str, str | None] = {}
        for name in self.names:
            look = self._look(name)
            found[look] = None if look in found else name
        return found

    def _look(self, name: str) -> str:
        return " ".join(normalize("NFC", name.casefold() if self._any_case else name).split())
