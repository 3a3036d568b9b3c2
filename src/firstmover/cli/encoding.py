"""The option of every command that reads a game from text files."""

from typing import Annotated

from typer import Option

Encoding = Annotated[
    str | None,
    Option(
        metavar="NAME", help="The encoding of text files, such as gbk or cp1250.", show_default="detected"
    ),
]
