"""How an answer shows itself in a notebook, though the model knows no sentences and no HTML."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayed:
    """A base for answers. Importing `firstmover` plugs in the `renderer`, which lies in a higher layer."""

    renderer: ClassVar[Callable[[Any], str]]

    def _repr_html_(self) -> str:
        return Displayed.renderer(self)
