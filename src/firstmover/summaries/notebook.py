"""An answer as a fragment of HTML, for a notebook."""

from html import escape

from ..model.result import Result
from ..model.wording import counted
from .sentences import advice, commitment_rows, guarantee, run_line
from .text import action_text, printable, shortened

_NOTEBOOK_ROWS = 20


def notebook_html(result: Result) -> str:
    """The words and two short tables, as a fragment of HTML."""
    placed = [(p.follower_class, action_text(p.action), f"{p.count:,}") for p in result.followers or ()]
    return "".join(
        [
            f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{_html(advice(result))}</strong></p>',
            _html_table(("Leader's action", "Probability", ""), commitment_rows(result)),
            _html_table(("Follower class", "Action", "Followers"), placed),
            *(f"<p>{_html(text)}</p>" for text in (guarantee(result), *result.notes, run_line(result))),
            "</div>",
        ]
    )


def _html(text: str) -> str:
    return escape(printable(text))


def _html_table(headings: tuple[str, ...], rows: list[tuple[str, str, str]]) -> str:
    if not rows:
        return ""
    head = "".join(f"<th>{_html(heading)}</th>" for heading in headings)
    body = "".join(
        "<tr>" + "".join(f"<td>{_html(shortened(cell, 120))}</td>" for cell in row) + "</tr>"
        for row in rows[:_NOTEBOOK_ROWS]
    )
    if (hidden := len(rows) - _NOTEBOOK_ROWS) > 0:
        body += f'<tr><td colspan="{len(headings)}">and {counted(hidden, "more row")}</td></tr>'
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
