"""An answer as a fragment of HTML, for a notebook."""

from html import escape

from ..model.answer import Answer
from ..model.wording import counted
from .answers import summarise
from .summary import ShownTable
from .tables import FEW_ROWS
from .text import printable, shortened


def notebook_html(answer: Answer) -> str:
    """The words and a few short tables."""
    summary = summarise(answer.game, answer)
    return "".join(
        [
            f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{_html(summary.headline)}</strong></p>',
            *(f"<p>{_html(text)}</p>" for text in summary.caveats),
            *(_table(table) for table in (*summary.overview, *summary.details) if table.items),
            *(f"<p>{_html(text)}</p>" for text in (*summary.proof, *summary.notes, summary.run) if text),
            "</div>",
        ]
    )


def _html(text: str) -> str:
    return escape(printable(text))


def _table(table: ShownTable) -> str:
    head = "".join(f"<th>{_html(column.heading)}</th>" for column in table.columns)
    body = "".join(
        "<tr>" + "".join(f"<td>{_html(shortened(cell, 120))}</td>" for cell in row) + "</tr>"
        for row in table.rows(FEW_ROWS)
    )
    if (hidden := len(table.items) - FEW_ROWS) > 0:
        body += (
            f'<tr><td colspan="{len(table.columns)}">and {counted(hidden, f"more {table.noun}")}</td></tr>'
        )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
